using System.Globalization;
using System.Text.RegularExpressions;
using SkuGrid.Files;
using SkuGrid.Planning;
using static System.FormattableString;

namespace SkuGrid.Web.Dashboard;

/// <summary>Figures, dates and causes as the pages word them, and numbers as planners type them.</summary>
internal static partial class Show
{
    public static string Units(double value) => Math.Abs(value) >= 100 ? Invariant($"{value:N0}") : Invariant($"{Math.Round(value, 1) + 0.0:0.#}");

    public static string Lines(int lines, double units) => $"{Units(lines)} line{(lines == 1 ? "" : "s")}, {Units(units)} unit{(units == 1 ? "" : "s")}";

    public static string Exact(double? value) => Invariant($"{value:0.######}");

    public static string Quantity(double value) => Invariant($"{value:#,0.###}");

    public static string Money(double value) => value >= 100 ? Invariant($"{value:N0}") : value >= 1 ? Invariant($"{value:N2}") : Invariant($"{value:0.00#}");

    public static string Percent(double share) => Invariant($"{share:0.0%}");

    public static string Short(double value) => Math.Abs(value) >= 1e6 ? Invariant($"{value / 1e6:0.##}M") : Math.Abs(value) >= 1e4 ? Invariant($"{value / 1e3:0.#}k") : Invariant($"{value:#,0.##}");

    public static string Date(DateOnly date) => date.ToString("ddd d MMM yyyy", CultureInfo.InvariantCulture);

    public static string Day(DateOnly date) => date.ToString("d MMM", CultureInfo.InvariantCulture);

    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("d MMM HH:mm 'UTC'", CultureInfo.InvariantCulture);

    public static string Period(PeriodCalendar calendar, DateOnly date) => calendar.Kind switch
    {
        PeriodKind.Day => Date(date),
        PeriodKind.Week => "the week of " + date.ToString("d MMM yyyy", CultureInfo.InvariantCulture),
        _ => date.ToString("MMMM yyyy", CultureInfo.InvariantCulture),
    };

    public static string Tick(PeriodCalendar calendar, double period) =>
        calendar.Start((int)Math.Round(period)).ToString(calendar.Kind switch { PeriodKind.Day => "d MMM", PeriodKind.Week => "d MMM yy", _ => "MMM yyyy" }, CultureInfo.InvariantCulture);

    public static string Link(string page, SkuId id) => $"{page}?sku={Uri.EscapeDataString(id.Sku)}" + (id.Location.Length == 0 ? "" : $"&location={Uri.EscapeDataString(id.Location)}");

    public static string Supplier(string? name) => name is { Length: > 0 } ? name : "No supplier";

    public static string Name(Alert alert) => alert switch
    {
        Alert.Stockout => "Likely stock-out",
        Alert.DemandUp => "Demand up",
        Alert.DemandDown => "Demand down",
        Alert.NoSales => "No sales",
        _ => alert.ToString(),
    };

    public static string Why(Order order) => order.Alert switch
    {
        Alert.Stockout =>
            $"Short by {Units(Math.Round(order.Shortage(), order.Shortage() < 2 ? 1 : 0))} on average before a new order can arrive on {Day(order.Due)}, with {Units(order.OnHand)} on hand and {Units(order.InTransit)} in transit.",
        Alert.Overstock => $"{Units(order.OnHand + order.InTransit)} on hand and in transit, where {Units(order.LeadTimeDemand + order.Forecast)} would sell before the next delivery.",
        Alert.Overdue => order.Overdue is { } late ? $"{Units(late)} should have arrived by now." : $"{Units(order.GivenUp ?? 0)} never came, and were given up.",
        Alert.DemandUp => $"Sales have run well above the forecast; the latest were {Units(order.Sold)}.",
        Alert.DemandDown => $"Sales have run well below the forecast; the latest were {Units(order.Sold)}.",
        Alert.NoSales => $"Nothing has sold for a while, though the books show {Units(order.OnHand)}. Check the shelf.",
        _ => "",
    };

    /// <summary>A typed row has no line, and the options that messages name are fields here.</summary>
    public static string Problem(Problem problem)
    {
        string place = problem.Place is { Column: { } column, File: "items" or "overrides" } ? column.Replace('_', ' ') : problem.Place.ToString();
        string text = Option().Replace($"{place}: {problem.Cause}", option => $"“{char.ToUpperInvariant(option.Value[2])}{option.Value[3..].Replace('-', ' ')}”");
        return place == problem.Place.ToString() ? text : char.ToUpperInvariant(text[0]) + text[1..];
    }

    /// <summary>Null for nothing typed.</summary>
    public static double? Number(string? text, string label) => string.IsNullOrWhiteSpace(text) ? null
        : NumberText.Readings(text.Trim().TrimEnd('%')) is var (point, comma) && (point ?? comma) is { } value && Math.Abs(value) <= Limits.Magnitude ? value / (text.TrimEnd().EndsWith('%') ? 100 : 1)
        : throw new InputException(label, $"'{text}' is not a number.");

    public static int? Whole(string? text, string label) => Number(text, label) is not { } value ? null : value % 1 == 0 ? (int)value : throw new InputException(label, "it must be a whole number.");

    public static DateOnly? DateOf(string? text) => DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date) ? date : null;

    public static int Page(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int page) && page > 0 ? page : 1;

    [GeneratedRegex("(?<![^ ])--[a-z][a-z-]*")]
    private static partial Regex Option();
}
