using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Seasons;

/// <summary>
/// The least and the most that a factor would be multiplied by, were the season a slot early or late.
/// </summary>
internal readonly record struct SeasonSlip(double Least, double Most)
{
    public SeasonSlip Times(SeasonSlip other) => new(Least * other.Least, Most * other.Most);
}

/// <summary>
/// Factors on the level, by weekday, by week or month of the year, by fixed holiday and by day of the month. A null
/// part is flat.
/// </summary>
internal sealed record Season(float[]? Weekdays, float[]? Year, float[]? Holidays = null, float[]? Month = null)
{
    public const int MonthSlots = 30;

    private const int WeeksInYear = 52;
    private const int DaysToMidweek = 3;
    private const int Decimals = 4;

    public static Season Flat { get; } = new(null, null);

    public static int YearSlots(PeriodCalendar calendar) =>
        calendar.Kind == PeriodKind.Month ? PeriodCalendar.MonthsInYear : WeeksInYear;

    /// <summary>
    /// The month, or the ISO week of the period's middle day. Week 53 shares the slot of week 1, whose dates it mostly
    /// has.
    /// </summary>
    public static int YearSlot(PeriodCalendar calendar, Period period)
    {
        if (calendar.Kind == PeriodKind.Month)
            return period.Number % PeriodCalendar.MonthsInYear;

        // An ISO week belongs to the year of its Thursday.
        int middle = calendar.Start(period).DayNumber + (calendar.Kind == PeriodKind.Week ? DaysToMidweek : 0);
        int monday = middle - PeriodCalendar.Weekday(new(middle));
        var thursday = DateOnly.FromDayNumber(monday + DaysToMidweek);
        return (thursday.DayOfYear - 1) / PeriodCalendar.DaysInWeek % WeeksInYear;
    }

    /// <summary>The second half of a month is counted from its end, since that is where pay days lie.</summary>
    public static int MonthSlot(DateOnly date)
    {
        (int year, int month, int day) = date;
        return day <= MonthSlots / 2 ? day - 1 : MonthSlots - 1 - (DateTime.DaysInMonth(year, month) - day);
    }

    public double At(PeriodCalendar calendar, Period period)
    {
        double ofWeekday = Weekdays?[PeriodCalendar.Weekday(period)] ?? 1.0;
        double ofYear = Year?[YearSlot(calendar, period)] ?? 1.0;
        double ofMonth = Month?[MonthSlot(calendar.Start(period))] ?? 1.0;
        return ofWeekday * ofYear * HolidayFactor(calendar, period) * ofMonth;
    }

    /// <summary>The same, without working out the period's place again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(in PastPeriod period)
    {
        double ofHoliday = Holidays is not null && period.Holiday is { } slot ? Holidays[slot] : 1;
        double ofMonth = Month?[period.MonthSlot] ?? 1.0;
        return (Weekdays?[period.Weekday] ?? 1.0) * (Year?[period.YearSlot] ?? 1.0) * ofHoliday * ofMonth;
    }

    public SeasonSlip Slip(PeriodCalendar calendar, Period period)
    {
        if (Year is null)
            return new(1, 1);

        int slot = YearSlot(calendar, period);
        double ifLate = Year[(slot + Year.Length - 1) % Year.Length] / Year[slot];
        double ifEarly = Year[(slot + 1) % Year.Length] / Year[slot];
        return new(Math.Min(1, Math.Min(ifLate, ifEarly)), Math.Max(1, Math.Max(ifLate, ifEarly)));
    }

    public Season Times(Season other) =>
        new(
            Product(Weekdays, other.Weekdays),
            Product(Year, other.Year),
            Product(Holidays, other.Holidays),
            Product(Month, other.Month)
        );

    /// <summary>
    /// The same shape, scaled so that on top of another season it leaves a week's demand as it is. The level then stays
    /// that of an average day, however much a quiet weekday is raised.
    /// </summary>
    public Season KeepingWeekOf(Season beneath)
    {
        if (Weekdays is null || beneath.Weekdays is null)
            return this;

        float scale = beneath.Weekdays.Sum() / TensorPrimitives.Dot(Weekdays, beneath.Weekdays);
        return this with { Weekdays = Array.ConvertAll(Weekdays, factor => MathF.Round(factor * scale, Decimals)) };
    }

    /// <summary>The yearly factors which, times this season's, come to those given.</summary>
    public float[] YearThatGives(float[] factors) =>
        Year is null ? factors : [.. factors.Zip(Year, (wanted, own) => wanted / own)];

    private static float[]? Product(float[]? first, float[]? second)
    {
        if (first is null || second is null)
            return first ?? second;
        float[] product = new float[first.Length];
        TensorPrimitives.Multiply(first, second, product);
        return product;
    }

    private double HolidayFactor(PeriodCalendar calendar, Period period) =>
        Holidays is not null && HolidayTally.Slot(calendar.Start(period)) is { } slot ? Holidays[slot] : 1;
}
