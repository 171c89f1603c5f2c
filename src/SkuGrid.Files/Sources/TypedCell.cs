using System.Globalization;

namespace SkuGrid.Files;

/// <summary>The text of a value that a file holds with its type.</summary>
internal static class TypedCell
{
    private const string PlainNumber = "0.###############";

    // Spreadsheets keep a time of day as a time on their first day, which lies in one of these years.
    private const int LastYearOfBareTimes = 1904;

    /// <param name="value">The value.</param>
    /// <param name="padding">The format of a whole number that is shown with leading zeros.</param>
    public static string Text(object? value, string? padding = null) =>
        value switch
        {
            DateTime time => TextOfTime(time),
            DateTimeOffset time => TextOfTime(time.DateTime),
            DateOnly date => TextOfTime(date.ToDateTime(TimeOnly.MinValue)),
            TimeOnly time => time.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
            double.NaN or float.NaN => "",
            double number when double.IsInteger(number) => number.ToString(
                padding ?? PlainNumber,
                CultureInfo.InvariantCulture
            ),
            double number => number.ToString(PlainNumber, CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>Null unless the value is a number.</summary>
    public static double? Number(object? value) =>
        value switch
        {
            double.NaN or float.NaN => null,
            double number => number,

            // Going by its digits keeps 0.1 from becoming 0.10000000149.
            float number => double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            decimal or long or int or short => Convert.ToDouble(value, CultureInfo.InvariantCulture),
            _ => null,
        };

    private static string TextOfTime(DateTime time)
    {
        string format = time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
        bool isBareTime = time.Year <= LastYearOfBareTimes && time.TimeOfDay != TimeSpan.Zero;
        return time.ToString(isBareTime ? "HH:mm:ss" : format, CultureInfo.InvariantCulture);
    }
}
