using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>How long an item has been selling. The pool learns how young items grow and old ones fade.</summary>
/// <param name="Years">Since the first sale, up to the age at which an item counts as mature; null before it.</param>
internal readonly record struct Age(double? Years)
{
    public const double DaysInYear = 365;

    private const double Mature = 2;

    public Age After(PeriodCalendar calendar, double sold)
    {
        if (Years is { } years)
            return new(Math.Min(Mature, years + calendar.Days() / DaysInYear));
        return sold > 0 ? new(0) : this;
    }
}
