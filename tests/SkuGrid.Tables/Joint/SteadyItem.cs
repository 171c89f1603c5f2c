using SkuGrid.Inventory;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Joint;

namespace SkuGrid.Tables;

/// <summary>One of a supplier's items, with known Poisson demand, a lead time of 1, and a value and size of 1.</summary>
internal sealed record SteadyItem(double Mean, double HoldingCost, double Penalty, double LineCost)
{
    /// <summary>No cycle is longer.</summary>
    public const int Horizon = 60;

    private static readonly int[] EveryPeriod = [.. Enumerable.Range(1, Horizon)];

    private readonly DemandPath path = new([.. Enumerable.Repeat(new Moments(Mean, Mean), Horizon)]);

    public Demand Demand { get; } = Demand.Poisson(Mean);

    /// <summary>SkuGrid's order for these items and their stocks.</summary>
    public static double[] Settle(SteadyItem[] items, int[] stocks, SupplierTerms terms)
    {
        JointLine[] lines = [.. items.Zip(stocks, (item, stock) => item.Line(stock))];
        JointDecision decision = JointOrder.Of(lines, terms, fixedLoad: null, Horizon).Decide();
        return decision is { Goes: true, Basket: { } basket } ? basket.Quantities : new double[items.Length];
    }

    public JointLine Line(int stock) =>
        new()
        {
            Proposed = Math.Max(
                0,
                (2 * new Moments(Mean, Mean)).Fit(whole: true).Fractile(HoldingCost / Penalty) - stock
            ),
            Position = stock,
            SoldUntilArrival = new Moments(Mean, Mean).CappedAt(stock),
            LeadTime = 1,
            Demand = path,
            Covers = EveryPeriod,
            Whole = true,
            HoldingCost = HoldingCost,
            Shortage = new(ShortageKind.Lost, Penalty),
            LineCost = LineCost,
            Unit = new(Value: 1, Size: 1),
        };

    /// <summary>The expected cost of a period that begins with this stock.</summary>
    public double PeriodCost(int stock) => HoldingCost * Demand.Left(stock) + Penalty * Demand.Beyond(stock).Mean;

    public double OrderCost(double quantity) => quantity > 0 ? LineCost : 0;

    public LostSalesSystem System(int review, double orderCost) =>
        new(Demand, leadTime: 1, HoldingCost, Goal.LostSaleCost(Penalty))
        {
            ReviewPeriod = review,
            OrderCost = orderCost,
        };
}
