using System.Globalization;
using System.Text.RegularExpressions;

namespace SkuGrid.Files;

/// <summary>A text's date under each order of day and month; null under an order in which it is no date.</summary>
internal readonly record struct DateReadings(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    public bool IsDate => DayFirst is not null || MonthFirst is not null;

    public bool DependsOnOrder => DayFirst != MonthFirst;

    /// <summary>The order, if the text is a date under only one.</summary>
    public DateOrder? ShownOrder =>
        (DayFirst, MonthFirst) switch
        {
            (not null, null) => DateOrder.DayFirst,
            (null, not null) => DateOrder.MonthFirst,
            _ => null,
        };
}

/// <summary>
/// Dates as people write them, whatever the machine's locale. A time of day and its zone are passed over: the date
/// written counts.
/// </summary>
internal static partial class DateText
{
    // Excel's serial numbers count from 1970 to 2099 only, so that an ordinary small number is not taken for a date.
    private const int SerialOf1970 = 25_569;
    private const int SerialOf2100 = 73_051;

    private const string LeadingWeekday = @"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+";
    private const string OrdinalEnding = @"(?<=[0-9])(?:st|nd|rd|th)\b";
    private const string Clock = @"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?\s*(?:[ap]m)?";
    private const string Zone = "(?:Z|UTC|GMT|[A-Z]{1,3}T)?(?:[+-][0-9]{2}(?::?[0-9]{2})?)?";
    private const string TrailingTime = @"(?:T|,?\s+)" + Clock + @"\s*" + Zone + "$";

    private static readonly DateOnly SerialZero = new(1899, 12, 30);

    private static readonly string[] DayFirstFormats = ["d M yyyy", "d M yy"];
    private static readonly string[] MonthFirstFormats = ["M d yyyy", "M d yy"];
    private static readonly string[] UnambiguousFormats =
    [
        "yyyy M d",
        "yyyyMMdd",
        "yyyy M",
        "M yyyy",
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "d MMM yy",
        "d MMMM yy",
        "MMM d yy",
        "yyyy MMM d",
        "dMMMyyyy",
        "MMM yyyy",
        "MMMM yyyy",
        "yyyy MMM",
        "MMM yy",
    ];

    public static DateReadings Readings(string text)
    {
        string bare = WithoutDecoration(text);
        string spaced = Separators().Replace(bare, " ").Trim();
        string words = MonthNames.InEnglish(spaced);

        Match dayAndMonth = DayAndMonth().Match(bare);
        if (dayAndMonth.Success)
            return InBothOrders(words, separator: dayAndMonth.Groups["separator"].Value);

        DateOnly? date = ExcelSerial(bare) ?? IsoWeek(bare) ?? Exact(words, UnambiguousFormats);
        return new(date, date);
    }

    public static bool IsSerial(string text) => ExcelSerial(text) is not null;

    public static bool HasWholeYear(string text) => FourDigits().IsMatch(WithoutDecoration(text));

    private static string WithoutDecoration(string text) => Decoration().Replace(text, "").Trim();

    private static DateReadings InBothOrders(string words, string separator)
    {
        DateOnly? dayFirst = Exact(words, DayFirstFormats);

        // Nobody puts the month first between dots, unless it cannot be a day-first date.
        if (separator == "." && dayFirst is not null)
            return new(dayFirst, MonthFirst: null);
        return new(dayFirst, Exact(words, MonthFirstFormats));
    }

    private static DateOnly? Exact(string words, string[] formats)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        return DateOnly.TryParseExact(words, formats, culture, DateTimeStyles.None, out DateOnly date) ? date : null;
    }

    private static DateOnly? ExcelSerial(string text)
    {
        Match match = Serial().Match(text);
        if (!match.Success)
            return null;
        int days = NumberIn(match.Groups["days"]);
        return days is >= SerialOf1970 and < SerialOf2100 ? SerialZero.AddDays(days) : null;
    }

    /// <summary>2024-W16 is that week's Monday, and 2024-W16-3 its Wednesday.</summary>
    private static DateOnly? IsoWeek(string text)
    {
        Match match = Week().Match(text);
        if (!match.Success)
            return null;

        int year = NumberIn(match.Groups["year"]);
        int week = NumberIn(match.Groups["week"]);
        if (week < 1 || week > ISOWeek.GetWeeksInYear(year))
            return null;

        DateOnly monday = ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday);
        Group day = match.Groups["day"];
        return day.Success ? monday.AddDays(NumberIn(day) - 1) : monday;
    }

    private static int NumberIn(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(LeadingWeekday + "|" + OrdinalEnding + "|" + TrailingTime, RegexOptions.IgnoreCase)]
    private static partial Regex Decoration();

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex FourDigits();

    [GeneratedRegex(@"[\s,./-]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"^[0-9]{1,2}(?<separator>[./ -]) ?[0-9]{1,2}[./ -] ?(?:[0-9]{2}|[0-9]{4})\.?$")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex("^(?<days>[0-9]{5})(?:[.,][0-9]+)?$")]
    private static partial Regex Serial();

    [GeneratedRegex("^(?<year>[12][0-9]{3})[ -]?W(?<week>[0-9]{1,2})(?:-?(?<day>[1-7]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Week();
}
