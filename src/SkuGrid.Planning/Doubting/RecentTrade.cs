using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Doubting;

/// <summary>When each location sold anything, by the store and the input together.</summary>
internal sealed class RecentTrade
{
    /// <summary>How many periods before the last sales are looked at.</summary>
    public const int Periods = 84;

    private const int Week = PeriodCalendar.DaysInWeek;
    private const int WeeksThatShowAHabit = 3;
    private const int MostShutWeekdays = 3;

    // Holidays aside, the other days must have sales, or the silent ones may be chance.
    private const double LeastShareOfOpenDays = 0.8;

    private readonly Dictionary<string, HashSet<Period>> selling = [];
    private readonly HashSet<Period> anywhere = [];

    public IEnumerable<string> Locations => selling.Keys.Order(StringComparer.Ordinal);

    public static RecentTrade Of(
        Input input,
        PeriodCalendar calendar,
        IEnumerable<(string Location, Period Period)> stored
    )
    {
        var trade = new RecentTrade();
        foreach ((string location, Period period) in stored)
            trade.Add(location, period);
        if (input.SalesDates.Count == 0)
            return trade;

        DateOnly since = calendar.Start(calendar.PeriodOf(input.SalesDates.Max) - Periods);
        foreach ((SkuId id, SalesList entries) in input.Sales)
        {
            foreach (SalesEntry entry in entries.BackTo(since))
            {
                if (entry.Sold > 0)
                    trade.Add(id.Location, calendar.PeriodOf(entry.Date));
            }
        }

        return trade;
    }

    public IReadOnlySet<Period> At(string location) => selling.GetValueOrDefault(location) ?? [];

    public bool SoldAnywhere(Period period) => anywhere.Contains(period);

    /// <summary>The weekdays, from 0 for Monday, on which nothing sold anywhere in the weeks up to a day.</summary>
    public HashSet<int> ShutWeekdays(Period lastDay) => ShutWeekdays(anywhere, lastDay);

    public static HashSet<int> ShutWeekdays(IReadOnlySet<Period> selling, Period lastDay)
    {
        Period[] days = [.. Period.Range(lastDay + 1 - Week * WeeksThatShowAHabit, lastDay + 1)];
        int[] open = [.. days.Where(selling.Contains).Select(PeriodCalendar.Weekday).Distinct()];
        bool isRegular = days.Count(selling.Contains) >= LeastShareOfOpenDays * open.Length * WeeksThatShowAHabit;
        if (!isRegular || open.Length < Week - MostShutWeekdays)
            return [];
        return [.. Enumerable.Range(0, Week).Except(open)];
    }

    private void Add(string location, Period period)
    {
        if (!selling.TryGetValue(location, out HashSet<Period>? periods))
        {
            periods = [];
            selling[location] = periods;
        }

        if (periods.Add(period))
            anywhere.Add(period);
    }
}
