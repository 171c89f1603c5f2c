using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>Dates far from the rest of the sales, such as a mistyped year or a till's trial gives.</summary>
internal static class StrayDates
{
    // At most this many dates at either end can be strays.
    private const int FewDates = 3;

    // The rest must have this many gaps to show what is usual.
    private const int EnoughGaps = 10;

    // A gap is unusual if it is more than this many times the longest other.
    private const int UnusualMultiple = 10;

    private const int HalfYear = 183;
    private const int FourWeeks = 28;

    /// <summary>The first date that is no stray, so that none puts a year of zeros before the history.</summary>
    public static DateOnly FirstRegular(SortedSet<DateOnly> salesDates)
    {
        DateOnly[] dates = [.. salesDates];
        int[] gaps = Gaps(dates);
        for (int strays = Math.Min(FewDates, gaps.Length - EnoughGaps); strays > 0; strays--)
        {
            int gap = gaps[strays - 1];
            if (gap > HalfYear && IsUnusual(gap, gaps[strays..]))
                return dates[strays];
        }

        return dates[0];
    }

    /// <summary>
    /// A mistyped month or year would move the store on for good, so a jump to the last dates is refused.
    /// </summary>
    /// <param name="input">The input.</param>
    /// <param name="lastKnown">The first date of the store's last period with sales, if it has one.</param>
    public static void RefuseJump(Input input, DateOnly? lastKnown)
    {
        SortedSet<DateOnly> all = [.. input.SalesDates];
        if (lastKnown is { } known)
            all.Add(known);

        DateOnly[] dates = [.. all];
        for (int index = Math.Max(1, dates.Length - FewDates); index < dates.Length; index++)
        {
            bool isNew = lastKnown is null || dates[index] > lastKnown;
            if (isNew && IsJump(dates[..(index + 1)], input, lastKnown))
            {
                throw new InputException(
                    "sales",
                    $"the dates jump from {PeriodCalendar.Iso(dates[index - 1])} to "
                        + $"{PeriodCalendar.Iso(dates[index])}. "
                        + "Mend the date or, if it is right, confirm it by giving the --date to plan."
                );
            }
        }
    }

    /// <summary>The days from each date to the next.</summary>
    public static int[] Gaps(DateOnly[] dates) =>
        [.. dates.Zip(dates.Skip(1), (date, next) => next.DayNumber - date.DayNumber)];

    private static bool IsUnusual(int gap, int[] others) => others.Length > 0 && gap > UnusualMultiple * others.Max();

    /// <summary>Whether the gap before the last of the dates is suspect.</summary>
    private static bool IsJump(DateOnly[] dates, Input input, DateOnly? lastKnown)
    {
        int[] gaps = Gaps(dates);
        int gap = gaps[^1];
        bool unusual = IsUnusual(gap, gaps[..^1]);

        // With too few dates to show what is usual, only a gap after the store's own last sales counts.
        bool longGapIsSuspect = gaps.Length > FewDates ? unusual : dates[^2] == lastKnown;
        if (gap > HalfYear && longGapIsSuspect)
            return true;
        if (gap < FourWeeks || !unusual)
            return false;

        // A shop may reopen after some weeks, but not with far fewer rows than it had on its last day.
        int rowsAfter = RowsFrom(dates[^1], input);
        int rowsOnLastDay = RowsFrom(dates[^2], input) - rowsAfter;
        return 2 * rowsAfter <= rowsOnLastDay;
    }

    private static int RowsFrom(DateOnly date, Input input) =>
        input.Sales.Values.Sum(entries => entries.BackTo(date).Count(entry => entry.HasSales));
}
