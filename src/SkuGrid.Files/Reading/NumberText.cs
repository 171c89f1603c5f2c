using System.Globalization;
using System.Text.RegularExpressions;

namespace SkuGrid.Files;

/// <summary>A text's value under each decimal mark; null under a mark with which the text is no number.</summary>
internal readonly record struct NumberReadings(double? Point, double? Comma)
{
    public bool IsNumber => Point is not null || Comma is not null;

    /// <summary>The value, unless the two marks give different ones, as they do for 1,234.</summary>
    public double? OnlyValue => Point is null || Comma is null || Point == Comma ? Point ?? Comma : null;

    public double? Under(DecimalMark? mark) =>
        mark switch
        {
            DecimalMark.Point => Point,
            DecimalMark.Comma => Comma,
            _ => null,
        };

    /// <summary>The mark, if the text is a number under only one.</summary>
    public DecimalMark? ShownMark =>
        (Point, Comma) switch
        {
            (not null, null) => DecimalMark.Point,
            (null, not null) => DecimalMark.Comma,
            _ => null,
        };
}

/// <summary>Numbers as people write them, whatever the machine's locale.</summary>
internal static partial class NumberText
{
    /// <summary>A double holds every whole number of this many digits exactly.</summary>
    private const int ExactDigits = 15;

    private const char MinusSign = '\u2212';

    private const string GroupMark = @"[,'’\p{Zs}]";
    private const string GroupsOfThree = "[1-9][0-9]{0,2}(?:" + GroupMark + "[0-9]{3})+";

    // Groups of two and then three, as in India.
    private const string IndianGroups = "[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}";
    private const string WholePart = "(?:[0-9]+|" + GroupsOfThree + "|" + IndianGroups + ")";
    private const string Mantissa = "(?:" + WholePart + @"(?:\.[0-9]*)?|\.[0-9]+)";
    private const string Exponent = "(?:[eE][+-]?[0-9]{1,3})?";

    public static NumberReadings Readings(string text)
    {
        // The usual cells, 12 and 12.0, are read without a regular expression or an allocation.
        if (text.Length <= ExactDigits)
        {
            if (Digits(text) is { } whole)
                return new(Point: whole, Comma: whole);
            if (text.EndsWith(".0", StringComparison.Ordinal) && DigitsBeforePointZero(text) is { } exported)
                return new(Point: exported, Comma: null);
        }

        string withoutCurrency = Currency().Replace(text, "");
        string bare = WithLeadingMinus(withoutCurrency.Replace(MinusSign, '-'));
        string withMarksSwapped = string.Concat(bare.Select(SwapMark));
        return new(Point: ParseWithPoint(bare), Comma: ParseWithPoint(withMarksSwapped));
    }

    /// <summary>An amount of money; null if the text is anything else, or needs a mark that is not known.</summary>
    public static double? Amount(string text, DecimalMark? mark)
    {
        NumberReadings readings = Readings(WithoutCurrencyCode(text));
        double? amount = readings.OnlyValue ?? readings.Under(mark);
        return amount is { } given && Math.Abs(given) <= Limits.Magnitude ? given : null;
    }

    /// <summary>Takes EUR or USD off an amount.</summary>
    public static string WithoutCurrencyCode(string text) => CurrencyCode().Replace(text, "");

    public static bool HasCurrency(string text) => Currency().IsMatch(text);

    private static long? Digits(string text)
    {
        if (text.Length == 0 || text.AsSpan().ContainsAnyExceptInRange('0', '9'))
            return null;
        return long.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);
    }

    private static long? DigitsBeforePointZero(string text)
    {
        ReadOnlySpan<char> digits = text.AsSpan(..^".0".Length);
        return long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long whole) ? whole : null;
    }

    /// <summary>Ledgers write -5 as (5) or as 5-.</summary>
    private static string WithLeadingMinus(string text) =>
        text switch
        {
            ['(', .., ')'] => "-" + text[1..^1],
            [not '-', .., '-'] => "-" + text[..^1],
            _ => text,
        };

    private static char SwapMark(char character) =>
        character switch
        {
            '.' => ',',
            ',' => '.',
            _ => character,
        };

    private static double? ParseWithPoint(string text)
    {
        if (!Number().IsMatch(text))
            return null;
        string ungrouped = Grouping().Replace(text, "");
        return double.Parse(ungrouped, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex("^[+-]?" + Mantissa + Exponent + @"\z")]
    private static partial Regex Number();

    [GeneratedRegex(@"^[A-Z]{3}\s*|^[A-Z]{1,2}\s*(?=\p{Sc})|\s*[A-Z]{3}$")]
    private static partial Regex CurrencyCode();

    [GeneratedRegex(GroupMark)]
    private static partial Regex Grouping();

    [GeneratedRegex(@"\s*\p{Sc}\s*")]
    private static partial Regex Currency();
}
