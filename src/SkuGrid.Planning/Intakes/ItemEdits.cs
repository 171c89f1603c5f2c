using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>Works out the items that an input creates or changes.</summary>
internal static class ItemEdits
{
    public const string LeadTimeHint = "Give the time from order to delivery, as in --lead-time 7d.";

    /// <summary>Those items; throws if any is incomplete or makes no sense.</summary>
    /// <param name="input">The input.</param>
    /// <param name="stored">A SKU's item as it was before, if there was one.</param>
    /// <param name="suppliers">As they are after the input.</param>
    /// <param name="calendar">The periods. Until they are known, times and costs are worked out by the day.</param>
    public static Dictionary<SkuId, Item> ItemsAfter(
        Input input,
        Func<SkuId, Item?> stored,
        SupplierBook suppliers,
        PeriodCalendar? calendar
    )
    {
        Item defaults = input.Defaults.ToItem();
        bool salesCreateSkus = SalesCreateSkus(input);
        List<Problem> problems = [];
        List<ItemChange> withoutLeadTime = [];
        Dictionary<SkuId, Item> items = [];
        foreach (IGrouping<SkuId, ItemChange> rows in ChangesBySku(input, stored))
        {
            ItemChange decisive = rows.Last();
            Item? before = stored(rows.Key);
            Item edited = rows.Aggregate(before ?? defaults, (item, change) => change.Edit(item)) with
            {
                Id = rows.Key,
            };
            bool givesLeadTime =
                rows.Any(change => change.Given.HasFlag(RequiredSettings.LeadTime))
                || suppliers.For(Account.Of(edited))?.LeadTime is not null;
            if (before is null && decisive.Source != ItemSource.List)
            {
                bool sells = input.Sales.ContainsKey(rows.Key) && !TotalLabels.Is(rows.Key.Sku);
                bool isLaunched = decisive.Alone() is { Like: not null } or { Replaces: not null };
                if (!(sells || isLaunched) || !(givesLeadTime || salesCreateSkus))
                    continue;
            }

            if (before is null && !givesLeadTime && input.Defaults.LeadTime is null)
            {
                withoutLeadTime.Add(decisive);
                continue;
            }

            Item after = ShopTerms.Resolve(suppliers.WithDefaults(edited), calendar ?? PeriodCalendar.Daily);
            if (ItemChecks.ObjectionTo(after) is { } objection)
                problems.Add(new(decisive.Place with { Column = objection.Column }, objection.Cause));
            else
                items[rows.Key] = after;
        }

        InputException.ThrowIfAny([.. MissingLeadTimes(withoutLeadTime), .. problems]);
        return items;
    }

    /// <summary>A stored item with the defaults of its supplier as they are now; throws if they do not suit it.</summary>
    public static Item Following(SupplierBook suppliers, Item item, PeriodCalendar? calendar)
    {
        Item after = ShopTerms.Resolve(suppliers.WithDefaults(item), calendar ?? PeriodCalendar.Daily);
        return ItemChecks.ObjectionTo(after) is { } objection
            ? throw new InputException("suppliers", $"for '{item.Id}', {objection.Column}: {objection.Cause}")
            : after;
    }

    /// <summary>Whether an input can give an empty store any items.</summary>
    public static bool CanCreateAny(Input input, SupplierBook suppliers)
    {
        bool IsComplete(ItemChange change) =>
            change.Source == ItemSource.List
            || change.Given.HasFlag(RequiredSettings.LeadTime)
            || suppliers.Rows.Values.Any(supplier => supplier.LeadTime is not null);

        return input.Items.Exists(IsComplete) || (input.Defaults.LeadTime is not null && input.Sales.Count > 0);
    }

    public static InputException NoItems(Input input) =>
        input.Sales.Count > 0
            ? new(
                "lead time",
                $"nothing gives one. {LeadTimeHint} Or list the SKUs in items.csv, with a column lead_time."
            )
            : new(
                "input",
                "the store has no items yet. Give sales and a --lead-time, or items.csv with a row for each SKU."
            );

    /// <summary>Each SKU's changes, in the order in which they are made.</summary>
    private static IEnumerable<IGrouping<SkuId, ItemChange>> ChangesBySku(Input input, Func<SkuId, Item?> stored)
    {
        IEnumerable<ItemChange> ofSales = input
            .Sales.Keys.Where(id => stored(id) is null)
            .Select(id => new ItemChange(id, new("sales"), RequiredSettings.None, item => item)
            {
                Source = ItemSource.OtherTable,
            });
        return ofSales.Concat(input.Items).OrderByDescending(change => change.Source).GroupBy(change => change.Id);
    }

    // Beside a list with costs, a SKU that it lacks was left out on purpose, unless the options give costs too.
    private static bool SalesCreateSkus(Input input)
    {
        bool hasCuratedList = input.Items.Exists(change =>
            change.Source == ItemSource.List && change.Given.HasFlag(RequiredSettings.Goal)
        );
        return input.Defaults.LeadTime is not null && (!hasCuratedList || input.Defaults.GivesCosts());
    }

    private static IEnumerable<Problem> MissingLeadTimes(List<ItemChange> changes)
    {
        if (changes is not [ItemChange first, ..])
            return [];
        string others = changes.Count > 1 ? $", as do {changes.Count - 1} more" : "";
        string cause = $"the new SKU '{first.Id}' needs a value here{others}. {LeadTimeHint}";
        return [new(first.Place with { Column = "lead_time" }, cause)];
    }
}
