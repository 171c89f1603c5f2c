using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Files;

/// <summary>Exports of known and unknown systems. In each, MUG sells what <see cref="SteadyShop"/> says.</summary>
public sealed class ExportTests : IDisposable
{
    private readonly Workspace work = new();

    public static TheoryData<string, string, string> Sales =>
        new()
        {
            {
                "Shopify orders",
                "Name,Financial Status,Created at,Lineitem quantity,Lineitem name,Lineitem price,"
                    + "Lineitem sku,Cancelled at,Location",
                """
                    #{2},paid,{0} 10:00:00 -0500,1,Tip,2.00,,,Quay
                    #{2},,{0} 10:00:00 -0500,{1},Mug,2.50,MUG,,
                    #9{2},paid,{0} 11:00:00 -0500,1,Tip,2.00,,{0} 11:12:00 -0500,Quay
                    #9{2},,{0} 11:00:00 -0500,900,Mug,2.50,MUG,,
                    """
            },
            {
                "Shopify sales by variant",
                "Day,Product title,Product variant SKU,Net items sold,Net sales",
                "{0},Mug,MUG,{1},{3}"
            },
            {
                "Square item sales",
                "Date,Time,Item,Qty,Price Point Name,SKU,Gross Sales,Transaction ID,Event Type,Count",
                """
                    {0},09:00:00,Mug,{1}.0,Regular,MUG,${3},a{2},Payment,1
                    {0},09:10:00,Mug,2.0,Regular,MUG,$5.00,b{2},Payment,1
                    {0},09:20:00,Mug,-2.0,Regular,MUG,-$5.00,b{2},Refund,1
                    """
            },
            {
                "WooCommerce orders",
                "Order Number,Order Status,Order Date,SKU,Item #,Item Name,Quantity (- Refund),Item Cost",
                "{2},Completed,{0} 10:15,MUG,1,Mug,{1},2.50\n9{2},Failed,{0} 10:16,MUG,1,Mug,5,2.50"
            },
            {
                "Amazon orders",
                "amazon-order-id\tpurchase-date\torder-status\tproduct-name\tsku\tquantity\titem-price",
                "1-{2}\t{0}T10:15:00+00:00\tShipped\tMug\tMUG\t{1}\t{3}\n"
                    + "2-{2}\t{0}T11:15:00+00:00\tCancelled\tMug\tMUG\t3\t"
            },
            {
                "Lightspeed X-Series sales",
                "Date,Receipt Number,Line Type,Quantity,Total,Details,Status,Sku",
                """
                    {0} 10:00:00,{2},Sale,{1},{3},{1} X Mug,CLOSED,
                    {0} 10:00:00,{2},Sale Line,{1},{3},Mug,,MUG
                    {0} 10:00:00,{2},Payment,,,Cash,,
                    {0} 11:00:00,9{2},Sale,4,10,4 X Mug,VOIDED,
                    {0} 11:00:00,9{2},Sale Line,4,10,Mug,,MUG
                    """
            },
            { "Lightspeed R-Series sales", "ID,Date,Description,Qty,Retail,Total", "{2},{0},MUG,{1},$2.50,${3}" },
            {
                "Odoo orders",
                "Order Reference,Order Date,Status,Order Lines/Product,Order Lines/Quantity",
                """
                    S{2},{0} 10:00:00,Sales Order,[MUG] Mug,0
                    ,,,[MUG] Mug,{1}
                    Q{2},{0} 11:00:00,Quotation,[MUG] Mug,1
                    ,,,[MUG] Mug,50
                    """
            },
            {
                "ERPNext sales register",
                "Item Code,Item Name,Invoice,Posting Date,Stock Qty,Stock UOM,Rate",
                "MUG,Mug,I{2},{0:dd-MM-yyyy},{1},Nos,2.5"
            },
            {
                "ERPNext stock ledger",
                "Date,Item,In Qty,Out Qty,Voucher Type",
                "{0} 10:15:00,MUG,0,-{1},Delivery Note\n{0} 11:00:00,MUG,20,0,Purchase Receipt\n{0} "
                    + "12:00:00,MUG,0,-5,Stock Entry"
            },
            {
                "QuickBooks sales by item",
                "Example Ltd\nSales by Item Detail\n\n,Type,Date,Num,Memo,Name,Qty,Sales Price,Amount,Balance",
                "MUG,,,,,,,,,\n,Invoice,{0:MM/dd/yyyy},{2},Mug,A cafe,{1},2.50,{3},{3}\nTotal MUG,,,,,,{1},,{3},{3}"
            },
            { "Nixtla series", "unique_id,ds,y", "MUG,{0},{1}" },
            { null, "Date,Product,Quantity Ordered,Sales", "{0},MUG,{1},${3}" },
            { null, "Date,Product,Sales,Items sold", "{0},MUG,{3},{1}" },
            { null, "Order Date,Ship Date,Product ID,Quantity", "{0},2025-12-01,MUG,{1}" },
            { null, "Kasse 1\nDatum;Art.-Nr.;Bezeichnung;Menge;Betrag", "{0:dd.MM.yyyy};MUG;Becher;{1};1,50" },
            { null, "when,item,how many", "{0:d MMM yyyy},MUG,{1}" },
            {
                null,
                "Posting Date,Entry Type,Item No.,Quantity",
                "{0},Sale,MUG,-{1}\n{0},Purchase,MUG,40\n{0},Transfer,MUG,-9"
            },
            { null, "date,sku,quantity,type", "{0},MUG,{1},Sale\n{0},MUG,3,Sale\n{0},MUG,3,Refund" },
            { null, "date,sku,quantity,Void?", "{0},MUG,{1},false\n{0},MUG,7,true" },
            {
                null,
                "InvoiceNo,StockCode,Quantity,InvoiceDate,UnitPrice",
                "{2},MUG,{1},{0},2.5\n8{2},MUG,80995,{0},2.5\nC{2},MUG,-80995,{0},2.5\n9{2},MUG,-4,{0},0"
            },
        };

