using System.Globalization;

namespace SkuGrid.Planning;

/// <summary>Factors on the level, by weekday, by week or month of the year, and by holiday. A part that is null is flat.</summary>
internal sealed record Season(float[]? Weekdays, float[]? Year, float[]? Holidays = null)
{
    public static Season Flat { get; } = new(null, null);

    public static int YearSlots(PeriodCalendar calendar) => calendar.Kind == PeriodKind.Month ? 12 : 52;

    public static int WeekdaySlot(int period) => period % 7;

    /// <summary>The month, or the ISO week of the period's middle day. Week 53 shares the slot of week 1, whose dates it mostly has.</summary>
    public static int YearSlot(PeriodCalendar calendar, int period) => calendar.Kind == PeriodKind.Month
        ? period % 12
        : (ISOWeek.GetWeekOfYear(calendar.Start(period).AddDays(calendar.Kind == PeriodKind.Week ? 3 : 0)) - 1) % 52;

    public double At(PeriodCalendar calendar, int period) =>
        (Weekdays?[WeekdaySlot(period)] ?? 1.0) * (Year?[YearSlot(calendar, period)] ?? 1.0) * (Holidays is not null && HolidayTally.Slot(calendar.Start(period)) is { } slot ? Holidays[slot] : 1);

    /// <summary>The least and the most that the yearly factor would be multiplied by, were the season a slot early or late.</summary>
    public (double Least, double Most) Slip(PeriodCalendar calendar, int period)
    {
        if (Year is null)
            return (1, 1);
        int slot = YearSlot(calendar, period);
        double before = Year[(slot + Year.Length - 1) % Year.Length] / Year[slot], after = Year[(slot + 1) % Year.Length] / Year[slot];
        return (Math.Min(1, Math.Min(before, after)), Math.Max(1, Math.Max(before, after)));
    }

    public Season Times(Season other) => new(Product(Weekdays, other.Weekdays), Product(Year, other.Year), Product(Holidays, other.Holidays));

    private static float[]? Product(float[]? first, float[]? second)
    {
        if (first is null || second is null)
            return first ?? second;
        float[] product = new float[first.Length];
        System.Numerics.Tensors.TensorPrimitives.Multiply(first, second, product);
        return product;
    }
}
