using System.Text;
using ExcelDataReader;

namespace SkuGrid.Files;

/// <summary>One sheet of a workbook in Excel's format of 1997 to 2003.</summary>
internal sealed class OldSheetSource(InputFile file, string sheet, string table) : ITableSource
{
    public string Name => $"{file.Name}, sheet {sheet}";

    public string Table => table;

    public static List<string> SheetsOf(InputFile file) => SheetSource.Guarded(file.Name, () => ReadSheetNames(file));

    public IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn)
    {
        IRowSource OpenRows() => new Rows(Name, SheetSource.Guarded(Name, OpenSheet));

        int daysLate = SheetSource.Guarded(Name, CountsFrom1904) ? SheetFormats.DaysFrom1900To1904 : 0;
        return [new("an Excel 97 sheet", UsualMark: null, OpenRows, Escaped: false) { SerialDaysLate = daysLate }];
    }

    private static IExcelDataReader Open(InputFile file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return ExcelReaderFactory.CreateBinaryReader(file.Open());
    }

    private static List<string> ReadSheetNames(InputFile file)
    {
        using IExcelDataReader book = Open(file);
        List<string> names = [book.Name];
        while (book.NextResult())
            names.Add(book.Name);
        return names;
    }

    // The library applies this to formatted dates, and does not tell of it. So its record is sought in the file's head.
    private bool CountsFrom1904()
    {
        const int HeadLength = 8192;
        ReadOnlySpan<byte> dateModeIs1904 = [0x22, 0x00, 0x02, 0x00, 0x01, 0x00];

        using Stream stream = file.Open();
        byte[] head = new byte[HeadLength];
        int read = stream.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false);
        return head.AsSpan(0, read).IndexOf(dateModeIs1904) >= 0;
    }

    private IExcelDataReader OpenSheet()
    {
        IExcelDataReader book = Open(file);
        bool hasMore = true;
        while (hasMore && book.Name != sheet)
            hasMore = book.NextResult();
        return book;
    }

    private sealed class Rows(string name, IExcelDataReader sheet) : IRowSource
    {
        public int Line { get; private set; }

        public int Count => sheet.FieldCount;

        public string this[int column] => TypedCell.Text(sheet.GetValue(column), PaddingOf(column));

        public double? NumberAt(int column) => TypedCell.Number(sheet.GetValue(column));

        public bool Read()
        {
            Line++;
            return SheetSource.Guarded(name, sheet.Read);
        }

        public void Dispose() => sheet.Dispose();

        private string? PaddingOf(int column) =>
            sheet.GetValue(column) is double ? SheetFormats.FirstPadding([sheet.GetNumberFormatString(column)]) : null;
    }
}
