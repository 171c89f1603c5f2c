namespace SkuGrid.Planning;

[Flags]
internal enum RequiredSettings
{
    None = 0,
    LeadTime = 1,
    HoldingCost = 2,
    Goal = 4,
}

/// <summary>A row of items.csv: it creates an item, or changes only the settings that it names.</summary>
internal sealed record ItemChange(SkuId Id, Place Place, RequiredSettings Given, Func<Item, Item> Edit)
{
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
            else
                items.Add(change.Edit(before ?? new Item { Id = change.Id }));
        }

        if (problems.Count > 0)
            throw new InputException([.. problems.Take(InputException.MaxProblems)]);
        items.Sort((a, b) => a.Id.CompareTo(b.Id));
        return items;
    }

    private string? Missing() =>
        !Given.HasFlag(RequiredSettings.LeadTime) ? "lead_time"
        : !Given.HasFlag(RequiredSettings.HoldingCost) ? "holding_cost"
        : !Given.HasFlag(RequiredSettings.Goal) ? "lost_sale_cost (or fill_rate, or non_stockout)"
        : null;
}
