using System.Text.Json.Serialization;
using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>The days of the week on which a supplier takes orders.</summary>
[Flags]
internal enum OrderDays
{
    Any = 0,
    Mon = 1,
    Tue = 2,
    Wed = 4,
    Thu = 8,
    Fri = 16,
    Sat = 32,
    Sun = 64,
}

/// <summary>A SKU's settings, as a row of items.csv gives them. A setting that is null does not apply.</summary>
internal sealed record Item
{
    public required SkuId Id { get; init; }

    /// <summary>Periods from order to arrival.</summary>
    public int LeadTime { get; init; }

    /// <summary>Per unit left at the end of a period.</summary>
    public double HoldingCost { get; init; }

    public GoalKind GoalKind { get; init; }

    /// <summary>The cost of a lost sale or of a backorder, or the service target.</summary>
    public double GoalValue { get; init; }

    /// <summary>Empty for the default of the item's goal.</summary>
    public string Policy { get; init; } = "";

    /// <summary>Fixes the policy's one parameter, which is otherwise tuned or has its default.</summary>
    public double? PolicyParameter { get; init; }

    /// <summary>A path such as food/dairy/milk, or empty.</summary>
    public string Group { get; init; } = "";

    public string Supplier { get; init; } = "";

    /// <summary>Sold by weight or length, so that quantities need not be whole.</summary>
    public bool Divisible { get; init; }

    public bool Active { get; init; } = true;

    public double? PackSize { get; init; }

    public double? MinOrder { get; init; }

    public double? MaxStock { get; init; }

    public double? OrderCost { get; init; }

    /// <summary>The least number of periods from one review to the next.</summary>
    public int? ReviewPeriod { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public OrderDays OrderDays { get; init; }

    /// <summary>For continuous review: the distribution to fit to what one customer takes.</summary>
    public SizeKind? OrderSize { get; init; }

    public Rejection? Rejection { get; init; }

    /// <summary>The cost or target, if the item's goal is of this kind.</summary>
    public double? Goal(GoalKind kind) => GoalKind == kind ? GoalValue : null;

    public bool TakesBackorders() => GoalKind == GoalKind.BackorderCost;

    public string PolicyName() => Policy.Length > 0 ? Policy : TakesBackorders() ? BalancingPolicy.Default.Name : PolicyFamily.Fp3.Name;

    /// <summary>What a unit short weighs against a unit held for a period. A service target implies one.</summary>
    public double CostRatio() => Math.Clamp(GoalKind is GoalKind.FillRate or GoalKind.NonStockout ? GoalValue / (1 - GoalValue) : GoalValue / HoldingCost, 1e-3, 1e7);

    public double Eoq(double demandPerPeriod) => OrderRules.Eoq(OrderCost ?? 0, HoldingCost, demandPerPeriod);

    public OrderRules Rules() => new(PackSize is { } pack && (Divisible || pack > 1) ? pack : 0, MinOrder is { } least && (Divisible || least > 1) ? least : 0, MaxStock ?? 0);

    /// <summary>Whether the order sizes need a tally of the periods' totals, beyond the fit's mean and variance.</summary>
    public bool TalliesSizes() => Policy == Policies.ContinuousReview && OrderSize is SizeKind.NegativeBinomial or SizeKind.Empirical;
}
