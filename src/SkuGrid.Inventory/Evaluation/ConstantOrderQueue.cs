using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Evaluation;

/// <summary>
/// Constant orders under shifted exponential demand, where the shelf is an M/D/1 queue (de Kok and Meijer, 14 and 15).
/// </summary>
internal sealed class ConstantOrderQueue
{
    private readonly LostSalesSystem system;
    private readonly MixedErlangDemand demand;

    private ConstantOrderQueue(LostSalesSystem system, MixedErlangDemand demand)
    {
        this.system = system;
        this.demand = demand;
    }

    private double Sd => 1 / demand.Rate;

    /// <summary>Null where the formulas do not hold.</summary>
    public static ConstantOrderQueue? Of(LostSalesSystem system)
    {
        if (system.ReviewPeriod != 1 || system.HasRules)
            return null;
        return system.Demand is MixedErlangDemand { MostPhases: 1 } demand ? new(system, demand) : null;
    }

    /// <summary>Null where stock would grow without end.</summary>
    public ConstantOrderPolicy? Best()
    {
        double order = system.Goal.Kind switch
        {
            GoalKind.FillRate => system.Goal.Value * demand.Mean,
            GoalKind.NonStockout => demand.Mean - Sd * (1 - system.Goal.Value),
            _ => demand.Mean - Sd * Math.Sqrt(1 / (2 * system.CostRatio + 1)),
        };
        return order >= demand.Mean ? null : new(order);
    }

    /// <summary>Null where stock grows without end.</summary>
    public Performance? Evaluate(double order)
    {
        if (order >= demand.Mean)
            return null;

        double aboveShift = Math.Max(0, order - demand.Shift);
        double lost = demand.Mean - order;
        double stock = aboveShift * aboveShift / (2 * lost);
        return new(
            Cost: system.Cost(stock, lost, ordersPlaced: order > 0 ? 1 : 0),
            CostHalfWidth: 0,
            FillRate: order / demand.Mean,
            NonStockout: aboveShift / Sd,
            AverageStock: stock,
            OrderCv: 0
        )
        {
            IsExact = true,
        };
    }
}
