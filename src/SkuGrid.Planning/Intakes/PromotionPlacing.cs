using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>Finds the SKUs that the rows of a promotions table speak for.</summary>
internal static class PromotionPlacing
{
    /// <summary>Each SKU's spans. The input is warned of what finds no SKU or looks wrong.</summary>
    /// <param name="input">The rows.</param>
    /// <param name="items">Every item that they may name.</param>
    /// <param name="calendar">The periods.</param>
    public static Dictionary<SkuId, PromotionSpan[]> Place(
        Input input,
        IEnumerable<Item> items,
        PeriodCalendar calendar
    )
    {
        Dictionary<SkuId, PromotionSpan[]> placed = [];
        if (input.Promotions.Count + input.Events.Count == 0)
            return placed;

        var byId = items.ToDictionary(item => item.Id);
        var given = input.Promotions.ToDictionary(sku => sku.Key, sku => DatedPromotion.Resolve(sku.Value, calendar));
        foreach (Item item in byId.Values)
        {
            PromotionSpan[][] lists = [.. SourcesOf(item).Where(given.ContainsKey).Select(id => given[id])];
            if (lists.Length > 0)
                placed[item.Id] = lists.Aggregate(PromotionSpans.Overlay);
        }

        input.Warnings.AddRange(AnnouncementWarnings.Unplaced(input, byId.Values));
        if (AnnouncementWarnings.ReplacedByLaterFile(input, calendar) is { } replaced)
            input.Warnings.Add(replaced);

        if (AnnouncementWarnings.UnlikelyPrices(placed, byId.GetValueOrDefault) is { } warning)
            input.Warnings.Add(warning);
        return placed;
    }

    /// <summary>
    /// Whose rows speak for an item. The later replace the earlier: its own location goes before all, and its own code
    /// before one that it has replaced.
    /// </summary>
    public static IEnumerable<SkuId> SourcesOf(Item item)
    {
        string[] codes = item.Replaces is { } old ? [old, item.Id.Sku] : [item.Id.Sku];
        return codes
            .SelectMany(code => new[] { new SkuId(code, Announcements.Everywhere), item.Id with { Sku = code } })
            .Distinct();
    }
}
