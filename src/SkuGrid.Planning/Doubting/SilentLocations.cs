using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Doubting;

/// <summary>A branch without rows, while others have some, may have been shut. Its till may also be offline.</summary>
internal static class SilentLocations
{
    private const int PeriodsCompared = 56;

    // A silence is doubted if chance would give it less often than this.
    private const double Unlikely = 0.03;

    /// <param name="input">An input with sales.</param>
    /// <param name="trade">When each location sold.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="last">The last whole period of the sales.</param>
    /// <param name="lastPlanned">The store's last tick, before which silences have been dealt with.</param>
    public static void Review(Input input, RecentTrade trade, PeriodCalendar calendar, Period last, Period? lastPlanned)
    {
        input.Reviewed.Add(DoubtKind.SilentLocation);
        Period since = Period.Earlier(lastPlanned ?? last, last);
        HashSet<(string Location, Period Period)> withRows = PeriodsWithRows(input, calendar, since);
        foreach (string location in trade.Locations.Where(location => location.Length > 0))
        {
            IReadOnlySet<Period> selling = trade.At(location);
            IEnumerable<Period> suspects = Period
                .Range(since, last + 1)
                .Where(period => !selling.Contains(period) && !withRows.Contains((location, period)));
            Period[] silence = suspects
                .Select(period => SilenceUpTo(period, selling, trade, calendar))
                .LastOrDefault(periods => IsNoChance(periods, selling, trade, calendar), []);
            if (silence.Length > 0)
                Report(input, location, silence, calendar);
        }
    }

    // A row of 0, or an empty shelf, says why nothing sold, and is no silence.
    private static HashSet<(string, Period)> PeriodsWithRows(Input input, PeriodCalendar calendar, Period since)
    {
        HashSet<(string, Period)> found = [];
        DateOnly start = calendar.Start(since);
        foreach ((SkuId id, SalesList entries) in input.Sales)
        {
            foreach (SalesEntry entry in entries.BackTo(start))
                found.Add((id.Location, calendar.PeriodOf(entry.Date)));
        }

        return found;
    }

    /// <summary>The periods since the location's last sale in which it would be expected to sell.</summary>
    private static Period[] SilenceUpTo(
        Period end,
        IReadOnlySet<Period> selling,
        RecentTrade trade,
        PeriodCalendar calendar
    )
    {
        Period[] before = [.. selling.Where(period => period < end)];
        if (before.Length == 0)
            return [];
        Period lastSale = before.Max();
        return [.. Expected(Period.Range(lastSale + 1, end + 1), lastSale, selling, trade, calendar)];
    }

    private static IEnumerable<Period> Expected(
        IEnumerable<Period> periods,
        Period lastSale,
        IReadOnlySet<Period> selling,
        RecentTrade trade,
        PeriodCalendar calendar
    )
    {
        HashSet<int> shut = calendar.Kind == PeriodKind.Day ? RecentTrade.ShutWeekdays(selling, lastSale) : [];
        return periods.Where(period => trade.SoldAnywhere(period) && !shut.Contains(PeriodCalendar.Weekday(period)));
    }

    private static bool IsNoChance(
        Period[] silence,
        IReadOnlySet<Period> selling,
        RecentTrade trade,
        PeriodCalendar calendar
    )
    {
        if (silence.Length == 0)
            return false;

        Period lastSale = selling.Where(period => period < silence[0]).Max();
        Period from = Period.Later(selling.Min(), lastSale - PeriodsCompared);
        Period[] earlier = [.. Expected(Period.Range(from, lastSale + 1), lastSale, selling, trade, calendar)];
        return Chance.OfSilence(silence.Length, earlier.Count(selling.Contains), earlier.Length) < Unlikely;
    }

    private static void Report(Input input, string location, Period[] silence, PeriodCalendar calendar)
    {
        string when = $"{silence.Length} {calendar.Noun()}(s) from {calendar.Name(silence[0])}";
        input.Warnings.Add(
            $"Location '{location}' has no rows for {when}, while others have. It is taken to have sold nothing. "
                + "If its sales are only missing, its orders are too low: send them and use --replan."
        );
        input.Doubts.Add(
            new(DoubtKind.SilentLocation, Doubt.AllAt(location), $"This location has no rows for {when}.")
        );
    }
}
