using MiniExcelLibs;
using MiniExcelLibs.OpenXml;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>The rows of a sheet, read one at a time. A formula counts as the value that was saved with it.</summary>
internal sealed class SheetRows(string name, Stream stream, string sheet, SheetFormats formats) : IRowSource
{
    private const long MostCells = 200_000_000;

    private readonly Queue<FormatChange> comingChanges = new(formats.Codes);
    private readonly Dictionary<int, string?> paddingByColumn = [];
    private IEnumerator<dynamic>? rows;
    private object?[] cells = [];
    private long cellsRead;

    public int Line { get; private set; }

    public int Count => cells.Length;

    public string this[int column] =>
        cells[column] is DateTime time
            ? TypedCell.Text(InWorkbooksCalendar(time))
            : TypedCell.Text(cells[column], paddingByColumn.GetValueOrDefault(column));

    public double? NumberAt(int column) => cells[column] as double?;

    public bool Read() => SheetSource.Guarded(name, ReadRow);

    public void Dispose()
    {
        rows?.Dispose();
        stream.Dispose();
    }

    private bool ReadRow()
    {
        rows ??= OpenRows();
        if (!rows.MoveNext())
            return false;

        var row = (IDictionary<string, object?>)rows.Current;
        cells = [.. row.Values];
        Line++;
        ApplyFormatChanges();

        // The row itself counts as one, so that rows without cells reach the limit too.
        cellsRead += cells.Length + 1;
        if (cellsRead > MostCells)
        {
            throw new InputException(
                name,
                $"its used range has more than {MostCells:N0} cells. "
                    + "Delete the empty rows and columns, or save it as CSV."
            );
        }

        return true;
    }

    private IEnumerator<dynamic> OpenRows()
    {
        var configuration = new OpenXmlConfiguration
        {
            EnableSharedStringCache = false,
            EnableConvertByteArray = false,
        };
        return stream.Query(useHeaderRow: false, sheet, ExcelType.XLSX, configuration: configuration).GetEnumerator();
    }

    private void ApplyFormatChanges()
    {
        while (comingChanges.Count > 0 && comingChanges.Peek().Line <= Line)
        {
            FormatChange change = comingChanges.Dequeue();
            paddingByColumn[change.Column] = change.Format;
        }
    }

    private DateTime InWorkbooksCalendar(DateTime time) =>
        time.Year < DateTime.MaxValue.Year - Limits.YearsAhead ? time.AddDays(formats.DaysLate) : time;
}
