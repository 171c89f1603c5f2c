using SkuGrid.Inventory;
using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.Projections;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Proposing;

/// <summary>
/// The policy for a SKU whose unmet demand is lost, set for the stationary item that is most like it. With neither a
/// key nor a settled policy, nothing is to be ordered.
/// </summary>
/// <param name="Policy">The item's own, or the one that stands in where that cannot hold the problem.</param>
/// <param name="Key">What to tune, where the parameters come from simulation.</param>
/// <param name="Settled">The policy with its parameters, where they are given or follow from a formula.</param>
internal sealed record PolicyChoice(NamedPolicy Policy, TuningKey? Key = null, Policy? Settled = null)
{
    private const double NoDemand = 1e-9;

    // Demand in the cover is steady if it is within this share, or one standard deviation, of the horizon's mean.
    private const double SteadyShare = 0.25;

    // Beyond these, continuous review's recursion is slow, and its demand is neither slow nor lumpy.
    private const double LargestPipeline = 20_000;
    private const double LargestDispersion = 500;

    public static PolicyChoice For(ProposeInput input)
    {
        Item item = input.Now.Item;
        NamedPolicy own = item.PolicyOrDefault();
        var demand = AverageDemand.Of(input.Forecast.Periods);
        if (!input.Timing.LetsOrder(item) || demand.Mean < NoDemand)
            return new(own);

        LostSalesSystem system = StationaryItem(item, TypicalTiming(input), demand);
        if (own.ForLostSales is not { } family)
            return ForContinuousReview(input, system, demand);

        // The optimal policy's table is for steady demand and a certain lead time, and cannot follow a promotion.
        bool steady = IsSteady(input, demand);
        if (family == PolicyFamily.Optimal && (!steady || input.LeadTimes is not null))
            family = PolicyFamily.Fp3;

        if (item.PolicyParameter is { } parameter)
            return new(own, Settled: family.WithParameter(parameter));
        if (steady && family.NeverOrders(system))
            return new(own);
        if (family is FormulaFamily)
            return new(own, Settled: family.Best(system, CancellationToken.None));
        return Tuned(family, system);
    }

    private static PolicyChoice ForContinuousReview(ProposeInput input, LostSalesSystem system, AverageDemand demand)
    {
        Item item = input.Now.Item;
        if (item.PolicyParameter is { } givenLevel)
            return new(NamedPolicy.ContinuousReview, Settled: PolicyFamily.BaseStock.WithParameter(givenLevel));
        if (demand.Total > LargestPipeline || demand.Variance > LargestDispersion * demand.Mean)
            return Tuned(PolicyFamily.Fp3, system);

        int level = ContinuousReview.Level(item, input.Customers, system);
        return new(NamedPolicy.ContinuousReview, Settled: new BaseStockPolicy(level));
    }

    private static OrderTiming TypicalTiming(ProposeInput input)
    {
        if (input.LeadTimes is not { } leadTimes)
            return input.Timing;
        int leadTime = input.Timing.LeadTime + leadTimes.Typical - input.Now.Item.LeadTime;
        return input.Timing with { LeadTime = Math.Clamp(leadTime, 0, Projection.MaxLeadTime) };
    }

    // FP3 can hold any problem.
    private static PolicyChoice Tuned(PolicyFamily family, LostSalesSystem system) =>
        KeyRounding.KeyFor(family, system) is { } key
            ? new(NamedPolicy.Of(family), key)
            : Tuned(PolicyFamily.Fp3, system);

    /// <summary>Its costs are in units of the holding cost.</summary>
    private static LostSalesSystem StationaryItem(Item item, OrderTiming timing, AverageDemand demand)
    {
        double goalValue = item.GoalKind == GoalKind.LostSaleCost ? item.CostRatio() : item.GoalValue;
        var goal = new Goal(item.GoalKind, goalValue);
        Demand eachPeriod = Demand.Fit(demand.Mean, demand.Variance, !item.Divisible);
        return new(eachPeriod, timing.LeadTime, holdingCost: 1, goal)
        {
            ReviewPeriod = timing.Cover,
            OrderCost = (item.OrderCost ?? 0) / item.HoldingCost,
            Rules = item.Rules(),
        };
    }

    private static bool IsSteady(ProposeInput input, AverageDemand demand)
    {
        int cover = input.Timing.Cover;
        var covered = Outlook.Of(input.Forecast.Periods.AsSpan(input.Timing.LeadTime));
        double tolerance = Math.Max(SteadyShare * cover * demand.Mean, covered.TotalSd);
        return Math.Abs(covered.TotalMean - cover * demand.Mean) <= tolerance;
    }

    /// <summary>The mean and variance of an average period of the horizon, and the mean of them all.</summary>
    private readonly record struct AverageDemand(double Mean, double Variance, double Total)
    {
        public static AverageDemand Of(Demand[] periods)
        {
            var sum = Outlook.Of(periods);
            return new(sum.TotalMean / periods.Length, sum.TotalSd * sum.TotalSd / periods.Length, sum.TotalMean);
        }
    }
}
