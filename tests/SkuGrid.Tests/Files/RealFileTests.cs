using System.IO.Compression;
using System.Text;
using System.Text.Json;
using CsCheck;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Files;

public sealed class RealFileTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Tables_written_in_random_dialects_are_read_back()
    {
        Gen.Int.ForAll(400, AssertReadBack);

        void AssertReadBack(int seed)
        {
            var file = RandomSalesFile.Draw(new Random(seed));
            Input input = Read(work.FolderWith(file.Name, file.Bytes));
            var read = input.Sales.SelectMany(sku => sku.Value.Select(entry => (sku.Key.Sku, Entry: entry)));
            Assert.Equal(file.Rows.OrderBy(row => row.Entry.Date), read.OrderBy(row => row.Entry.Date));
        }
    }

    [Fact]
    public async Task A_lone_sales_file_with_its_own_headers_is_enough_and_till_rows_sent_twice_count_once()
    {
        static string TillRows(int day) => $"{day}.03.2025 09:10;A;2;x\n{day}.03.2025 17:45;A;3;y\n";
        string tillRows = string.Concat(Enumerable.Range(13, 14).Select(TillRows));
        string till = work.Folder(("sales.csv", "Dag;Artikel;Aantal;sku\n" + tillRows));
        string[] columns = ["--column", "date=Dag", "--column", "sku=Artikel", "--column", "quantity=aantal"];
        string[] options = [.. columns, "--lead-time", "2", "--holding-cost", "1", "--fill-rate", "95%"];
        string clean = work.Folder(
            ("items.csv", "sku,lead_time,holding_cost,fill_rate\nA,2,1,0.95\n"),
            SalesFile(SteadySales("A", "2025-03-13", quantity: 5, days: 14))
        );

        string expected = await work.Plan(clean, "--store", work.PathOf("clean.db")).Output();
        Assert.Equal(expected, await work.Plan(Path.Combine(till, "sales.csv"), options).Output());
        Assert.Equal(expected, await work.Plan(till, [.. options, "--replan"]).Output());

        Outcome missingColumn = await work.Plan(till, [.. options, "--column", "location=Winkel"]);
        Assert.Contains("--column", missingColumn.Errors);

        Outcome unknownSku = await work.Plan(work.Folder(SalesFile("2025-03-27,A,5\n2025-03-27,Z,1\n"))).Succeeded();
        Assert.Contains("left out 1 unknown SKU(s), such as 'Z'", unknownSku.Errors);
    }

    [Theory]
    [InlineData(
        "sku,2025-03-03,2025-03-04\nA,5,6\nGrand Total,7,8\n",
        0,
        "left out 1 unknown SKU(s), such as 'Grand Total'"
    )]
    [InlineData("sku,2025-03-03,2025-03-04\nA 1,5,\nA\u00A01,,6\n", 0, "Stray spaces or apostrophes were taken out")]
    [InlineData("sku,Nov 20,Nov 21,Nov 22\nA,5,6,7\n", 2, "years apart")]
    [InlineData(
        "date,sku,quantity\n2025-03-03,A,5\n2025-03-04,A,5\n2025-03-04,B,5\n2025-04-04,C,5\n",
        2,
        "jump from 2025-03-04 to 2025-04-04"
    )]
    [InlineData("date,sku,quantity\n2025-03-03,A,5\n2025-03-04,A,5\n2025-04-04,A,5\n", 0, "100%")]
    public async Task A_lone_sales_file_is_not_taken_at_its_word_where_that_makes_no_sense(
        string sales,
        int exitCode,
        string message
    )
    {
        string folder = work.Folder(("sales.csv", sales));
        Outcome plan = await work.Plan(folder, "--lead-time", "2", "--holding-cost", "1", "--lost-sale-cost", "9");
        Assert.Equal(exitCode, plan.ExitCode);
        Assert.Contains(message, plan.Errors);
    }

    [Fact]
    public async Task Days_that_begin_in_mid_week_or_with_a_mistyped_year_give_the_orders_of_the_whole_weeks()
    {
        Task<string> WeeklyOrders(string first, int days, string store, string strayRow = "")
        {
            string folder = work.Folder(
                ("items.csv", "sku,lead_time,holding_cost,lost_sale_cost\nA,1,1,9\n"),
                SalesFile(strayRow + SteadySales("A", first, quantity: 100, days))
            );
            return work.Plan(folder, "--period", "week", "--replan", "--store", work.PathOf(store)).Output();
        }

        string fromMonday = await WeeklyOrders("2025-03-03", 28, "whole.db");
        string fromSunday = await WeeklyOrders("2025-03-02", 29, "part.db");
        string fromSundayAgain = await WeeklyOrders("2025-03-02", 29, "part.db");
        Assert.Equal([fromMonday, fromMonday], [fromSunday, fromSundayAgain]);
        Assert.Equal(fromMonday, await WeeklyOrders("2025-03-03", 28, "stray.db", strayRow: "2024-03-10,A,100\n"));
    }

    [Fact]
    public async Task Check_says_how_files_were_read_and_lists_their_problems_and_writes_nothing()
    {
        const string FaultySales = """
            Week 12
            Product;Day;Qty;Till
            A;17/03/2025;1,5;x
            A;18/03/2025;Infinity;x
            A;19/03/2204;2;x

            """;
        string folder = work.Folder(
            ("Sales.csv", FaultySales),
            ("items.csv", "sku,lead_time,holding_cost,lost_sale_cost\nA,-1,1,9\n"),
            ("notes.csv", "")
        );

        Outcome check = await Run("check", folder, "--json");
        Assert.Equal(2, check.ExitCode);
        JsonElement report = JsonElement.Parse(check.Output);
        JsonElement sales = report.Array("tables")[0];
        Assert.Equal("utf-8 text with semicolons, dates day-first, decimal comma", sales.Text("format"));
        Assert.Equal(2, sales.Integer("headerLine"));
        Assert.Equal(3, sales.Integer("rows"));

        var places = report
            .Array("problems")
            .Select(each => (each.Text("file"), each.Integer("line"), each.Text("column")));
        Assert.Equal([("Sales.csv", 4, "Qty"), ("Sales.csv", 5, "Day"), ("items.csv", 2, "lead_time")], places);
        Assert.Equal(3, Directory.GetFiles(work.Root, "*", SearchOption.AllDirectories).Length);
        Assert.Contains("would plan the day of 2025-12-01", await Run("check", work.Generated(3, 10)).Output());
    }

    [Fact]
    public void Files_beyond_the_limits_or_damaged_are_refused()
    {
        string Refusal(string name, byte[] bytes)
        {
            string folder = work.FolderWith(name, bytes);
            return Assert.Throws<InputException>(() => Read(folder)).Message;
        }

        string rows = string.Concat(Enumerable.Range(0, 50_000).Select(i => $"{i},1\n"));
        byte[] table = Encoding.UTF8.GetBytes("sku,on_hand\n" + rows);
        byte[] longCell = Encoding.UTF8.GetBytes("sku,on_hand\n" + new string('a', 2_000_000));
        byte[] wideHeader = Encoding.UTF8.GetBytes("sku,on_hand" + new string(',', 20_000));
        byte[] emptyLines = new byte[300 << 20];
        Array.Fill(emptyLines, (byte)'\n');

        Assert.Contains("cut short", Refusal("stock.csv.gz", Gzip.Pack(table)[..40_000]));
        Assert.Contains("unpacks to more than 256 MB", Refusal("stock.csv.gz", Gzip.Pack(emptyLines)));
        Assert.Contains("not an Excel workbook", Refusal("stock.xlsx", table));
        Assert.Contains("longer than 1,000,000", Refusal("stock.csv", longCell));
        Assert.Contains("more than 20,000 columns", Refusal("stock.csv", wideHeader));
        Assert.Contains("unpacks to more than", Refusal("stock.xlsx", Zipped("xl/sharedStrings.xml", emptyLines)));
    }

    private static byte[] Zipped(string name, byte[] content)
    {
        var zipped = new MemoryStream();
        using (var archive = new ZipArchive(zipped, ZipArchiveMode.Create))
        using (Stream entry = archive.CreateEntry(name).Open())
            entry.Write(content);
        return zipped.ToArray();
    }
}
