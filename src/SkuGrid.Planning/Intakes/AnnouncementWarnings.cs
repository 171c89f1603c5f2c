using MathNet.Numerics.Statistics;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>What the sender of promotions and events should know.</summary>
internal static class AnnouncementWarnings
{
    /// <summary>Two files may also be of different promotions that were meant to run together.</summary>
    public static string? ReplacedByLaterFile(Input input, PeriodCalendar calendar)
    {
        SkuId[] ids =
        [
            .. input.Promotions.Where(sku => DatedPromotion.FilesDisagree(sku.Value, calendar)).Select(sku => sku.Key),
        ];
        if (ids.Length == 0)
            return null;

        return $"{SkuId.Several(ids)}, have other promotions or prices for the same days in two files. The file that "
            + "comes later by its name counts. Put promotions that run together in one file.";
    }

    /// <summary>Of rows that no SKU answers to.</summary>
    public static IEnumerable<string> Unplaced(Input input, IReadOnlyCollection<Item> items)
    {
        HashSet<SkuId> known = [.. items.SelectMany(PromotionPlacing.SourcesOf)];
        SkuId[] unknown = [.. input.Promotions.Keys.Where(id => !known.Contains(id))];
        if (unknown.Length > 0)
        {
            yield return $"promotions: {SkuId.Several(unknown)}, are no known items, so nothing is ordered for their "
                + "promotions. Their codes and locations must be those of the items or the sales.";
        }

        string[] locations = [Announcements.Everywhere, .. items.Select(item => item.Id.Location)];
        if (input.Events.Select(each => each.Location).Except(locations).ToArray() is [var first, ..] nowhere)
            yield return $"events: no item is at {nowhere.Length} of the locations, such as '{first}'.";
    }

    public static string? UnlikelyPrices(Dictionary<SkuId, PromotionSpan[]> placed, Func<SkuId, Item?> items)
    {
        SkuId[] doubtful = [.. placed.Where(sku => HasUnlikelyPrice(sku.Value, items(sku.Key))).Select(sku => sku.Key)];
        if (doubtful.Length == 0)
            return null;
        return $"promotions: {SkuId.Several(doubtful)}, have a price below a third of their usual one, or above three "
            + "times it. If that is a slip or a discount in place of a price, correct it, since orders follow it.";
    }

    /// <param name="ids">The SKUs whose stored promotions are still to come, and were not sent again.</param>
    public static string? NotSentAgain(IReadOnlyCollection<SkuId> ids) =>
        ids.Count == 0
            ? null
            : $"promotions: {SkuId.Several(ids)}, have coming promotions from an earlier input that this one leaves "
                + "out. They still count. To cancel one, send its days with the promotion 0.";

    public static string? DroppedEvents(IReadOnlyCollection<NamedEvent> dropped)
    {
        if (dropped.Count == 0)
            return null;
        NamedEvent first = dropped.MinBy(each => each.Date);
        return $"events: {dropped.Count} day(s) of an earlier input are not in this one and were dropped, "
            + $"such as '{first.Name}' on {PeriodCalendar.Iso(first.Date)}.";
    }

    private static bool HasUnlikelyPrice(PromotionSpan[] spans, Item? item)
    {
        double[] prices = [.. spans.Select(span => span.Price).OfType<double>()];
        if (prices.Length == 0)
            return false;
        double usual = item?.ListPrice() ?? prices.Median();
        return prices.Min() * PromotionSpan.GreatestPriceRatio < usual
            || prices.Max() > PromotionSpan.GreatestPriceRatio * usual;
    }
}
