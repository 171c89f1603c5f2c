using System.Globalization;

namespace SkuGrid.Planning.Time;

/// <summary>
/// One day, week or month, as a <see cref="PeriodCalendar"/> numbers it. A count of periods is a plain number: adding
/// one to a period gives a later period, and the difference of two periods is a count.
/// </summary>
internal readonly record struct Period(int Number) : IComparable<Period>
{
    public static Period operator +(Period period, int count) => new(period.Number + count);

    public static Period operator -(Period period, int count) => new(period.Number - count);

    public static int operator -(Period later, Period earlier) => later.Number - earlier.Number;

    public static Period operator ++(Period period) => period + 1;

    public static bool operator <(Period left, Period right) => left.Number < right.Number;

    public static bool operator <=(Period left, Period right) => left.Number <= right.Number;

    public static bool operator >(Period left, Period right) => left.Number > right.Number;

    public static bool operator >=(Period left, Period right) => left.Number >= right.Number;

    public static Period Earlier(Period first, Period second) => first <= second ? first : second;

    public static Period Later(Period first, Period second) => first >= second ? first : second;

    /// <summary>The periods from one up to, but without, another.</summary>
    public static IEnumerable<Period> Range(Period from, Period until)
    {
        for (Period period = from; period < until; period++)
            yield return period;
    }

    public int CompareTo(Period other) => Number.CompareTo(other.Number);

    public override string ToString() => Number.ToString(CultureInfo.InvariantCulture);
}
