using SkuGrid.Inventory;

namespace SkuGrid.Planning;

[Flags]
internal enum RequiredSettings
{
    None = 0,
    LeadTime = 1,
    HoldingCost = 2,
    Goal = 4,
    All = LeadTime | HoldingCost | Goal,
}

/// <summary>The settings that options give to new SKUs.</summary>
internal sealed record ItemDefaults(int? LeadTime = null, double? HoldingCost = null, double? LostSaleCost = null, double? FillRate = null)
{
    public RequiredSettings Given => (LeadTime is null ? 0 : RequiredSettings.LeadTime) | (HoldingCost is null ? 0 : RequiredSettings.HoldingCost) | ((LostSaleCost ?? FillRate) is null ? 0 : RequiredSettings.Goal);

    public Item? ToItem() => Given == RequiredSettings.None ? null
        : LeadTime is < 0 or > Projection.MaxLeadTime ? throw new InputException("--lead-time", $"it must be from 0 to {Projection.MaxLeadTime}.")
        : LostSaleCost is not null && FillRate is not null ? throw new InputException("--fill-rate", "give either this or --lost-sale-cost.")
        : new()
        {
            Id = new("", ""),
            LeadTime = LeadTime ?? 0,
            HoldingCost = SolveChecks.Bounded(HoldingCost ?? 1, "--holding-cost"),
            GoalKind = FillRate is null ? GoalKind.LostSaleCost : GoalKind.FillRate,
            GoalValue = FillRate is { } target ? SolveChecks.Checked("--fill-rate", () => Goal.FillRate(target)).Value : SolveChecks.Bounded(LostSaleCost ?? 1, "--lost-sale-cost"),
        };
}

/// <summary>A row of items.csv: it creates an item, or changes only the settings that it names.</summary>
internal sealed record ItemChange(SkuId Id, Place Place, RequiredSettings Given, Func<Item, Item> Edit)
{
    /// <summary>What a new SKU starts from. <see cref="Given"/> counts the settings that it supplies.</summary>
    public Item? Defaults { get; init; }

    /// <summary>The items that result from applying the changes, sorted; throws if any is incomplete.</summary>
    public static List<Item> ApplyAll(IEnumerable<ItemChange> changes, Func<SkuId, Item?> stored)
    {
        List<Problem> problems = [];
        List<Item> items = [];
        foreach (ItemChange change in changes)
        {
            Item? before = stored(change.Id);
            if (before is null && change.Missing() is { } column)
                problems.Add(new(change.Place with { Column = column }, $"the new SKU '{change.Id}' needs a value here."));
            else if (change.Edit(before ?? change.Defaults ?? new Item { Id = change.Id }) is var item && Policies.Objection(item) is var (at, cause))
                problems.Add(new(change.Place with { Column = at }, cause));
            else
                items.Add(item with { Id = change.Id });
        }

        if (problems.Count > 0)
            throw new InputException([.. problems.Take(InputException.MaxProblems)]);
        items.Sort((a, b) => a.Id.CompareTo(b.Id));
        return items;
    }

    private string? Missing() =>
        !Given.HasFlag(RequiredSettings.LeadTime) ? "lead_time"
        : !Given.HasFlag(RequiredSettings.HoldingCost) ? "holding_cost"
        : !Given.HasFlag(RequiredSettings.Goal) ? "lost_sale_cost (or fill_rate, non_stockout or backorder_cost)"
        : null;
}
