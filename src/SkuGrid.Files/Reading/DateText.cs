using System.Globalization;
using System.Text.RegularExpressions;

namespace SkuGrid.Files;

/// <summary>Dates as people write them, whatever the machine's locale. A time of day and its zone are passed over: the date written counts.</summary>
internal static partial class DateText
{
    private static readonly string[] Unambiguous =
    [
        "yyyy M d", "yyyyMMdd", "yyyy M", "M yyyy", "d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy", "d MMM yy", "d MMMM yy", "MMM d yy",
        "yyyy MMM d", "dMMMyyyy", "MMM yyyy", "MMMM yyyy", "yyyy MMM", "MMM yy",
    ];

    /// <summary>The date under each order of day and month; null under an order in which the text is no date.</summary>
    public static (DateOnly? DayFirst, DateOnly? MonthFirst) Readings(string text)
    {
        string bare = Decoration().Replace(text, "").Trim();
        string words = Separators().Replace(bare, " ").Trim().Replace("Sept ", "Sep ", StringComparison.OrdinalIgnoreCase);
        if (DayAndMonth().Match(bare) is { Success: true } match)
        {
            // Nobody puts the month first between dots, unless it cannot be a day-first date.
            DateOnly? dayFirst = Exact(words, "d M yyyy", "d M yy");
            return (dayFirst, match.Groups[1].Value == "." && dayFirst is not null ? null : Exact(words, "M d yyyy", "M d yy"));
        }

        DateOnly? date = ExcelSerial(bare) ?? IsoWeek(bare) ?? Exact(words, Unambiguous);
        return (date, date);
    }

    public static string WithoutTime(string text) =>
        text.AsSpan().LastIndexOfAny(' ', 'T') is > 0 and var at && PlainTime().IsMatch(text.AsSpan(at + 1)) ? text[..at] : Decoration().Replace(text, "").Trim();

    public static bool HasWholeYear(string text) => FourDigits().IsMatch(text);

    private static DateOnly? Exact(string words, params string[] formats) =>
        DateOnly.TryParseExact(words, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date) ? date : null;

    // From 1970 to 2099, so that an ordinary small number is not taken for a date.
    private static DateOnly? ExcelSerial(string text) =>
        Serial().Match(text) is { Success: true } match && int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) is >= 25_569 and < 73_051 and var days
            ? new DateOnly(1899, 12, 30).AddDays(days)
            : null;

    private static DateOnly? IsoWeek(string text)
    {
        if (Week().Match(text) is not { Success: true } match)
            return null;
        int Part(int group) => match.Groups[group].Success ? int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : 1;
        return Part(2) >= 1 && Part(2) <= ISOWeek.GetWeeksInYear(Part(1)) ? ISOWeek.ToDateOnly(Part(1), Part(2), DayOfWeek.Monday).AddDays(Part(3) - 1) : null;
    }

    // A leading weekday, an ordinal's ending, or a trailing time.
    [GeneratedRegex(@"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|(?<=[0-9])(?:st|nd|rd|th)\b|(?:T|,?\s+)[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?\s*(?:[ap]m)?\s*(?:Z|UTC|GMT)?(?:[+-][0-9]{2}(?::?[0-9]{2})?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Decoration();

    [GeneratedRegex("^[0-9]{2}:[0-9]{2}(?::[0-9]{2})?Z?$")]
    private static partial Regex PlainTime();

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex FourDigits();

    [GeneratedRegex(@"[\s,./-]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"^[0-9]{1,2}([./ -]) ?[0-9]{1,2}[./ -] ?(?:[0-9]{2}|[0-9]{4})\.?$")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex("^([0-9]{5})(?:[.,][0-9]+)?$")]
    private static partial Regex Serial();

    [GeneratedRegex("^([12][0-9]{3})[ -]?W([0-9]{1,2})(?:-?([1-7]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Week();
}
