using System.Globalization;
using SkuGrid.Files;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Web.Dashboard;

/// <summary>Reads numbers and dates as planners type them, in a form or in an address.</summary>
internal static class Typed
{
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
}