    public void Dispose() => work.Dispose();

    [Theory]
    [MemberData(nameof(Sales))]
    public void An_export_of_any_name_gives_the_units_that_were_sold(string layout, string header, string rows)
    {
        Inspection read = Inspect(("export 7.csv", header + "\n" + SteadyShop.Rows(rows)));

        Assert.Empty(read.Problems);
        Assert.Equal(layout, read.Tables.Single().Layout);
        (SkuId id, var entries) = read.Input.Sales.Single();
        Assert.Equal("MUG", id.Sku);
        Assert.Equal(
            Enumerable.Range(0, SteadyShop.Days).Select(day => (double)SteadyShop.Sold(day)),
            entries.Select(entry => entry.Sold)
        );
        Assert.Equal(SteadyShop.First, entries[0].Date);
    }

    [Theory]
    [InlineData("Handle,SKU,Location,Incoming,Committed,Available,On hand\nmug,MUG,Quay,200,60,15,75", "Quay", 15, 200)]
    [InlineData("Handle,Title,SKU,HS Code,COO,Quay\nmug,Mug,MUG,,,15\nhat,Hat,HAT,,,not stocked", "Quay", 15, 0)]
    [InlineData("Handle,Title,Variant SKU,Variant Inventory Qty\nmug,Mug,MUG,15\nmug,,,", "", 15, 0)]
    [InlineData(
        "Item Name,Variation Name,SKU,Current Quantity Quay,New Quantity Quay\nMug,Regular,MUG,15,",
        "Quay",
        15,
        0
    )]
    [InlineData(
        "Type,SKU,Name,In stock?,Stock,Regular price\nsimple,MUG,Mug,1,15,2.5\nvariable,SET,Set,1,9,",
        "",
        15,
        0
    )]
    [InlineData(
        "sku,afn-fulfillable-quantity,afn-inbound-working-quantity,afn-inbound-shipped-quantity\nMUG,15,2,3",
        "",
        15,
        5
    )]
    [InlineData("handle,sku,name,supply_price,inventory_Old_Quay\nmug,MUG,Mug,1,15", "Old Quay", 15, 0)]
    [InlineData(
        "Product,Location,Lot/Serial Number,Quantity,Reserved Quantity\n[MUG] Mug,WH,a,10,2\n[MUG] Mug,WH,b,7,0",
        "WH",
        15,
        0
    )]
    [InlineData(
        "Item Code,Warehouse,Actual Qty,Ordered Qty,Reserved Qty,Projected Qty\nMUG,Main,20,6,5,21",
        "Main",
        15,
        6
    )]
    [InlineData("Product/Service Name,SKU,Purchase Cost,Quantity On Hand\nMug,MUG,1,15", "", 15, 0)]
    [InlineData("sku,on_hand,lot\nMUG,10,a\nMUG,5,b", "", 15, 0)]
    [InlineData("date,sku,on_hand\n2025-03-02,MUG,15\n2025-03-01,MUG,99", "", 15, 0)]
    public void An_export_of_stock_gives_what_is_free_to_sell(
        string text,
        string location,
        double free,
        double incoming
    )
    {
        Input input = InputReader.Accept(Inspect(("export.csv", text)));

        var id = new SkuId("MUG", location);
        Assert.Equal([new(id, free)], input.Counts);
        Assert.Equal(incoming, input.Incoming.GetValueOrDefault(id));
    }

