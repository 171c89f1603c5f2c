using System.Buffers;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using SkuGrid.Planning.Time;

namespace SkuGrid.Files;

/// <summary>Writes rows of dates, numbers and text the same way in every locale.</summary>
internal sealed class CsvOutput(TextWriter writer, bool leaveOpen = true) : IDisposable
{
    // Semicolons and tabs too, since some spreadsheets split on them and could start a formula there.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly CsvWriter csv = new(writer, Configuration(), leaveOpen);

    public void Row(params IEnumerable<object?> cells)
    {
        foreach (object? cell in cells)
            csv.WriteField(TextOf(cell));
        csv.NextRecord();
    }

    public void Dispose() => csv.Dispose();

    private static CsvConfiguration Configuration() =>
        new(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(NeedQuotes),
        };

    private static string? TextOf(object? cell) =>
        cell switch
        {
            DateOnly date => PeriodCalendar.Iso(date),
            DateTimeOffset time => time.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture),
            double number => number.ToString("0.######", CultureInfo.InvariantCulture),
            bool flag => flag ? "true" : "false",
            string text => SpreadsheetText.Escape(text),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
        };
}
