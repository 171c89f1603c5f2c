using System.Globalization;
using SkuGrid.Planning.Formats;
using SkuGrid.Tests.Purchasing;
using SkuGrid.Web.Dashboard;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Buying;

public sealed class ShopFormatTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("", "", 1234567.891, "1,234,567.89")]
    [InlineData("$", "1,234.56", -1234.5, "-$1,234.50")]
    [InlineData("$", "1,234.56", -0.001, "$0.00")]
    [InlineData("€", "1.234,56", 1234.5, "1.234,50_€")]
    [InlineData("zł", "1 234,56", 1234.5, "1_234,50_zł")]
    [InlineData("CHF", "1'234.56", 1234.5, "CHF_1'234.50")]
    [InlineData("₹", "1,23,456.78", 1234567.891, "₹12,34,567.89")]
    public void Money_is_written_as_the_shop_does(string currency, string numbers, double amount, string text) =>
        Assert.Equal(text.Replace("_", NumberStyle.NoBreakSpace), ShopFormat.Parse(currency, numbers).Money(amount));

    [Theory]
    [InlineData("1.234,56", "1.000", "1000")]
    [InlineData("1.234,56", "1,250", "1.25")]
    [InlineData("1.234,56", "97,5%", "0.975")]
    [InlineData("1.234,56", "0.5", "0.5")]
    [InlineData("1,234.56", "1,000", "1000")]
    [InlineData("1,234.56", "1.250", "1.25")]
    public void A_typed_number_is_read_with_the_shops_decimal_mark_and_a_code_stays_text(
        string numbers,
        string typed,
        string number
    )
    {
        var cells = new Dictionary<string, string> { ["price"] = typed, ["supplier_code"] = typed };

        Dictionary<string, string> read = Typed.WithPoints(cells, ShopFormat.Parse("", numbers));

        Assert.Equal(double.Parse(number, CultureInfo.InvariantCulture), Typed.Number(read["price"], "Price"));
        Assert.Equal(typed, read["supplier_code"]);
    }

    [Fact]
    public async Task The_format_reaches_reasons_and_printed_orders_and_no_csv()
    {
        var shop = new Wholesale(work);
        await shop.Start(stock: 0, ("overrides.csv", "date,sku,quantity\n2025-04-28,A,1200\n")).Succeeded();
        using (Node node = await new Node(work.Store).Ready())
        {
            Assert.Equal(400, await node.StatusOf("PUT", "shop", """{"currency":"1"}"""));
            Assert.Equal(400, await node.StatusOf("PUT", "shop", """{"numbers":"1234"}"""));
            await node.Post("shop", """{"currency":"€","numbers":"1.234,56"}""", method: "PUT");
            Assert.Contains(
                ",1200,6,200,2,2400,",
                await node.BodyOf("GET", $"purchase-orders/{Wholesale.FirstNumber}?format=csv")
            );

            string files = work.Folder();
            await Run("purchase-orders", Wholesale.FirstNumber, "--server", node.Url, "--out", files, "--format", "pdf")
                .Succeeded();
            string printed = await Pdf.TextOf(Directory.GetFiles(files).Single());
            Assert.Matches(@"1\.200 +2,00 +2\.400,00", printed);
            Assert.Matches(@"Goods: 2\.[0-9]{3},00\s€", printed);

            node.Process.Signal("TERM");
            await node.Process.Exited();
        }

        var text = new ShopText();
        await WithStore(work.Store, text.LoadAsync);
        Assert.Equal(
            "'A1.5' sells 2,5 a day, or 99,5%, in 3 days from 30 Apr.",
            text.Words("'A1.5' sells 2.5 a period, or 99.5%, in 3 periods from 2025-04-30.")
        );
    }
}