    [Fact]
    public void Every_layout_names_a_table_and_is_known_by_its_own_signature()
    {
        foreach (Layout layout in Layout.All)
        {
            Assert.Contains(layout.Table, KnownTable.Names);
            Assert.Same(layout, Layout.Of([.. layout.Signature.Select(Column.Normalize)]));
        }
    }

    [Fact]
    public void Without_a_quantity_a_row_is_one_unit_and_the_receipt_is_never_taken_for_it()
    {
        string bun = "{0},09:00:00,{2},Plum Bun";
        var file = ("till.csv", "Date,Time,Transaction,Item\n" + SteadyShop.Rows($"{bun}\n{bun}\n{bun}"));

        Input input = InputReader.Accept(Inspect(file));
        Assert.All(input.Sales[new("Plum Bun", "")], entry => Assert.Equal(3, entry.Sold));
        Assert.Contains("each row counts as one", input.Warnings.Single());

        Inspection mapped = Inspect(
            new ReadOptions { Today = SteadyShop.Next, Columns = [new("quantity", "Transaction")] },
            file
        );
        Assert.Contains("numbers of receipts", mapped.Problems.Single().Cause);
    }

    [Theory]
    [InlineData("date,sku,Sales", "{0},MUG,${3}")]
    [InlineData("date,sku,Sales", "{0},MUG,{3}")]
    [InlineData("date,sku,quantity", "{0},MUG,€{3}")]
    [InlineData("date,sku,Revenue", "{0},MUG,{2}")]
    public void Money_is_never_taken_for_units(string header, string rows)
    {
        Problem problem = Inspect(("export.csv", header + "\n" + SteadyShop.Rows(rows))).Problems.Single();
        Assert.Equal("quantity", problem.Place.Column);
    }

    [Fact]
    public async Task All_that_is_missing_is_said_at_once_and_what_was_then_given_is_remembered()
    {
        string Week(int from, int until, string sku) =>
            work.Folder(
                (
                    "uitvoer.csv",
                    "Wanneer,Wat,Hoeveel,Ding,Soort\n"
                        + SteadyShop.Rows(
                            $"{{0:dd/MM/yyyy}},{sku},{{1}},4,x\n{{0:dd/MM/yyyy}},{sku},50,4,y",
                            from,
                            until
                        )
                )
            );

        Outcome refused = await work.Plan(Week(0, 28, "A"));
        Assert.Equal(2, refused.ExitCode);
        string[] expected =
        [
            "--lead-time",
            "Wanneer, Wat, Hoeveel, Ding, Soort",
            "--column sku=NAME",
            "--column quantity=NAME",
        ];
        Assert.All(expected, text => Assert.Contains(text, refused.Errors));

        string[] options =
        [
            "--column",
            "sku=Wat",
            "--column",
            "quantity=Hoeveel",
            "--where",
            "Soort!=y",
            "--lead-time",
            "1w",
        ];
        await work.Plan(Week(0, 29, "A"), options).Succeeded();

        // From 1 to 7 April, no date shows whether its day comes first.
        string nextWeek = Week(29, 36, "B");
        Outcome next = await work.Plan(nextWeek);
        Assert.Equal(("2025-04-08", "2025-04-15"), (next.Text("date", "B"), next.Text("due", "B")));
        Assert.Equal(10, next.Number("forecast", "B"), 1.5);
        Assert.Equal(0, (await Run("check", nextWeek, "--store", work.Store)).ExitCode);

        string withAnotherColumn =
            "Wanneer,Wat,Hoeveel,Ding,Soort,Wie\n08/04/2025,B,9,4,x,Jo\n08/04/2025,B,50,4,y,Jo\n";
        Assert.Contains(
            "by the filter Soort!=y",
            (await work.Plan(work.Folder(("nieuw.csv", withAnotherColumn))).Succeeded()).Errors
        );
        Assert.Equal(2, (await work.Plan(nextWeek, "--forget")).ExitCode);
    }

