using System.Globalization;
using SkuGrid.Files;
using SkuGrid.Planning.Formats;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Web.Dashboard;

/// <summary>Reads numbers and dates as planners type them, in a form or in an address.</summary>
internal static class Typed
{
    private static readonly string[] TextColumns =
    [
        "sku",
        "location",
        "name",
        "supplier",
        "supplier_code",
        "group",
        "promotion",
        "date",
        "from",
        "to",
    ];

    /// <summary>
    /// A form's cells with a decimal point in each number. A shop that writes 1.234,56 means a thousand by 1.000.
    /// </summary>
    public static Dictionary<string, string> WithPoints(IReadOnlyDictionary<string, string> cells, ShopFormat shop)
    {
        string Cell(string column, string text) => TextColumns.Contains(column) ? text : WithPoint(text, shop);
        return cells.ToDictionary(cell => cell.Key, cell => Cell(cell.Key, cell.Value));
    }

    /// <summary>Takes a decimal point or comma, and a percent sign. Null for nothing typed.</summary>
    public static double? Number(string? text, string label)
    {
        if (string.IsNullOrWhiteSpace(text))
            return null;

        string trimmed = text.Trim();
        (double? withPoint, double? withComma) = NumberText.Readings(trimmed.TrimEnd('%'));
        double? reading = withPoint ?? withComma;
        if (reading is { } value && Math.Abs(value) <= Limits.Magnitude)
            return trimmed.EndsWith('%') ? value / 100 : value;

        throw new InputException(label, $"'{text}' is not a number.");
    }

    public static int? WholeNumber(string? text, string label)
    {
        if (Number(text, label) is not { } value)
            return null;
        if (!double.IsInteger(value))
            throw new InputException(label, "it must be a whole number.");

        return (int)value;
    }

    /// <summary>Null for anything but an ISO date.</summary>
    public static DateOnly? Date(string? text)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        bool isDate = DateOnly.TryParseExact(text, "yyyy-MM-dd", culture, DateTimeStyles.None, out DateOnly date);
        return isDate ? date : null;
    }

    /// <summary>The first page for anything but a number from 1.</summary>
    public static int PageNumber(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int page) && page > 0 ? page : 1;

    /// <summary>The same for one cell. Whatever is no number stays as it is.</summary>
    public static string WithPoint(string typed, ShopFormat shop)
    {
        if (!shop.Numbers.HasDecimalComma)
            return typed;

        string text = typed.Trim();
        string percentSign = text.EndsWith('%') ? "%" : "";
        (_, double? withComma) = NumberText.Readings(text.TrimEnd('%', ' '));
        return withComma is { } number ? FormattableString.Invariant($"{number:0.############}{percentSign}") : text;
    }
}
