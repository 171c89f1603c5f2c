using System.Globalization;
using System.Text.RegularExpressions;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Web.Dashboard;

/// <summary>Figures, dates and causes as the pages word them.</summary>
internal static partial class Show
{
    /// <summary>Stands where there is no figure.</summary>
    public const string Missing = "–";

    public static string Units(double value)
    {
        if (Math.Abs(value) >= 100)
            return Invariant($"{value:N0}");

        // Adding zero turns -0 into 0.
        double rounded = Math.Round(value, 1) + 0.0;
        return Invariant($"{rounded:0.#}");
    }

    public static string Lines(int lines, double units) => $"{Counted(lines, "line")}, {Counted(units, "unit")}";

    public static string Exact(double? value) => Invariant($"{value:0.######}");

    public static string Quantity(double value) => Invariant($"{value:#,0.###}");

    public static string Money(double value) =>
        value switch
        {
            >= 100 => Invariant($"{value:N0}"),
            >= 1 => Invariant($"{value:N2}"),
            _ => Invariant($"{value:0.00#}"),
        };

    public static string Percent(double share) => Invariant($"{share:0.0%}");

    public static string Short(double value) =>
        Math.Abs(value) switch
        {
            >= 1e6 => Invariant($"{value / 1e6:0.##}M"),
            >= 1e4 => Invariant($"{value / 1e3:0.#}k"),
            _ => Invariant($"{value:#,0.##}"),
        };

    public static string Date(DateOnly date) => Format(date, "ddd d MMM yyyy");

    public static string Day(DateOnly date) => Format(date, "d MMM");

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("d MMM HH:mm 'UTC'", CultureInfo.InvariantCulture);

    public static string Period(PeriodCalendar calendar, DateOnly date) =>
        calendar.Kind switch
        {
            PeriodKind.Day => Date(date),
            PeriodKind.Week => "the week of " + Format(date, "d MMM yyyy"),
            _ => Format(date, "MMMM yyyy"),
        };

    /// <summary>A period as a label on a chart's axis.</summary>
    public static string AxisPeriod(PeriodCalendar calendar, double period)
    {
        DateOnly start = calendar.Start(new Period((int)Math.Round(period)));
        return calendar.Kind switch
        {
            PeriodKind.Day => Day(start),
            PeriodKind.Week => Format(start, "d MMM yy"),
            _ => Format(start, "MMM yyyy"),
        };
    }

    /// <summary>The address of a page about one SKU.</summary>
    public static string Link(string page, SkuId id)
    {
        string address = $"{page}?sku={Uri.EscapeDataString(id.Sku)}";
        return id.Location.Length == 0 ? address : $"{address}&location={Uri.EscapeDataString(id.Location)}";
    }

    public static string? AtLocation(SkuId id) => id.Location.Length == 0 ? null : "at " + id.Location;

    public static string Supplier(string? name) => string.IsNullOrEmpty(name) ? "No supplier" : name;

    /// <summary>A typed row has no line, and the options that messages name are fields here.</summary>
    public static string Problem(Problem problem)
    {
        string placeInFile = problem.Place.ToString();
        string place = placeInFile;
        if (problem.Place is { File: "items" or "overrides", Column: { } column })
            place = column.Replace('_', ' ');

        string text = CommandOption().Replace($"{place}: {problem.Cause}", option => FieldLabel(option.Value));
        return place == placeInFile ? text : Capitalized(text);
    }

    private static string Counted(double count, string noun) =>
        count == 1 ? $"{Units(count)} {noun}" : $"{Units(count)} {noun}s";

    private static string Format(DateOnly date, string format) => date.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>Turns <c>--lead-time</c> into “Lead time”.</summary>
    private static string FieldLabel(string option)
    {
        string words = option["--".Length..].Replace('-', ' ');
        return $"“{Capitalized(words)}”";
    }

    private static string Capitalized(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    [GeneratedRegex("(?<![^ ])--[a-z][a-z-]*")]
    private static partial Regex CommandOption();
}
