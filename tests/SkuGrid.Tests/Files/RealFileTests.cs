using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using CsCheck;
using MiniExcelLibs;
using SkuGrid.Files;
using SkuGrid.Planning;
using SpreadCheetah;
using SpreadCheetah.Styling;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Files;

public sealed class RealFileTests : IDisposable
{
    private static readonly string[] Codes = ["0017", "17", "abc", "ABC", "1E5", "a/b c", "=1+1", "Café", "12\" pizza, hot", "a;b", "two\nlines", "_x0041_"];

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Tables_written_in_random_dialects_are_read_back() => Gen.Int.ForAll(400, seed =>
    {
        var random = new Random(seed);
        T Pick<T>(params T[] values) => values[random.Next(values.Length)];
        (string delimiter, string newline, bool comma, bool grouped) = (Pick(",", ";", "\t", "|"), Pick("\n", "\r\n", "\r"), Pick(true, false), Pick(true, false));
        string format = Pick("yyyy-MM-dd", "dd/MM/yyyy", "M/d/yyyy", "d.M.yy", "d MMM yyyy", "MMMM d, yyyy", "yyyy-MM-ddTHH:mm:ss", "dd/MM/yyyy HH:mm", "serial", "week");
        string[] flags = Pick("true false", "YES NO", "1 0").Split(' ');
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = comma ? "," : ".", NumberGroupSeparator = Pick(comma ? "." : ",", " ", "'") };
        string Date(DateOnly date) => format switch
        {
            "serial" => (date.DayNumber - new DateOnly(1899, 12, 30).DayNumber).ToString(CultureInfo.InvariantCulture),
            "week" => $"{ISOWeek.GetYear(date)}-W{ISOWeek.GetWeekOfYear(date):00}-{((int)date.DayOfWeek + 6) % 7 + 1}",
            _ => date.ToDateTime(new(random.Next(24), 30)).ToString(format, CultureInfo.InvariantCulture),
        };

        // The last row shows which of day and month comes first, and which mark is decimal.
        (string Sku, SalesEntry Entry)[] rows =
        [
            .. Enumerable.Range(0, random.Next(30)).Select(i => (Pick(Codes), SalesEntry.OfSale(new DateOnly(2023, 12, 20).AddDays(i), random.Next(-2, 3_000_000) / Pick(1.0, 8, 1000), Pick(true, false)))),
            ("17", SalesEntry.OfSale(new(2024, 3, 25), 0.5, true)),
        ];
        int[] order = [0, 1, 2, 3, 4];
        random.Shuffle(order);
        bool quoteAll = Pick(true, false, false);
        string Line(params string[] cells) =>
            string.Join(delimiter, order.Select(i => quoteAll || cells[i].IndexOfAny([delimiter[0], '"', '\n']) >= 0 ? $"\"{cells[i].Replace("\"", "\"\"")}\"" : cells[i])) + newline + Pick("", "", "", newline);
        string text = Pick("", "Sales report" + newline) + Line(Pick("sku", "Product", " ITEM "), Pick("date", "Sales Date"), Pick("quantity", "Qty"), Pick("in_stock", "In Stock"), "note")
            + string.Concat(rows.Select(row => Line(
                row.Sku, Date(row.Entry.Date), (row.Entry.Sold - row.Entry.Returned).ToString(grouped ? "#,0.###" : "0.###", numbers), flags[row.Entry.InStock == true ? 0 : 1], Pick("", "x\ny"))))
            + Pick("", Line("Total", "", "1", "", ""));

        (Encoding encoding, string folder, string name) = (TextEncoding.Named(Pick("utf-8", "utf-16", "utf-16BE", "windows-1252")), work.Folder(), Pick("sales.csv", "Sales.TXT", "SALES.csv.gz"));
        byte[] bytes = [.. encoding is UnicodeEncoding || Pick(true, false) ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
        File.WriteAllBytes(Path.Combine(folder, name), name.EndsWith(".gz", StringComparison.Ordinal) ? Packed(bytes) : bytes);
        Assert.Equal(rows.OrderBy(row => row.Entry.Date), Read(folder).Sales.SelectMany(sku => sku.Value.Select(entry => (sku.Key.Sku, entry))).OrderBy(row => row.entry.Date));
    });

    [Fact]
    public async Task Workbooks_and_packed_files_give_the_orders_of_clean_ones()
    {
        string clean = work.Generated(12, 30), book = work.Folder(), singles = work.Folder(), packed = work.Folder();
        Dictionary<string, object> sheets = [];
        foreach (string path in Directory.GetFiles(clean))
        {
            // Written by another library than the one that writes our own workbooks.
            List<Dictionary<string, object>> rows = [.. Rows(File.ReadAllText(path)).Select(row => row.ToDictionary(cell => cell.Key, cell =>
                double.TryParse(cell.Value, CultureInfo.InvariantCulture, out double number) ? number : cell.Key is "date" or "due" ? DateTime.Parse(cell.Value, CultureInfo.InvariantCulture) : bool.TryParse(cell.Value, out bool flag) ? flag : (object)cell.Value))];
            sheets[Path.GetFileNameWithoutExtension(path).Replace('_', ' ').ToUpperInvariant()] = rows;
            MiniExcel.SaveAs(Path.Combine(singles, Path.ChangeExtension(Path.GetFileName(path), ".xlsx")), rows);
            File.WriteAllBytes(Path.Combine(packed, Path.GetFileName(path) + ".gz"), Packed(File.ReadAllBytes(path)));
        }

        MiniExcel.SaveAs(Path.Combine(book, "My shop.xlsx"), sheets);
        File.WriteAllText(Path.Combine(book, "~$My shop.xlsx"), "lock");
        string expected = (await work.Plan(clean)).Succeeded().Output;
        foreach ((int i, string input) in new[] { book, Path.Combine(book, "My shop.xlsx"), singles, packed }.Index())
            Assert.Equal(expected, (await work.Plan(input, "--store", work.PathOf($"{i}.db"))).Succeeded().Output);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_workbook_is_read_as_Excel_shows_it(bool from1904)
    {
        (string Format, double Code, string Shown)[] rows = [("0000", 17, "0017"), ("General", 17, "17"), ("[$-409]00000;@", 17, "00017"), ("\"A\"00\\-000", 1234, "A01-234"), ("#,##0", 12345, "12345"), ("0", 8712345678906, "8712345678906")];
        string path = Path.Combine(work.Folder(), "sales.xlsx");
        await using (FileStream file = File.Create(path))
        await using (Spreadsheet book = await Spreadsheet.CreateNewAsync(file, null, Cancellation))
        {
            StyleId Style(string format) => book.AddStyle(new() { Format = NumberFormat.Custom(format) });
            await book.StartWorksheetAsync("Sheet1", null, Cancellation);
            await book.AddHeaderRowAsync(["date", "quantity", "sku"], null, Cancellation);
            foreach ((string format, double code, _) in rows)
                await book.AddRowAsync(new Cell[] { new(from1904 ? 44257 : 45719, Style("d-m-yyyy")), new(5, Style("00\\-0")), new(code, Style(format)) }, Cancellation);
            await book.FinishAsync(Cancellation);
        }

        using (ZipArchive archive = ZipFile.Open(path, ZipArchiveMode.Update))
        using (Stream entry = archive.GetEntry("xl/workbook.xml").Open())
        {
            var settings = XElement.Load(entry);
            settings.AddFirst(new XElement(settings.Name.Namespace + "workbookPr", new XAttribute("date1904", from1904)));
            entry.SetLength(0);
            settings.Save(entry);
        }

        Assert.Equal(rows.Select(row => (row.Shown, SalesEntry.OfSale(new(2025, 3, 3), 5))), Read(path).Sales.Select(sku => (sku.Key.Sku, sku.Value.Single())));
    }

    [Theory]
    [InlineData("overrides.xlsx")]
    [InlineData("overrides.csv")]
    public void Our_own_orders_keep_codes_as_text_and_are_read_back(string name)
    {
        string[] codes = [.. Codes, "商品", "-5", "'x"];
        string path = Path.Combine(work.Folder(), name);
        OrdersFile.Write(path, codes.Select((code, i) => new Order { Date = new(2025, 3, 3), Due = new(2025, 3, 4), Sku = code, Location = "", Policy = "fp3", Quantity = i + 0.125 }));
        Assert.Equal(codes.Select((code, i) => (code, new DateOnly(2025, 3, 3), i + 0.125)), Read(Path.GetDirectoryName(path)).Overrides.Select(sku => (sku.Key.Sku, sku.Value[0].Date, sku.Value[0].Quantity.Value)));
        if (name.EndsWith(".xlsx", StringComparison.Ordinal))
        {
            using ZipArchive archive = ZipFile.OpenRead(path);
            Assert.DoesNotContain("<f>", new StreamReader(archive.GetEntry("xl/worksheets/sheet1.xml").Open()).ReadToEnd());
        }
    }

    [Fact]
    public async Task A_lone_sales_file_with_its_own_headers_is_enough_and_till_rows_sent_twice_count_once()
    {
        string till = work.Folder(("sales.csv", "Dag;Artikel;Aantal;sku\n" + string.Concat(Enumerable.Range(13, 14).Select(day => $"{day}.03.2025 09:10;A;2;x\n{day}.03.2025 17:45;A;3;y\n"))));
        string[] options = ["--column", "date=Dag", "--column", "sku=Artikel", "--column", "quantity=aantal", "--lead-time", "2", "--holding-cost", "1", "--fill-rate", "95%"];
        string clean = work.Folder(("items.csv", "sku,lead_time,holding_cost,fill_rate\nA,2,1,0.95\n"), ("sales.csv", "date,sku,quantity\n" + Sales("A", "2025-03-13", [.. Enumerable.Repeat(5.0, 14)])));
        string expected = (await work.Plan(clean, "--store", work.PathOf("clean.db"))).Succeeded().Output;
        Assert.Equal(expected, (await work.Plan(Path.Combine(till, "sales.csv"), options)).Succeeded().Output);
        Assert.Equal(expected, (await work.Plan(till, [.. options, "--replan"])).Succeeded().Output);
        Assert.Contains("--column", (await work.Plan(till, [.. options, "--column", "location=Winkel"])).Errors);
        Assert.Contains("left out 1 unknown SKU(s), such as 'Z'", (await work.Plan(work.Folder(("sales.csv", "date,sku,quantity\n2025-03-27,A,5\n2025-03-27,Z,1\n")))).Succeeded().Errors);
    }

    [Theory]
    [InlineData("sku,2025-03-03,2025-03-04\nA,5,6\nGrand Total,5,6\n", 0, "left out 1 unknown SKU(s), such as 'Grand Total'")]
    [InlineData("sku,2025-03-03,2025-03-04\nA 1,5,\nA\u00A01,,6\n", 0, "differs only in the kind of space")]
    [InlineData("sku,Nov 20,Nov 21,Nov 22\nA,5,6,7\n", 2, "years apart")]
    [InlineData("date,sku,quantity\n2025-03-03,A,5\n2025-03-04,A,5\n2025-03-04,B,5\n2025-04-04,C,5\n", 2, "jump from 2025-03-04 to 2025-04-04")]
    [InlineData("date,sku,quantity\n2025-03-03,A,5\n2025-03-04,A,5\n2025-04-04,A,5\n", 0, "100%")]
    public async Task A_lone_sales_file_is_not_taken_at_its_word_where_that_makes_no_sense(string sales, int exitCode, string message)
    {
        Outcome plan = await work.Plan(work.Folder(("sales.csv", sales)), "--lead-time", "2", "--holding-cost", "1", "--lost-sale-cost", "9");
        Assert.Equal(exitCode, plan.ExitCode);
        Assert.Contains(message, plan.Errors);
    }

    [Fact]
    public async Task Days_that_begin_in_mid_week_or_with_a_mistyped_year_give_the_orders_of_the_whole_weeks()
    {
        async Task<string> From(string first, int days, string store, string stray = "") => (await work.Plan(
            work.Folder(("items.csv", "sku,lead_time,holding_cost,lost_sale_cost\nA,1,1,9\n"), ("sales.csv", "date,sku,quantity\n" + stray + Sales("A", first, [.. Enumerable.Repeat(100.0, days)]))),
            "--period", "week", "--replan", "--store", work.PathOf(store))).Succeeded().Output;
        string whole = await From("2025-03-03", 28, "whole.db");
        Assert.Equal([whole, whole], [await From("2025-03-02", 29, "part.db"), await From("2025-03-02", 29, "part.db")]);
        Assert.Equal(whole, await From("2025-03-03", 28, "stray.db", "2024-03-10,A,100\n"));
    }

    [Fact]
    public async Task Check_says_how_files_were_read_and_lists_their_problems_and_writes_nothing()
    {
        string folder = work.Folder(
            ("Sales.csv", "Week 12\nProduct;Day;Qty;Till\nA;17/03/2025;1,5;x\nA;18/03/2025;Infinity;x\nA;19/03/2204;2;x\n"), ("items.csv", "sku,lead_time,holding_cost,lost_sale_cost\nA,-1,1,9\n"), ("notes.csv", ""));
        Outcome check = await Run("check", folder, "--json");
        JsonElement report = JsonElement.Parse(check.Output), sales = report.GetProperty("tables")[0];
        Assert.Equal((2, "utf-8 text with semicolons, dates day-first, decimal comma", 2, 3), (check.ExitCode, sales.GetProperty("format").GetString(), sales.GetProperty("headerLine").GetInt32(), sales.GetProperty("rows").GetInt32()));
        Assert.Equal(
            [("Sales.csv", 4, "Qty"), ("Sales.csv", 5, "Day"), ("items.csv", 2, "lead_time")],
            report.GetProperty("problems").EnumerateArray().Select(each => (each.GetProperty("file").GetString(), each.GetProperty("line").GetInt32(), each.GetProperty("column").GetString())));
        Assert.Equal(3, Directory.GetFiles(work.Root, "*", SearchOption.AllDirectories).Length);
        Assert.Contains("would plan the day of 2025-12-01", (await Run("check", work.Generated(3, 10))).Succeeded().Output);
    }

    [Fact]
    public void Files_beyond_the_limits_or_damaged_are_refused()
    {
        string Refusal(string name, byte[] bytes)
        {
            string folder = work.Folder();
            File.WriteAllBytes(Path.Combine(folder, name), bytes);
            return Assert.Throws<InputException>(() => Read(folder)).Message;
        }

        byte[] table = Encoding.UTF8.GetBytes("sku,on_hand\n" + string.Concat(Enumerable.Range(0, 50_000).Select(i => $"{i},1\n"))), lines = new byte[300 << 20];
        Array.Fill(lines, (byte)'\n');
        Assert.Contains("cut short", Refusal("stock.csv.gz", Packed(table)[..40_000]));
        Assert.Contains("unpacks to more than 256 MB", Refusal("stock.csv.gz", Packed(lines)));
        Assert.Contains("not an Excel workbook", Refusal("stock.xlsx", table));
        Assert.Contains("longer than 1,000,000", Refusal("stock.csv", Encoding.UTF8.GetBytes("sku,on_hand\n" + new string('a', 2_000_000))));
        Assert.Contains("more than 20,000 columns", Refusal("stock.csv", Encoding.UTF8.GetBytes("sku,on_hand" + new string(',', 20_000))));

        var bomb = new MemoryStream();
        using (var archive = new ZipArchive(bomb, ZipArchiveMode.Create))
        using (Stream entry = archive.CreateEntry("xl/sharedStrings.xml").Open())
            entry.Write(lines);
        Assert.Contains("unpacks to more than", Refusal("stock.xlsx", bomb.ToArray()));
    }

    private static byte[] Packed(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
