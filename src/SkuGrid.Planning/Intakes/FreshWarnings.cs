using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Planning.Intakes;

/// <summary>What the sender of an input should know about its fresh goods.</summary>
internal static class FreshWarnings
{
    /// <param name="input">The input, to whose notes and warnings this adds.</param>
    /// <param name="changed">The items whose settings it creates or changes.</param>
    /// <param name="calendar">The periods.</param>
    public static void AboutItems(Input input, IEnumerable<Item> changed, PeriodCalendar calendar)
    {
        Item[] fresh = [.. changed.Where(item => item.Active && item.ShortLife(calendar) is not null)];
        void Tell(List<string> messages, Func<Item, bool> applies, string what)
        {
            SkuId[] ids = [.. fresh.Where(applies).Select(item => item.Id)];
            if (ids.Length > 0)
                messages.Add($"{SkuId.Several(ids)}, {what}");
        }

        Tell(
            input.Warnings,
            item => ExpiresBetweenDeliveries(item, calendar),
            "have a shelf life shorter than the time between their deliveries, so their shelves will be empty at times. "
                + (
                    calendar.Kind == PeriodKind.Day
                        ? "Check their order days and review period."
                        : "If it is shorter than a period, their orders are too large too: plan them by the day."
                )
        );
        Tell(
            input.Warnings,
            item => item.GuessesWasteCost(),
            "have a shelf life but no waste_cost or unit_cost. A unit thrown away is taken to cost as much as a lost sale."
        );
        Tell(
            input.Notes,
            item => item.FifoShare is null,
            Invariant(
                $"have no fifo_share, so {Freshness.DefaultFifoShare:0%} of their customers are taken to pick the oldest."
            )
        );
    }

    /// <summary>Dates that are likely to be slips.</summary>
    /// <param name="input">The input.</param>
    /// <param name="items">A SKU's item after the input.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="period">The one that the counts are for.</param>
    public static IEnumerable<string> AboutDates(
        Input input,
        Func<SkuId, Item?> items,
        PeriodCalendar calendar,
        Period period
    )
    {
        // Some deliveries come fresher than is usual.
        const int LivesAhead = 2;
        List<SkuId> withPastLots = [];
        List<SkuId> withFarLots = [];
        foreach ((SkuId id, List<DatedUnits> rows) in input.Expiries)
        {
            if (items(id)?.ShelfLife is not { } life)
                continue;

            IEnumerable<CountedLot> lots = rows.Select(row => new CountedLot(period, row.Date, row.Quantity));
            int[] periodsLeft = [.. lots.Select(lot => lot.Expires(calendar) - period)];
            if (periodsLeft.Contains(0))
                withPastLots.Add(id);
            if (periodsLeft.Any(left => left > LivesAhead * life))
                withFarLots.Add(id);
        }

        if (withPastLots.Count > 0)
        {
            yield return $"{SkuId.Several([.. withPastLots])}, have lots that are past their date, "
                + $"or will be for most of the {calendar.Noun()}. Those do not count as stock.";
        }

        if (withFarLots.Count > 0)
        {
            yield return $"{SkuId.Several([.. withFarLots])}, have lots that expire far later "
                + "than their shelf_life allows. Is a date mistyped?";
        }
    }

    /// <param name="ids">The SKUs with such reports.</param>
    public static string AboutWasteOutOfReach(SkuId[] ids) =>
        $"{SkuId.Several(ids)}, have waste that is dated over {Shelf.Periods} periods from the latest plan. "
        + "It does not change their stock now.";

    public static bool IsOutOfReach(Period thrownAway, Period? planned) =>
        planned is { } lastTick && Math.Abs(thrownAway - lastTick) > Shelf.Periods;

    public static string? AboutExpiries(Input input, Func<SkuId, Item?> items)
    {
        SkuId[] ids = [.. input.Expiries.Keys.Where(id => items(id) is { ShelfLife: null })];
        return ids.Length > 0
            ? $"{SkuId.Several(ids)}, have expiry dates but no shelf_life, so the dates are not used."
            : null;
    }

    private static bool ExpiresBetweenDeliveries(Item item, PeriodCalendar calendar)
    {
        // A month's life is not too short for a month of 31 days.
        const double Leeway = 0.1;
        double life = item.StatedShelfLife?.ExactPeriods(calendar) ?? item.ShelfLife ?? 0;
        return life + Leeway < new OrderCalendar(item, calendar, closures: []).LongestGap();
    }
}
