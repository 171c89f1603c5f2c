using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Doubting;

/// <summary>Whether sales by the day stop before their last week or month does.</summary>
internal static class UnfinishedPeriods
{
    // The last days are missing, and not just quiet, if they would have no rows less often than this.
    private const double LikelyEnough = 0.2;

    /// <summary>
    /// The weekdays on which an input has rows, as bits by <see cref="DayOfWeek"/>; 0 unless they are daily.
    /// </summary>
    public static int WeekdaysWithRows(Input input, PeriodCalendar calendar)
    {
        if (calendar.Kind == PeriodKind.Day || input.SalesSpacing()?.Kind != PeriodKind.Day)
            return 0;
        return input.SalesDates.Aggregate(0, (bits, date) => bits | Bit(date));
    }

    /// <param name="input">An input with sales.</param>
    /// <param name="calendar">Weeks or months.</param>
    /// <param name="earlierWeekdays">What <see cref="WeekdaysWithRows"/> gave for the store's earlier inputs.</param>
    /// <param name="laterIsAsked">Whether the user has named a later period to plan.</param>
    public static bool IsUnfinished(Input input, PeriodCalendar calendar, int earlierWeekdays, bool laterIsAsked)
    {
        DateOnly last = input.SalesDates.Max;
        DateOnly end = calendar.Start(calendar.PeriodOf(last) + 1);
        PeriodKind? spacing = input.SalesSpacing()?.Kind;
        if (spacing == calendar.Kind)
            return !laterIsAsked && input.Today < end.AddDays(-1) && input.Today >= last && LastRowsAreLow(input);
        if (spacing == PeriodKind.Week)
            return last.AddDays(PeriodCalendar.DaysInWeek) < end;

        bool areDaily =
            spacing == PeriodKind.Day || (spacing is null && (earlierWeekdays != 0 || input.Lines.Count > 0));
        int daysLeft = end.DayNumber - last.DayNumber - 1;

        // One day may have been a holiday, which the user then knows better.
        if (!areDaily || (laterIsAsked && daysLeft <= 1))
            return false;

        double chanceOfNoRows = 1;
        for (DateOnly day = last.AddDays(1); day < end; day = day.AddDays(1))
        {
            double chance = ChanceOfRows(day, input.SalesDates, earlierWeekdays);
            if (chance > 0 && day >= input.Today)
                return true;
            chanceOfNoRows *= 1 - chance;
        }

        return chanceOfNoRows < LikelyEnough;
    }

    // Rows for the period of today may also be dated by their last day, and then be whole.
    private static bool LastRowsAreLow(Input input)
    {
        const int PeriodsCompared = 4;
        const double LowShare = 0.85;
        double TotalOn(DateOnly date) =>
            input.Sales.Values.Sum(entries => entries.BackTo(date).FirstOrDefault(entry => entry.Date == date).Sold);

        double[] totals = [.. input.SalesDates.Reverse().Take(PeriodsCompared + 1).Select(TotalOn)];
        return totals[0] < LowShare * totals.Skip(1).Average();
    }

    private static double ChanceOfRows(DateOnly day, SortedSet<DateOnly> dates, int earlierWeekdays)
    {
        IEnumerable<int> weeksBack = Enumerable.Range(1, RecentTrade.Periods / PeriodCalendar.DaysInWeek);
        DateOnly[] sameWeekdays =
        [
            .. weeksBack
                .Select(weeks => day.AddDays(-PeriodCalendar.DaysInWeek * weeks))
                .Where(earlier => earlier >= dates.Min && earlier <= dates.Max),
        ];
        if (sameWeekdays.Length > 0)
            return (double)sameWeekdays.Count(dates.Contains) / sameWeekdays.Length;

        bool isWeekend = day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
        return isWeekend && (earlierWeekdays & Bit(day)) == 0 ? 0 : 1;
    }

    private static int Bit(DateOnly date) => 1 << (int)date.DayOfWeek;
}
