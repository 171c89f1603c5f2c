using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Planning.Intakes;

/// <summary>Works out the items that an input creates or changes.</summary>
internal static class ItemEdits
{
    /// <summary>Those items, sorted; throws if any is incomplete or makes no sense.</summary>
    /// <param name="input">The input.</param>
    /// <param name="stored">A SKU's item as it was before, if there was one.</param>
    public static List<Item> ItemsAfter(Input input, Func<SkuId, Item?> stored)
    {
        Item? defaults = input.Defaults.ToItem();
        List<Problem> problems = [];
        List<Item> items = [];
        foreach (ItemChange change in input.Items.Concat(NamedOnlyBySales(input, stored)))
        {
            Item? before = stored(change.Id);
            if (before is null && MissingColumn(change.Given | input.Defaults.Given) is { } column)
            {
                string cause = $"the new SKU '{change.Id}' needs a value here.";
                problems.Add(new(change.Place with { Column = column }, cause));
                continue;
            }

            Item after = change.Edit(before ?? defaults ?? new Item { Id = change.Id });
            if (ItemChecks.ObjectionTo(after) is { } objection)
                problems.Add(new(change.Place with { Column = objection.Column }, objection.Cause));
            else
                items.Add(after with { Id = change.Id });
        }

        InputException.ThrowIfAny(problems);
        items.Sort((a, b) => a.Id.CompareTo(b.Id));
        return items;
    }

    public static InputException NoItems() =>
        new(
            "items.csv",
            "the store has no items yet, so this file is needed, with a row for each SKU." + Input.DefaultsHint
        );

    // Such a SKU can be created only where the options give all that it needs.
    private static IEnumerable<ItemChange> NamedOnlyBySales(Input input, Func<SkuId, Item?> stored)
    {
        if (input.Defaults.Given != RequiredSettings.All)
            return [];
        return input
            .Sales.Keys.Except(input.Items.Select(change => change.Id))
            .Where(id => stored(id) is null && !TotalLabels.Is(id.Sku))
            .Select(id => new ItemChange(id, new("sales"), RequiredSettings.None, item => item));
    }

    private static string? MissingColumn(RequiredSettings given)
    {
        if (!given.HasFlag(RequiredSettings.LeadTime))
            return "lead_time";
        if (!given.HasFlag(RequiredSettings.HoldingCost))
            return "holding_cost";
        if (!given.HasFlag(RequiredSettings.Goal))
            return "lost_sale_cost (or fill_rate, non_stockout or backorder_cost)";
        return null;
    }
}
