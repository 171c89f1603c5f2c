using System.Globalization;
using System.Text.RegularExpressions;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>Dates, names and causes as the pages word them.</summary>
internal static partial class Show
{
    /// <summary>Stands where there is no figure.</summary>
    public const string Missing = "–";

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

    public static string Days(DateOnly first, DateOnly last)
    {
        const string WithYear = "d MMM yyyy";
        if (first == last)
            return Date(first);

        string from = first.Year == last.Year ? Day(first) : Format(first, WithYear);
        return $"{from} to {Format(last, WithYear)}";
    }

    public static string NameOrCode(string? name, string code) => string.IsNullOrEmpty(name) ? code : name;

    /// <summary>A SKU by its name or code, with its location.</summary>
    public static string Product(string? name, SkuId id) => (id with { Sku = NameOrCode(name, id.Sku) }).ToString();

    public static string Product(Order order) => Product(order.Name, order.Id());

    public static string State(PurchaseState state) =>
        state switch
        {
            PurchaseState.Draft => "To approve",
            PurchaseState.PartReceived => "Part received",
            _ => state.ToString(),
        };

    /// <summary>The same for an order of the latest plan, which a replan makes anew until somebody stands behind it.</summary>
    public static string StateToday(PurchaseOrder order) => order.NeedsSending() ? "To send" : State(order.State);

    /// <summary>The SKUs of a filter, in words.</summary>
    public static string Scope(SkuFilter filter)
    {
        string?[] parts =
        [
            filter.Active switch
            {
                true => "active products",
                false => "inactive products",
                null => "all products",
            },
            filter.Search is null ? null : $"matching “{filter.Search}”",
            filter.Group is null ? null : $"in {filter.Group}",
            filter.Class is null ? null : $"of class {filter.Class}",
            filter.Supplier is null ? null : $"from {Supplier(filter.Supplier)}",
            filter.Location is null ? null : $"at {filter.Location}",
            filter.Dead ? "with dead stock" : null,
        ];
        return string.Join(' ', parts.OfType<string>());
    }

    /// <summary>A column of a table, as a form would label it.</summary>
    public static string Column(string name) =>
        name switch
        {
            "sku" => "Product code",
            "on_hand" => "Stock on hand",
            _ => Capitalized(name.Replace('_', ' ')),
        };

    public static string? AtLocation(SkuId id) => id.Location.Length == 0 ? null : "at " + id.Location;

    /// <summary>A node without keys cannot tell who did something, and names nobody.</summary>
    public static string Signed(string actor, DateTimeOffset time) =>
        actor == Caller.Local.Name ? Time(time) : $"{Time(time)} by {actor}";

    public static string? ForLocation(string location) => location.Length == 0 ? null : "for " + location;

    public static string Supplier(string? name) => string.IsNullOrEmpty(name) ? "No supplier" : name;

    /// <summary>A typed row has no line, and the options that messages name are fields here.</summary>
    public static string Problem(Problem problem)
    {
        string placeInFile = problem.Place.ToString();
        string place = placeInFile;
        if (
            problem.Place is
            { File: "items" or "overrides" or "suppliers" or "promotions" or "events", Column: { } column }
        )
        {
            place = column.Replace('_', ' ');
        }

        string text = WithFieldNames($"{place}: {problem.Cause}");
        return place == placeInFile ? text : Capitalized(text);
    }

    public static string WithFieldNames(string message) =>
        CommandOption().Replace(WithoutTerminalSteps(message), option => FieldLabel(option.Value));

    private static string WithoutTerminalSteps(string message) =>
        ColumnOption()
            .Replace(message.Replace("use --replan", "plan again"), option =>
                $"“{Column(option.Groups[1].Value)}” above its column"
            );

    private static string Format(DateOnly date, string format) => date.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>Turns <c>--lead-time</c> into “Lead time”.</summary>
    private static string FieldLabel(string option)
    {
        if (option == "--where")
            return "“Only rows where”";

        string words = option["--".Length..].Replace('-', ' ');
        return $"“{Capitalized(words)}”";
    }

    private static string Capitalized(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    [GeneratedRegex("(?<![^ ])--[a-z][a-z-]*")]
    private static partial Regex CommandOption();

    [GeneratedRegex("--column ([a-z_]+)=NAME")]
    private static partial Regex ColumnOption();
}
