using System.Runtime.CompilerServices;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Reviews;

/// <summary>The sums of a run's scores, and the long-run averages that follow from them.</summary>
internal struct ReviewTotals(LostSalesSystem system)
{
    private long orders;
    private double ordered;
    private double lost;
    private double shortPeriods;
    private double held;

    public long Reviews { get; private set; }

    /// <summary>The share of demand that is lost.</summary>
    public readonly double LostShare => Math.Min(1, lost / Demanded);

    /// <summary>The share of what the service target counts that goes unserved: of units, or else of periods.</summary>
    public readonly double Shortfall => system.Goal.Kind == GoalKind.NonStockout ? shortPeriods / Periods : LostShare;

    /// <summary>The cost per period.</summary>
    public readonly TradeOff Cost
    {
        get
        {
            double lostPerPeriod = system.Demand.Mean * LostShare;
            double shortage = system.LostSaleCost * lostPerPeriod;
            if (orders == 0)
                return new(shortage, Rest: 0);

            // All that is ordered is sold in the end, so the run's orders stand for so many periods of sales.
            double perUnitOrdered = (system.Demand.Mean - lostPerPeriod) / ordered;
            return new(shortage, Rest: perUnitOrdered * system.Cost(held, lost: 0, orders));
        }
    }

    private readonly double Periods => Demanded / system.Demand.Mean;

    // Where every review orders, shortages come with time, and the run's demand would only add noise. Where orders are
    // rare, shortages come with the order cycles, and so with the demand that the run happened to meet.
    private readonly double Demanded
    {
        get
        {
            double expected = system.Demand.Mean * system.ReviewPeriod * Reviews;
            return double.Lerp(ordered + lost, expected, (double)orders / Reviews);
        }
    }

    /// <summary>Counts reviews with the same score. If it has an order, there is only one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReviewScore score, int reviews)
    {
        Reviews += reviews;
        orders += score.Order > 0 ? 1 : 0;
        ordered += score.Order;
        lost += reviews * score.Lost;
        shortPeriods += reviews * score.ShortPeriods;
        held += score.Held;
    }
}
