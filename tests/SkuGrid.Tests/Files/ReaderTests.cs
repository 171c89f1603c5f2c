using System.Text;
using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Files;

public sealed class ReaderTests : IDisposable
{
    private static readonly SalesEntry[] Expected =
    [
        SalesEntry.OfSale(new(2024, 1, 5), 3),
        SalesEntry.OfSale(new(2024, 1, 13), 1250.5),
    ];

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("date,sku,quantity\n2024-01-05,Café,3\n2024-01-13,Café,1250.5")]
    [InlineData("Qty; ITEM ;Sales Date;note\r\n3;Café;05.01.2024;x\r\n1.250,5;Café;13.01.2024;\"a\r\nb\"\r\n")]
    [InlineData(
        "Sales, January\r\rdate\tproduct\tunits\r"
            + "1/5/2024\tCafé\t3\r\t\t\r1/13/2024\tCafé\t1,250.50\rTotal\t\t1,253.50\r"
    )]
    [InlineData(
        "date,sku,quantity\n05/01/2024 23:59,Café,1\n05/01/2024 08:00,Café,2\n"
            + "13/01/2024 1:00 PM,Café,\"1 250,5\"\n"
    )]
    [InlineData("date,sku,quantity\n45296,Café,3\n\"January 13, 2024\",Café,1250.5\n")]
    [InlineData("date,sku,quantity\n2024-W01-5,Café,3\n2024-01-13T23:30:00-08:00,Café,1250.5\n")]
    [InlineData(
        "date,sku,quantity\n2024-01-05,Café,3\n2024-01-05 Total,,3\n"
            + "2024-01-13,Café,1250.5\n,Café Total,1253.5\n,,1253.5\n"
    )]
    [InlineData("Product,2024-01-05,13-Jan-24,Total\nCafé,3.0,1250.5,1253.5\n")]
    public void Dialects_give_the_same_sales(string text)
    {
        Input input = Read(work.Folder(("SALES.CSV", text)));
        Assert.Equal(Expected, input.Sales.Single(sku => sku.Key.Sku == "Café").Value);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("windows-1252", false)]
    public void Encodings_give_the_same_codes(string name, bool mark)
    {
        Encoding encoding = TextEncoding.Named(name);
        byte[] byteOrderMark = mark ? encoding.GetPreamble() : [];
        string folder = work.FolderWith(
            "stock.csv",
            [.. byteOrderMark, .. encoding.GetBytes("sku,on_hand\nCafé €,3\n")]
        );
        Assert.Equal("Café €", Read(folder).Counts.Keys.Single().Sku);
    }

    // Long enough for several batches, on the threads that split and sum them.
    [Fact]
    public void A_long_file_in_random_order_sums_to_its_days_and_names_the_line_of_a_fault()
    {
        var random = new Random(3);
        string[] codes = ["A", "0017", "sixteen-letters-", "sixteen-letters-1", "sixteen-letters-2", "牛乳"];
        var lines = Enumerable
            .Range(0, 60_000)
            .Select(_ =>
                (Day: random.Next(90), Sku: codes[random.Next(6)], Shop: random.Next(3), Units: random.Next(1, 5))
            )
            .ToArray();
        string text =
            "date,sku,store,qty\n"
            + string.Concat(lines.Select(line => $"{SteadyShop.Iso(line.Day)},{line.Sku},{line.Shop},{line.Units}\n"));

        var expected = lines
            .GroupBy(line => $"{line.Sku} at {line.Shop} {line.Day}")
            .ToDictionary(day => day.Key, day => (double)day.Sum(line => line.Units));
        var read = Read(work.Folder(("sales.csv", text)))
            .Sales.SelectMany(
                sku => sku.Value,
                (sku, entry) => ($"{sku.Key} {entry.Date.DayNumber - SteadyShop.First.DayNumber}", entry.Sold)
            );
        Assert.Equal(expected, read.ToDictionary());

        string broken = work.Folder(("sales.csv", text + "2025-03-03,\"A,0,1\n2025-03-03,A,0,1\n"));
        Assert.StartsWith("sales.csv, line 60002: a quote", Assert.Throws<InputException>(() => Read(broken)).Message);
    }

    [Fact]
    public void A_stray_byte_in_utf8_is_refused_with_its_line()
    {
        string folder = work.FolderWith("stock.csv", [.. "sku,on_hand\nCafé,3\nCr"u8, 0xE8, .. "me,4\n"u8]);
        Assert.StartsWith("stock.csv, line 3:", Assert.Throws<InputException>(() => Read(folder)).Message);
    }

    [Theory]
    [InlineData("sales", "date,sku,quantity\n01/02/2024,A,1\n", "line 2, column date", "--date-order")]
    [InlineData("sales", "date;sku;quantity\n2024-01-02;A;1.234\n", "line 2, column quantity", "--decimal")]
    [InlineData("sales", "date,sku,quantity\n2024-01-02,A,NaN\n", "line 2, column quantity", "not a number")]
    [InlineData("sales", "date,sku,quantity\n2024-01-02,A,1e999\n", "line 2, column quantity", "limit")]
    [InlineData("sales", "date,sku,quantity\n\n2204-01-02,A,1\n", "line 3, column date", "ahead")]
    [InlineData("sales", "date,sku,quantity\n25-11-30,A,1\n", "line 2, column date", "would lie in 2030")]
    [InlineData("stock", "sku,on_hand\n,1\n,2\n", "line 1, column sku", "no row has a SKU")]
    [InlineData("stock", "sku,on_hand\nA,1\nA,2\n", "line 3, column sku", "counted twice")]
    [InlineData("overrides", "sku,quantity,date\nA,1,2024-01-02\n,2,2024-01-02\n", "line 3, column sku", "empty")]
    [InlineData("items", "sku,lead_time\nA,soon\n", "line 2, column lead_time", "14d")]
    [InlineData("items", "sku,holding_rate\nA,25\n", "line 2, column holding_rate", "25%")]
    [InlineData("sales", "date,sku,quantity\n2024-02-30,A,1\n", "line 2, column date", "not a date")]
    [InlineData("sales", "date,sku,quantity\n2024-01-02,A,1,5\n", "line 2", "more cells")]
    [InlineData("sales", "date,sku,quantity,note\n2024-01-02,A,1,\"open\n2024-01-03,A,2,\n", "line 2", "quote")]
    [InlineData("sales", "date,sku,total\n2024-01-02,A,9.95\n", "line 1, column quantity", "missing")]
    [InlineData("items", "sku,lead_time\nA,1\nA,2\n", "line 3, column sku", "line 2")]
    [InlineData("items", "sku,lead_time\nA,366\n", "line 2, column lead_time", "0 to 365")]
    [InlineData("items", "sku,fill_rate\nA,95\n", "line 2, column fill_rate", "95%")]
    [InlineData("items", "sku,lost_sale_cost,fill_rate\nA,4,0.9\n", "line 2, column fill_rate", "only one")]
    [InlineData("items", "sku,policy\nA,magic\n", "line 2, column policy", "fp3")]
    public void Faults_are_named_with_their_place(string table, string text, string place, string cause)
    {
        string folder = work.Folder((table + ".csv", text));
        Problem problem = Assert.Throws<InputException>(() => Read(folder)).Problems.Single();
        Assert.Equal($"{table}.csv, {place}", problem.Place.ToString());
        Assert.Contains(cause, problem.Cause);
    }

    [Theory]
    [InlineData("=1+1")]
    [InlineData("'=1+1")]
    [InlineData("-5")]
    [InlineData("@a;=b")]
    [InlineData("12\" pizza, hot")]
    public void Codes_stay_text_in_our_output_and_are_read_back(string code)
    {
        var text = new StringWriter();
        using (var csv = new CsvOutput(text))
        {
            csv.Row("sku", "on_hand");
            csv.Row(code, 1.0);
        }

        const string StartOfAFormula = "(?m)^\"?[-=+@]";
        Assert.DoesNotMatch(StartOfAFormula, text.ToString());
        Input input = Read(work.Folder(("stock.csv", text.ToString())));
        Assert.Equal(code, input.Counts.Keys.Single().Sku);
    }
}
