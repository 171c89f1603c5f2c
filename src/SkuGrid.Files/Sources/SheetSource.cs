using System.IO.Compression;
using MiniExcelLibs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>One sheet of an Excel workbook.</summary>
internal sealed class SheetSource(InputFile file, string sheet, string table) : ITableSource
{
    public string Name => $"{file.Name}, sheet {sheet}";

    public string Table => table;

    public static List<string> SheetsOf(InputFile file) => Guarded(file.Name, () => ReadSheetNames(file));

    /// <summary>
    /// Refuses the workbook on any failure, since the library has no exception of its own for a damaged one.
    /// </summary>
    public static T Guarded<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                name,
                "this is not an Excel workbook, or it is damaged or has a password. Save it again as .xlsx or CSV."
            );
        }
    }

    public IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn)
    {
        SheetFormats formats = Guarded(Name, () => SheetFormats.Of(file.Open(), sheet));
        IRowSource OpenRows() => new SheetRows(Name, file.Open(), sheet, formats);

        return [new("an Excel sheet", UsualMark: null, OpenRows, Escaped: false) { SerialDaysLate = formats.DaysLate }];
    }

    private static List<string> ReadSheetNames(InputFile file)
    {
        using Stream stream = file.Open();
        if (UnpackedBytes(stream) > Limits.Unpacked(stream.Length))
            throw file.TooLarge(stream.Length);
        stream.Position = 0;
        return stream.GetSheetNames();
    }

    private static double UnpackedBytes(Stream workbook)
    {
        using var archive = new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true);
        return archive.Entries.Sum(entry => (double)entry.Length);
    }
}
