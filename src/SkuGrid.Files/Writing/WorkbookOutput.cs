using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace SkuGrid.Files;

/// <summary>Writes a table as an Excel workbook. Text goes into text cells, which are never run as formulas.</summary>
internal static partial class WorkbookOutput
{
    // Excel's rows, less the header. A longer table goes on in further sheets.
    private const int RowsPerSheet = 1_048_575;

    public static async Task WriteAsync(Stream stream, string name, string[] headers, IEnumerable<IEnumerable<object?>> rows)
    {
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream, new SpreadCheetahOptions { DocumentProperties = null }).ConfigureAwait(false);
        StyleId bold = book.AddStyle(new() { Font = { Bold = true } }), day = book.AddStyle(new() { Format = NumberFormat.Custom("yyyy-mm-dd") });
        StyleId moment = book.AddStyle(new() { Format = NumberFormat.Custom("yyyy-mm-dd hh:mm") }), plain = book.AddStyle(new() { Format = NumberFormat.Standard(StandardNumberFormat.Text) });
        int count = 0;
        await StartSheetAsync().ConfigureAwait(false);
        foreach (IEnumerable<object?> row in rows)
        {
            if (count > 0 && count % RowsPerSheet == 0)
                await StartSheetAsync().ConfigureAwait(false);
            count++;
            await book.AddRowAsync(row.Select(cell => cell switch
            {
                DateOnly date => new Cell(date.ToDateTime(default), day),
                DateTimeOffset time => new Cell(time.UtcDateTime, moment),
                double number => new Cell(number),
                string { Length: > 0 } text => new Cell(CharacterCode().Replace(text, "_x005F_"), plain),
                _ => default,
            }).ToArray()).ConfigureAwait(false);
        }

        await book.FinishAsync().ConfigureAwait(false);

        async Task StartSheetAsync()
        {
            var options = new WorksheetOptions { FrozenRows = 1 };
            for (int i = 0; i < headers.Length; i++)
                options.Column(i + 1).Width = Math.Max(13, headers[i].Length + 4);
            await book.StartWorksheetAsync(count == 0 ? name : FormattableString.Invariant($"{name} {count / RowsPerSheet + 1}"), options).ConfigureAwait(false);
            await book.AddHeaderRowAsync(headers, bold).ConfigureAwait(false);
        }
    }

    // Excel reads _x0041_ as the character with that code, unless its underscore is itself written so.
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex CharacterCode();
}
