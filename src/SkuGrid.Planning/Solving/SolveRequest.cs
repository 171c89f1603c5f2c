using System.Numerics;
using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Planning.Solving;

/// <summary>
/// A question about one stationary item, in the terms of <c>skugrid solve</c>. Messages name its options.
/// </summary>
internal sealed record SolveRequest
{
    // Whole demand that is steadier than Poisson is taken as normal from this mean, and as gamma above this spread.
    private const double LeastNormalMean = 20;
    private const double MostNormalSd = 10_000;

    // The least standard deviation that gamma demand is given, as a share of its mean.
    private const double LeastGammaCv = 1e-3;

    public required string Demand { get; init; }

    public double? Mean { get; init; }

    public double? Sd { get; init; }

    public double? Shift { get; init; }

    public double[]? Probabilities { get; init; }

    public double? Rate { get; init; }

    public SizeKind? Size { get; init; }

    public double? SizeMean { get; init; }

    public double? SizeSd { get; init; }

    public Rejection? Rejection { get; init; }

    public double LeadTime { get; init; }

    public double? LeadTimeSd { get; init; }

    /// <summary>In place of a lead time: the chances of the ages from which open orders arrive in a period.</summary>
    public double[]? ArrivalProbabilities { get; init; }

    public double HoldingCost { get; init; }

    public double? LostSaleCost { get; init; }

    public double? FillRate { get; init; }

    public double? NonStockout { get; init; }

    public double? BackorderCost { get; init; }

    public double? OrderCost { get; init; }

    public int? ReviewPeriod { get; init; }

    public double? PackSize { get; init; }

    public double? MinOrder { get; init; }

    public double? MaxStock { get; init; }

    /// <summary>The periods in which a unit can be sold, from its arrival on.</summary>
    public int? ShelfLife { get; init; }

    public double? WasteCost { get; init; }

    public double? FifoShare { get; init; }

    public string[]? Policies { get; init; }

    public double? Target { get; init; }

    public double? Cap { get; init; }

    public double? ReorderPoint { get; init; }

    public double[]? State { get; init; }

    public bool Exact { get; init; }

    /// <summary>
    /// Whether to add the curve of stock against service, for the policies that have one parameter to trace it with.
    /// </summary>
    public bool Curve { get; init; }

    /// <summary>The stationary item that is most like a SKU with this mean demand a period and this spread.</summary>
    public static SolveRequest Like(Item item, double mean, double sd)
    {
        if (item.ReviewsContinuously())
            return LikeContinuousReview(item, mean, sd);

        string demand = DemandLike(item, mean, sd);
        int reviewPeriod = ReviewPeriodOf(item);
        return WithCostsAndPolicyOf(item, demand) with
        {
            Mean = mean,
            Sd = Math.Max(sd, LeastSd(demand, mean)),
            OrderCost = item.OrderCost,
            ReviewPeriod = reviewPeriod > 1 ? reviewPeriod : null,
            PackSize = item.PackSize,
            MinOrder = item.MinOrder,
            MaxStock = item.MaxStock,
            ShelfLife = item.ShelfLife,
            WasteCost = item.ShelfLife is null ? null : item.WasteCostOrDefault(),
            FifoShare = item.ShelfLife is null ? null : item.FifoShare,
        };
    }

    /// <summary>Checks the whole request, and returns the work for each policy.</summary>
    public Func<CancellationToken, Solution>[] Prepare() => SolvePlan.Prepare(this);

    private static SolveRequest WithCostsAndPolicyOf(Item item, string demand) =>
        new()
        {
            Demand = demand,
            LeadTime = item.LeadTime,
            HoldingCost = item.HoldingCost,
            LostSaleCost = item.Goal(GoalKind.LostSaleCost),
            FillRate = item.Goal(GoalKind.FillRate),
            NonStockout = item.Goal(GoalKind.NonStockout),
            BackorderCost = item.Goal(GoalKind.BackorderCost),
            Policies = [item.PolicyOrDefault().Name],
            Target = item.PolicyParameter,
        };

    private static SolveRequest LikeContinuousReview(Item item, double mean, double sd)
    {
        // Sizes that need a tally of the periods' totals cannot be fitted to a mean and a spread alone.
        SizeKind kind = item.OrderSize is { } chosen && !item.TalliesSizes() ? chosen : SizeKind.Geometric;
        double dispersion = sd * sd / mean;
        OrderSize size = OptionChecks.Checked("--policy", () => OrderSize.WithDispersion(kind, dispersion));
        double meanSize = Math.Max(1, size.Units.Mean);
        return WithCostsAndPolicyOf(item, SolveDemand.CompoundPoisson) with
        {
            Rate = mean / meanSize,
            Size = kind,
            SizeMean = meanSize,
            Rejection = item.Rejection,
        };
    }

    private static string DemandLike(Item item, double mean, double sd)
    {
        if (item.Divisible)
            return SolveDemand.Gamma;
        if (sd * sd >= mean || mean < LeastNormalMean)
            return SolveDemand.NegativeBinomial;
        return sd <= MostNormalSd ? SolveDemand.Normal : SolveDemand.Gamma;
    }

    private static double LeastSd(string demand, double mean) =>
        demand switch
        {
            SolveDemand.Gamma => LeastGammaCv * mean,
            SolveDemand.Normal => 1,
            _ => Math.Sqrt(mean),
        };

    /// <summary>The item's own review period, or the mean gap between its order days if that is longer.</summary>
    private static int ReviewPeriodOf(Item item)
    {
        int orderDaysPerWeek = BitOperations.PopCount((uint)item.OrderDays);
        int gap = orderDaysPerWeek == 0 ? 1 : (int)Math.Round(7.0 / orderDaysPerWeek);
        return Math.Max(item.ReviewPeriod ?? 1, gap);
    }
}
