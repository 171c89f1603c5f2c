using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Planning.Intakes;

/// <summary>Says what was assumed for the items of an input.</summary>
internal static class Assumptions
{
    /// <param name="input">The input, to whose notes and warnings this adds.</param>
    /// <param name="changed">The items that it creates or changes.</param>
    /// <param name="stored">A SKU's item as it was before.</param>
    /// <param name="calendar">The periods, if they are known.</param>
    public static void Report(
        Input input,
        Dictionary<SkuId, Item> changed,
        Func<SkuId, Item?> stored,
        PeriodCalendar? calendar
    )
    {
        Item[] added = [.. changed.Values.Where(item => item.Active && stored(item.Id) is null)];
        ReportGoals(input, [.. added.Where(item => item.GoalIsDerived)]);
        ReportHolding(input, [.. added.Where(item => item.HoldingRate is not null && !item.LacksHoldingCost())]);
        ReportUnsold(input, id => changed.ContainsKey(id) || stored(id) is not null);
        ReportUnknownKin(input, changed.Values, id => changed.ContainsKey(id) || stored(id) is not null);
        if (calendar is null)
            return;

        bool isFirstTry = added.Any(item =>
            item is { GoalIsDerived: true, OrderDays: OrderDays.Any, ReviewPeriod: null }
        );
        if (isFirstTry && calendar.Kind == PeriodKind.Day)
        {
            input.Notes.Add(
                "You are taken to order every day. To order once a week, start a store with --period week."
            );
        }

        ReportRounding(input, added, calendar);
        ReportIdleLeadTime(input, stored, calendar);
    }

    private static void ReportGoals(Input input, Item[] items)
    {
        int byMargin = items.Count(item => item.Margin() > 0);
        if (byMargin > 0)
        {
            input.Notes.Add(
                $"For {byMargin} new SKU(s), a lost sale is taken to cost the margin of price over unit cost."
            );
        }

        if (byMargin < items.Length)
        {
            input.Notes.Add(
                Invariant(
                    $"{items.Length - byMargin} new SKU(s) have neither a margin nor a target, and get a fill rate "
                ) + Invariant($"of {ShopTerms.DefaultFillRate:0%}. --fill-rate sets another.")
            );
        }

        SkuId[] atALoss = [.. items.Where(item => item.Margin() <= 0).Select(item => item.Id)];
        if (atALoss.Length > 0)
        {
            input.Warnings.Add(
                $"{SkuId.Several(atALoss)}, sell for no more than they cost. Is the cost that of a pack?"
            );
        }
    }

    private static void ReportHolding(Input input, Item[] items)
    {
        if (
            input.Defaults.HoldingRate is null
            && items.Any(item => item.UnitCost is not null && item.HoldingRate == ShopTerms.DefaultHoldingRate)
        )
        {
            input.Notes.Add(
                Invariant($"Stock is taken to cost {ShopTerms.DefaultHoldingRate:0%} of its worth a year. ")
                    + "--holding-rate sets another rate."
            );
        }
    }

    private static void ReportUnsold(Input input, Func<SkuId, bool> isItem)
    {
        IEnumerable<ItemChange> catalogue = input.Items.Where(change => change.Source == ItemSource.Catalogue);
        SkuId[] unsold =
        [
            .. catalogue
                .Select(change => change.Id)
                .Distinct()
                .Where(id => !isItem(id) && !input.Sales.ContainsKey(id)),
        ];
        if (unsold.Length == 0)
            return;

        input.Notes.Add(
            $"{SkuId.Several(unsold)}, are in the list of products but have never sold, and are not planned."
        );

        // If none of its stock belongs to a SKU that sells, the codes do not match, and that must come out.
        if (!input.Counts.Keys.Any(isItem))
            return;
        foreach (SkuId id in unsold)
            input.Counts.Remove(id);
    }

    private static void ReportUnknownKin(Input input, IEnumerable<Item> items, Func<SkuId, bool> isItem)
    {
        bool IsUnknown(Item item, string? code) => code is not null && !isItem(item.Id with { Sku = code });
        bool HasUnknownKin(Item item) =>
            IsUnknown(item, item.Like)
            || (IsUnknown(item, item.Replaces) && !input.Sales.ContainsKey(item.Id with { Sku = item.Replaces ?? "" }));

        SkuId[] orphans = [.. items.Where(HasUnknownKin).Select(item => item.Id)];
        if (orphans.Length > 0)
        {
            input.Warnings.Add(
                $"{SkuId.Several(orphans)}, name a SKU under like or replaces that their location does not have."
            );
        }
    }

    private static void ReportRounding(Input input, Item[] items, PeriodCalendar calendar)
    {
        if (Array.Find(items, item => item.StatedLeadTime?.IsWholePeriods(calendar) is false) is not { } rounded)
            return;
        input.Notes.Add(
            $"Lead times are rounded up to whole {calendar.Noun()}s, "
                + $"as {rounded.StatedLeadTime} is to {rounded.LeadTime} for '{rounded.Id}'."
        );
    }

    private static void ReportIdleLeadTime(Input input, Func<SkuId, Item?> stored, PeriodCalendar calendar)
    {
        if (input.Defaults.LeadTime?.Periods(calendar) is not { } periods)
            return;

        IEnumerable<ItemChange> withOwn = input.Items.Where(change => change.Given.HasFlag(RequiredSettings.LeadTime));
        IEnumerable<SkuId> others = input.Sales.Keys.Except(withOwn.Select(change => change.Id));
        SkuId[] differing = [.. others.Where(id => stored(id) is { } item && item.LeadTime != periods)];
        if (differing.Length > 0)
        {
            input.Notes.Add(
                $"{SkuId.Several(differing)}, keep the lead time that they have. "
                    + "--lead-time is for new SKUs, and items.csv changes others."
            );
        }
    }
}
