using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>A SKU's settings, as a row of items.csv gives them.</summary>
internal sealed record Item
{
    public required SkuId Id { get; init; }

    /// <summary>Periods from order to arrival.</summary>
    public int LeadTime { get; init; }

    /// <summary>Per unit left at the end of a period.</summary>
    public double HoldingCost { get; init; }

    public GoalKind GoalKind { get; init; }

    /// <summary>The cost of a lost sale, or the service target.</summary>
    public double GoalValue { get; init; }

    public string Policy { get; init; } = PolicyFamily.Fp3.Name;

    /// <summary>A path such as food/dairy/milk, or empty.</summary>
    public string Group { get; init; } = "";

    public string Supplier { get; init; } = "";

    /// <summary>Sold by weight or length, so that quantities need not be whole.</summary>
    public bool Divisible { get; init; }

    public bool Active { get; init; } = true;

    /// <summary>The cost or target, if the item's goal is of this kind.</summary>
    public double? Goal(GoalKind kind) => GoalKind == kind ? GoalValue : null;

    /// <summary>The periods that an order placed now must see the shelf through, this one included.</summary>
    public int Horizon() => LeadTime + 1;
}
