using System.Globalization;
using System.Text.RegularExpressions;

namespace SkuGrid.Planning.Time;

internal enum TimeUnit
{
    Periods,
    Days,
    WorkingDays,
    Weeks,
    Months,
    Years,
}

/// <summary>A length of time as a shop states it: a number of periods, or with a unit, as in 14d or 2 weeks.</summary>
internal readonly partial record struct Duration(double Amount, TimeUnit Unit)
{
    public const string Examples = "a number of periods, or a time such as 14d, 2w, 1m or 10wd";

    private const double WorkingDaysInWeek = 5;
    private const double DaysInLongestMonth = 31;

    // Keeps the dust of a division from adding a period.
    private const int Decimals = 9;

    private static readonly Dictionary<TimeUnit, string[]> UnitWords = new()
    {
        [TimeUnit.Periods] = ["", "period", "periods"],
        [TimeUnit.Days] = ["d", "day", "days", "calendardays", "tage", "dagen", "jours", "dias", "días"],
        [TimeUnit.WorkingDays] = ["wd", "workingday", "workingdays", "workdays", "businessday", "businessdays"],
        [TimeUnit.Weeks] = ["w", "wk", "wks", "week", "weeks", "wochen", "weken", "semaines", "semanas"],
        [TimeUnit.Months] = ["m", "mo", "month", "months", "monate", "maanden", "mois", "meses"],
        [TimeUnit.Years] = ["y", "yr", "yrs", "year", "years"],
    };

    /// <summary>Of a range such as 7-10 days, the longer end. Null if the text is no duration.</summary>
    public static Duration? Parse(string text)
    {
        Match match = AmountAndUnit().Match(text);
        if (!match.Success || UnitNamed(match.Groups["unit"].Value) is not { } unit)
            return null;
        string amount = match.Groups["amount"].Value.Replace(',', '.');
        return new(double.Parse(amount, CultureInfo.InvariantCulture), unit);
    }

    public static TimeUnit? UnitNamed(string words)
    {
        string letters = string.Concat(words.Where(char.IsLetter));
        foreach ((TimeUnit unit, string[] names) in UnitWords)
        {
            if (names.Contains(letters, StringComparer.OrdinalIgnoreCase))
                return unit;
        }

        return null;
    }

    /// <summary>Rounded up, since goods that are counted on too early leave the shelf empty.</summary>
    public int Periods(PeriodCalendar calendar) => (int)Math.Min(int.MaxValue, Math.Ceiling(ExactPeriods(calendar)));

    public bool IsWholePeriods(PeriodCalendar calendar) => double.IsInteger(ExactPeriods(calendar));

    /// <summary>As <see cref="Parse"/> reads it.</summary>
    public override string ToString() => Amount.ToString("0.######", CultureInfo.InvariantCulture) + UnitWords[Unit][0];

    public double ExactPeriods(PeriodCalendar calendar)
    {
        bool isMonthly = calendar.Kind == PeriodKind.Month;
        if (Unit == TimeUnit.Periods || (Unit == TimeUnit.Months && isMonthly))
            return Amount;
        if (Unit == TimeUnit.Years)
            return new Duration(Amount * PeriodCalendar.MonthsInYear, TimeUnit.Months).ExactPeriods(calendar);

        // Whoever says 31 days means a month.
        double daysInPeriod = isMonthly ? DaysInLongestMonth : calendar.Days();
        return Math.Round(Days() / daysInPeriod, Decimals);
    }

    private double Days() =>
        Unit switch
        {
            TimeUnit.WorkingDays => Amount * PeriodCalendar.DaysInWeek / WorkingDaysInWeek,
            TimeUnit.Weeks => Amount * PeriodCalendar.DaysInWeek,
            TimeUnit.Months => Amount * PeriodCalendar.DaysInYear / PeriodCalendar.MonthsInYear,
            _ => Amount,
        };

    [GeneratedRegex(@"^\s*(?:[0-9]+\s*[-–]\s*)?(?<amount>[0-9]{1,9}(?:[.,][0-9]+)?)\s*(?<unit>[\p{L}\s().]*)\z")]
    private static partial Regex AmountAndUnit();
}
