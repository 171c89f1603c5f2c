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

    // In characters.
    private const int LeastColumnWidth = 13;
    private const int RoomBesideHeader = 4;

    private const string EscapedUnderscore = "_x005F_";

    public static async Task WriteAsync(
        Stream stream,
        string name,
        string[] headers,
        IEnumerable<IEnumerable<object?>> rows
    )
    {
        var options = new SpreadCheetahOptions { DocumentProperties = null };
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream, options).ConfigureAwait(false);
        Styles styles = AddStyles(book);
        await StartSheetAsync(book, name, headers, styles).ConfigureAwait(false);

        int sheets = 1;
        int rowsInSheet = 0;
        foreach (IEnumerable<object?> row in rows)
        {
            if (rowsInSheet == RowsPerSheet)
            {
                sheets++;
                rowsInSheet = 0;
                string sheetName = FormattableString.Invariant($"{name} {sheets}");
                await StartSheetAsync(book, sheetName, headers, styles).ConfigureAwait(false);
            }

            Cell[] cells = [.. row.Select(value => CellOf(value, styles))];
            await book.AddRowAsync(cells).ConfigureAwait(false);
            rowsInSheet++;
        }

        await book.FinishAsync().ConfigureAwait(false);
    }

    private static Styles AddStyles(Spreadsheet book) =>
        new(
            Header: book.AddStyle(new() { Font = { Bold = true } }),
            Day: book.AddStyle(new() { Format = NumberFormat.Custom("yyyy-mm-dd") }),
            Moment: book.AddStyle(new() { Format = NumberFormat.Custom("yyyy-mm-dd hh:mm") }),
            Text: book.AddStyle(new() { Format = NumberFormat.Standard(StandardNumberFormat.Text) })
        );

    private static async Task StartSheetAsync(Spreadsheet book, string name, string[] headers, Styles styles)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        for (int i = 0; i < headers.Length; i++)
            options.Column(i + 1).Width = Math.Max(LeastColumnWidth, headers[i].Length + RoomBesideHeader);
        await book.StartWorksheetAsync(name, options).ConfigureAwait(false);
        await book.AddHeaderRowAsync(headers, styles.Header).ConfigureAwait(false);
    }

    private static Cell CellOf(object? value, Styles styles) =>
        value switch
        {
            DateOnly date => new Cell(date.ToDateTime(TimeOnly.MinValue), styles.Day),
            DateTimeOffset time => new Cell(time.UtcDateTime, styles.Moment),
            double number => new Cell(number),
            string { Length: > 0 } text => new Cell(CharacterCode().Replace(text, EscapedUnderscore), styles.Text),
            _ => default,
        };

    // Excel reads _x0041_ as the character with that code, unless its underscore is itself written so.
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex CharacterCode();

    private sealed record Styles(StyleId Header, StyleId Day, StyleId Moment, StyleId Text);
}