    [Fact]
    public void Every_file_and_column_that_is_not_used_is_named()
    {
        Inspection read = Inspect(
            ("sales.csv", "date,sku,quantity,Cashier\n" + SteadyShop.Rows("{0},MUG,{1},Jo")),
            ("promo plan.csv", "date,sku,price,promotion\n2025-05-01,MUG,2,1\n"),
            ("returns.csv", "date,sku,quantity\n2025-05-01,MUG,2\n"),
            ("sales - Copy.csv", "date,sku,quantity,Cashier\n2025-05-01,MUG,2,Jo\n"),
            ("orders.csv", "date,sku,location,quantity,due,policy\n2025-04-28,MUG,,40,2025-04-30,fp3\n"),
            ("menu.pdf", "%PDF")
        );
        Input input = InputReader.Accept(read);

        Assert.Equal(SteadyShop.Total(), input.Sales.Single().Value.Sum(entry => entry.Sold));
        Assert.Null(input.OpenOrders);
        string said = string.Join('\n', input.Notes.Concat(input.Warnings));
        Assert.All(["promo plan.csv", "returns.csv", "sales - Copy.csv", "orders.csv", "menu.pdf", "Cashier"], name =>
            Assert.Contains(name, said)
        );
    }

    [Fact]
    public void A_week_that_is_named_by_its_last_day_begins_six_days_before()
    {
        Input input = InputReader.Accept(
            Inspect(("report.csv", "Week ending,SKU,Units\n2025-03-09,A,70\n2025-03-16,A,71\n"))
        );
        Assert.Equal([new(2025, 3, 3), new(2025, 3, 10)], input.SalesDates);
    }

    [Fact]
    public void A_buyers_own_order_beside_the_sales_is_not_read()
    {
        Inspection read = Inspect(
            ("till.csv", SteadyShop.Sales("A").Text),
            ("week 18.csv", "Date,SKU,Quantity,Supplier\n2025-04-28,A,70,Acme\n")
        );
        Assert.Equal(["week 18.csv"], read.NotRead);
    }

    [Fact]
    public void A_subtotal_of_a_wide_table_is_told_from_a_product_called_Total_by_its_figures()
    {
        const string Table =
            "sku,2025-03-03,2025-03-04\nMilk,5,6\nButter,1,2\nDairy Total,6,8\nBrush,1,1\nColgate Total,2,1\n";
        Input input = InputReader.Accept(Inspect(("sales.csv", Table)));
        Assert.Equal(["Milk", "Butter", "Brush", "Colgate Total"], input.Sales.Keys.Select(id => id.Sku));
    }

    [Theory]
    [InlineData("each", "case of 24", 1, 240)]
    [InlineData("", "24-pack", 1, 240)]
    [InlineData("pcs", "case", 1, 60)]
    [InlineData("dozen", "each", 12, 10)]
    [InlineData("case of 24", "case of 24", 1, 10)]
    [InlineData("kg", "g", 1, 0.01)]
    public void Units_are_converted(string ofSales, string ofStock, double perUnitSold, double stock)
    {
        Input input = InputReader.Accept(Inspect(InUnits(ofSales, ofStock)));
        Assert.Equal(perUnitSold * SteadyShop.Total(), input.Sales.Single().Value.Sum(entry => entry.Sold));
        Assert.Equal(stock, input.Counts.Single().Value, 1e-9);
    }

    [Fact]
    public void Units_that_cannot_be_converted_are_refused() =>
        Assert.Equal(
            "stock.csv, line 2, column unit",
            Inspect(InUnits("each", "kg")).Problems.Single().Place.ToString()
        );

    private static (string, string)[] InUnits(string ofSales, string ofStock) =>
        [
            ("sales.csv", "date,sku,quantity,unit\n" + SteadyShop.Rows("{0},MUG,{1}," + ofSales)),
            ("items.csv", "sku,pack_size\nMUG,6\n"),
            ("stock.csv", $"sku,on_hand,unit\nMUG,10,{ofStock}\n"),
        ];

    private Inspection Inspect(params (string, string)[] files) =>
        Inspect(new ReadOptions { Today = new(2026, 1, 1) }, files);

    private Inspection Inspect(ReadOptions options, params (string, string)[] files) =>
        InputReader.Inspect([work.Folder(files)], options);
}
