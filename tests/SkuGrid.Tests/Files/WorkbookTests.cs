using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;
using MiniExcelLibs;
using SkuGrid.Files;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SpreadCheetah;
using SpreadCheetah.Styling;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Files;

public sealed class WorkbookTests : IDisposable
{
    private static readonly FormattedCode[] FormattedCodes =
    [
        new("0000", 17, "0017"),
        new("General", 17, "17"),
        new("[$-409]00000;@", 17, "00017"),
        new("\"A\"00\\-000", 1234, "A01-234"),
        new("#,##0", 12345, "12345"),
        new("0", 8712345678906, "8712345678906"),
    ];

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Workbooks_and_packed_files_give_the_orders_of_clean_ones()
    {
        string clean = work.Generated(12, 30);
        string oneBook = work.Folder();
        string bookPerTable = work.Folder();
        string packed = work.Folder();

        // Written by another library than the one that writes our own workbooks.
        Dictionary<string, object> sheets = [];
        foreach (string path in Directory.GetFiles(clean))
        {
            string table = Path.GetFileNameWithoutExtension(path);
            List<Dictionary<string, object>> rows = [.. RowsInFile(path).Select(TypedCells)];
            sheets[table.Replace('_', ' ').ToUpperInvariant()] = rows;
            MiniExcel.SaveAs(Path.Combine(bookPerTable, table + ".xlsx"), rows);
            File.WriteAllBytes(
                Path.Combine(packed, Path.GetFileName(path) + ".gz"),
                Gzip.Pack(File.ReadAllBytes(path))
            );
        }

        string book = Path.Combine(oneBook, "My shop.xlsx");
        MiniExcel.SaveAs(book, sheets);
        File.WriteAllText(Path.Combine(oneBook, "~$My shop.xlsx"), "lock");

        string expected = await work.Plan(clean).Output();
        string[] inputs = [oneBook, book, bookPerTable, packed];
        foreach ((int i, string input) in inputs.Index())
            Assert.Equal(expected, await work.Plan(input, "--store", work.PathOf($"{i}.db")).Output());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_workbook_is_read_as_Excel_shows_it(bool from1904)
    {
        string path = Path.Combine(work.Folder(), "sales.xlsx");
        await WriteSalesOfFormattedCodes(path, serialDate: from1904 ? 44257 : 45719);
        SetDateSystem(path, from1904);

        SalesEntry sale = SalesEntry.OfSale(new(2025, 3, 3), 5);
        var read = Read(path).Sales.Select(sku => (sku.Key.Sku, sku.Value.Single()));
        Assert.Equal(FormattedCodes.Select(code => (code.Shown, sale)), read);
    }

    [Fact]
    public async Task A_date_that_is_a_bare_number_counts_from_1904_where_the_workbook_does()
    {
        string path = Path.Combine(work.Folder(), "sales.xlsx");
        await WriteSalesOfFormattedCodes(path, serialDate: 44257, dateFormat: "0");
        SetDateSystem(path, from1904: true);
        Assert.Equal([new(2025, 3, 3)], Read(path).SalesDates);
    }

    [Fact]
    public void The_sheets_of_one_table_are_joined_and_any_other_is_named()
    {
        List<Dictionary<string, object>> Month(int from, int until) =>
            [.. Rows(SalesHeader + SteadyShop.Rows("{0},A,{1}", from, until)).Select(TypedCells)];

        string path = Path.Combine(work.Folder(), "sales.xlsx");
        var rota = new[] { new { Who = "Jo", Shift = "early" } };
        MiniExcel.SaveAs(
            path,
            new Dictionary<string, object>
            {
                ["Mar"] = Month(0, 29),
                ["Apr"] = Month(29, SteadyShop.Days),
                ["Rota"] = rota,
            }
        );

        Input input = Read(path);
        Assert.Equal(SteadyShop.Total(), input.Sales.Single().Value.Sum(entry => entry.Sold));
        Assert.Contains("sheet Rota was not read", input.Warnings.Single());
    }

    // Written by xlwt and by pyarrow. Each has the codes 0017 and B, a time of day and a row without a code.
    [Theory]
    [InlineData("till.xls")]
    [InlineData("till-1904.xls")]
    [InlineData("till.parquet")]
    public void Old_workbooks_and_Parquet_files_are_read(string name)
    {
        string path = InRepository($"tests/SkuGrid.Tests/Files/Samples/{name}");
        Input input = Read(path);
        Assert.Equal(
            [SalesEntry.OfSale(new(2025, 3, 3), 5), SalesEntry.OfSale(new(2025, 3, 4), 1.1)],
            input.Sales[new("0017", "")]
        );
        Assert.Equal([SalesEntry.OfSale(new(2025, 3, 4), 2)], input.Sales[new("B", "")]);
        Assert.Equal(9 * 3600 + 1800, input.Lines[new("0017", "")][0].First.Seconds);

        string cutShort = work.FolderWith(name, File.ReadAllBytes(path)[..600]);
        Assert.Contains("damaged", Assert.Throws<InputException>(() => Read(cutShort)).Message);
    }

    [Theory]
    [InlineData("overrides.xlsx")]
    [InlineData("overrides.csv")]
    public void Our_own_orders_keep_codes_as_text_and_are_read_back(string name)
    {
        string[] codes = [.. RandomSalesFile.AwkwardCodes, "商品", "-5", "'x"];
        var date = new DateOnly(2025, 3, 3);
        Order OrderOf(string code, int index) =>
            new()
            {
                Date = date,
                Due = new(2025, 3, 4),
                Sku = code,
                Location = "",
                Policy = "fp3",
                Quantity = index + 0.125,
            };

        string folder = work.Folder();
        string path = Path.Combine(folder, name);
        OrdersFile.Write(path, codes.Select(OrderOf));

        var written = codes.Select((code, index) => (code, date, index + 0.125));
        var read = Read(folder).Overrides.Select(sku => (sku.Key.Sku, sku.Value[0].Date, sku.Value[0].Quantity.Value));
        Assert.Equal(written, read);
        if (name.EndsWith(".xlsx", StringComparison.Ordinal))
        {
            const string FormulaTag = "<f>";
            using ZipArchive archive = ZipFile.OpenRead(path);
            using var sheet = new StreamReader(archive.GetEntry("xl/worksheets/sheet1.xml").Open());
            Assert.DoesNotContain(FormulaTag, sheet.ReadToEnd());
        }
    }

    private static Dictionary<string, object> TypedCells(Dictionary<string, string> row) =>
        row.ToDictionary(cell => cell.Key, cell => Typed(cell.Key, cell.Value));

    private static object Typed(string column, string text)
    {
        if (double.TryParse(text, CultureInfo.InvariantCulture, out double number))
            return number;
        if (column is "date" or "due")
            return DateTime.Parse(text, CultureInfo.InvariantCulture);
        if (bool.TryParse(text, out bool flag))
            return flag;
        return text;
    }

    private static async Task WriteSalesOfFormattedCodes(string path, int serialDate, string dateFormat = "d-m-yyyy")
    {
        await using FileStream file = File.Create(path);
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(file, null, Cancellation);
        StyleId Style(string format) => book.AddStyle(new() { Format = NumberFormat.Custom(format) });

        await book.StartWorksheetAsync("Sheet1", null, Cancellation);
        await book.AddHeaderRowAsync(["date", "quantity", "sku"], null, Cancellation);
        foreach (FormattedCode code in FormattedCodes)
        {
            Cell[] cells =
            [
                new(serialDate, Style(dateFormat)),
                new(5, Style("00\\-0")),
                new(code.Value, Style(code.Format)),
            ];
            await book.AddRowAsync(cells, Cancellation);
        }

        await book.FinishAsync(Cancellation);
    }

    private static void SetDateSystem(string path, bool from1904)
    {
        using ZipArchive archive = ZipFile.Open(path, ZipArchiveMode.Update);
        using Stream entry = archive.GetEntry("xl/workbook.xml").Open();
        var settings = XElement.Load(entry);
        settings.AddFirst(new XElement(settings.Name.Namespace + "workbookPr", new XAttribute("date1904", from1904)));
        entry.SetLength(0);
        settings.Save(entry);
    }

    /// <summary>A code that a workbook stores as a number, and what Excel shows for it.</summary>
    private sealed record FormattedCode(string Format, double Value, string Shown);
}
