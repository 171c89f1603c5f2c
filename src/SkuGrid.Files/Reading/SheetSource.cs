using System.Globalization;
using System.IO.Compression;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;
using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>One sheet of an Excel workbook, read a row at a time. A formula counts as the value that was saved with it.</summary>
internal sealed class SheetSource(InputFile file, string sheet, string table) : ITableSource
{
    private const long MostCells = 200_000_000;

    public string Name => $"{file.Name}, sheet {sheet}";

    public string Table => table;

    public static List<string> SheetsOf(InputFile file) => Guarded(file.Name, () =>
    {
        using Stream stream = file.Open();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.Unpacked(stream.Length))
                throw file.TooLarge(stream.Length);
        }

        stream.Position = 0;
        return stream.GetSheetNames();
    });

    public IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn)
    {
        SheetFormats formats = Guarded(Name, () => SheetFormats.Of(file.Open(), sheet));
        return [new("an Excel sheet", null, () => new Rows(Name, file.Open(), sheet, formats), Escaped: false)];
    }

    // The library has no exception of its own for a damaged workbook.
    private static T Guarded<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(name, "this is not an Excel workbook, or it is damaged or has a password. Save it again as .xlsx or CSV.");
        }
    }

    private sealed class Rows(string name, Stream stream, string sheet, SheetFormats formats) : IRowSource
    {
        private readonly Queue<FormatChange> changes = new(formats.Codes);
        private readonly Dictionary<int, string?> padding = [];
        private IEnumerator<dynamic>? rows;
        private object?[] cells = [];
        private long read;

        public int Line { get; private set; }

        public int Count => cells.Length;

        public string this[int column] => cells[column] switch
        {
            DateTime time => PeriodCalendar.Iso(DateOnly.FromDayNumber(Math.Min(DateOnly.FromDateTime(time).DayNumber + formats.DaysLate, DateOnly.MaxValue.DayNumber))),
            double number => number.ToString((double.IsInteger(number) ? padding.GetValueOrDefault(column) : null) ?? "0.###############", CultureInfo.InvariantCulture),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

        public double? NumberAt(int column) => cells[column] as double?;

        public bool Read() => Guarded(name, () =>
        {
            rows ??= stream.Query(useHeaderRow: false, sheet, ExcelType.XLSX, configuration: new OpenXmlConfiguration { EnableSharedStringCache = false, EnableConvertByteArray = false }).GetEnumerator();
            if (!rows.MoveNext())
                return false;
            (cells, Line) = ([.. ((IDictionary<string, object?>)rows.Current).Values], Line + 1);
            for (; changes.TryPeek(out FormatChange change) && change.Line <= Line; changes.Dequeue())
                padding[change.Column] = change.Format;
            return (read += cells.Length + 1) <= MostCells ? true : throw new InputException(name, $"its used range has more than {MostCells:N0} cells. Delete the empty rows and columns, or save it as CSV.");
        });

        public void Dispose()
        {
            rows?.Dispose();
            stream.Dispose();
        }
    }
}
