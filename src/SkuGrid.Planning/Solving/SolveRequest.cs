using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>A question about one stationary item, in the terms of <c>skugrid solve</c>. Messages name its options.</summary>
internal sealed record SolveRequest
{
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

    public string[]? Policies { get; init; }

    public double? Target { get; init; }

    public double? Cap { get; init; }

    public double? ReorderPoint { get; init; }

    public double[]? State { get; init; }

    public bool Exact { get; init; }

    /// <summary>Whether to add the curve of stock against service, for the policies that have one parameter to trace it with.</summary>
    public bool Curve { get; init; }

    /// <summary>The stationary item that is most like a SKU with this mean demand a period and this spread.</summary>
    public static SolveRequest Like(Item item, double mean, double sd)
    {
        var costs = new SolveRequest
        {
            Demand = item.Divisible ? "gamma" : sd * sd >= mean || mean < 20 ? "negative-binomial" : sd <= 10_000 ? "normal" : "gamma",
            LeadTime = item.LeadTime,
            HoldingCost = item.HoldingCost,
            LostSaleCost = item.Goal(GoalKind.LostSaleCost),
            FillRate = item.Goal(GoalKind.FillRate),
            NonStockout = item.Goal(GoalKind.NonStockout),
            BackorderCost = item.Goal(GoalKind.BackorderCost),
            Policies = [item.PolicyName()],
            Target = item.PolicyParameter,
        };
        if (item.Policy == Planning.Policies.ContinuousReview)
        {
            SizeKind kind = item.TalliesSizes() ? SizeKind.Geometric : item.OrderSize ?? SizeKind.Geometric;
            double size = Math.Max(1, SolveChecks.Checked("--policy", () => OrderSize.WithDispersion(kind, sd * sd / mean)).Units.Mean);
            return costs with { Demand = SolveDemand.CompoundPoisson, Rate = mean / size, Size = kind, SizeMean = size, Rejection = item.Rejection };
        }

        SolveRequest plain = costs with { Mean = mean, Sd = Math.Max(sd, costs.Demand switch { "gamma" => 1e-3 * mean, "normal" => 1, _ => Math.Sqrt(mean) }) };
        int days = System.Numerics.BitOperations.PopCount((uint)item.OrderDays), review = Math.Max(item.ReviewPeriod ?? 1, days == 0 ? 1 : (int)Math.Round(7.0 / days));
        return plain with { OrderCost = item.OrderCost, ReviewPeriod = review > 1 ? review : null, PackSize = item.PackSize, MinOrder = item.MinOrder, MaxStock = item.MaxStock };
    }

    /// <summary>Checks the whole request, and returns the work for each policy.</summary>
    public Func<CancellationToken, Solution>[] Prepare() => new SolvePlan(this).Work();
}
