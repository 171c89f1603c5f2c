using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Doubting;

/// <summary>
/// Compares the last day of the sales with the days before it, to see whether the export was cut off.
/// </summary>
internal sealed class LastDay
{
    private const int DaysCompared = 28;
    private const int FewestDaysCompared = 3;
    private const int SecondsInHour = 3600;

    // With fewer units than this on a usual day, a thin day is chance.
    private const double FewestUsualUnits = 20;

    // A day that ends early is unfinished below the first share of the usual sales, and today below the second.
    private const double ShareIfEarly = 0.75;
    private const double ShareIfToday = 0.5;

    // Any other day is in doubt below this share of the poorest day before it.
    private const double ShareOfPoorest = 0.3;

    // By days before the last, which is at 0.
    private readonly double[] units = new double[DaysCompared + 1];
    private readonly int[] closingSeconds = new int[DaysCompared + 1];
    private bool isToday;

    private double[] EarlierUnits => [.. units.Skip(1).Where(sold => sold > 0).Order()];

    public static LastDay Of(Input input)
    {
        DateOnly last = input.SalesDates.Max;
        var day = new LastDay { isToday = last == input.Today };
        foreach ((SkuId id, SalesList entries) in input.Sales)
        {
            foreach (SalesEntry entry in entries.BackTo(last.AddDays(-DaysCompared)))
            {
                if (DaysBack(entry.Date, last) is { } back)
                    day.units[back] += entry.Sold;
            }

            foreach (LineBatch batch in input.Lines.GetValueOrDefault(id, []).TakeLast(DaysCompared + 1))
            {
                if (DaysBack(batch.Date, last) is { } back)
                    day.closingSeconds[back] = Math.Max(day.closingSeconds[back], batch.Last.Seconds);
            }
        }

        return day;
    }

    public bool IsUnfinished()
    {
        if (EarlierUnits.Length < FewestDaysCompared)
            return false;
        double usual = UsualUnits();
        if (isToday && units[0] < ShareIfToday * usual)
            return true;
        return EndsEarly() && (isToday || units[0] < ShareIfEarly * usual);
    }

    /// <summary>Whether it sold far less than any day before, with nothing to show why.</summary>
    public bool IsThin()
    {
        double[] earlier = EarlierUnits;
        if (earlier.Length < PeriodCalendar.DaysInWeek || UsualUnits() < FewestUsualUnits)
            return false;
        return units[0] > 0 && units[0] < ShareOfPoorest * earlier[0];
    }

    private static int? DaysBack(DateOnly date, DateOnly last)
    {
        int back = last.DayNumber - date.DayNumber;
        return back is >= 0 and <= DaysCompared ? back : null;
    }

    /// <summary>The middle one of the same weekdays before, or else of all days before.</summary>
    private double UsualUnits()
    {
        double[] sameWeekday =
        [
            .. units.Where((sold, back) => back > 0 && back % PeriodCalendar.DaysInWeek == 0 && sold > 0).Order(),
        ];
        double[] compared = sameWeekday.Length > 0 ? sameWeekday : EarlierUnits;
        return compared[compared.Length / 2];
    }

    // The fewer days there are to compare, or the more they differ, the earlier it must end.
    private bool EndsEarly()
    {
        int[] earlier = [.. closingSeconds.Skip(1).Where(seconds => seconds > 0).Order()];
        if (closingSeconds[0] == 0 || earlier.Length < FewestDaysCompared)
            return false;
        int hours = earlier.Length < PeriodCalendar.DaysInWeek ? 4 : 1;
        int scatter = earlier[earlier.Length / 2] - earlier[0];
        return closingSeconds[0] < earlier[0] - Math.Max(hours * SecondsInHour, scatter / 2);
    }
}
