using System.Text.Json;
using MiniExcelLibs;
using static SkuGrid.Tests.Purchasing.Wholesale;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Purchasing;

/// <summary>A purchase order from draft to delivery, and its files.</summary>
public sealed class PurchaseOrderTests(Postgres postgres) : IDisposable
{
    private const string SecondNumber = "PO-20250429-1";

    private static readonly (string, string) NeedsApproval = Suppliers("approve", "yes");

    private readonly Workspace work = new();

    private Wholesale Shop => new(work);

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task An_order_is_written_as_csv_excel_and_pdf_with_its_text_kept_as_text()
    {
        string folder = work.PathOf("out");
        Outcome plan = await Shop.Plan(Shop.FirstFolder(stock: 15, NeedsApproval), "--purchase-orders", folder);
        string file = Path.Combine(folder, FirstNumber);

        List<Dictionary<string, string>> lines = RowsInFile(file + ".csv");
        Assert.Equal(["Flour", "Żurek mix", "'=1+1"], lines.Select(line => line["name"]));
        Assert.Equal(
            ("M-1", "draft", $"{plan.Number("quantity", "A") / 6}"),
            (lines[0]["supplier_code"], lines[0]["state"], lines[0]["packs"])
        );

        IDictionary<string, object> last = MiniExcel.Query(file + ".xlsx", useHeaderRow: true).Last();
        Assert.Equal(("=1+1", plan.Number("value", "C")), (last["name"], last["value"]));

        string printed = await Pdf.TextOf(file + ".pdf");
        string[] expected =
        [
            FirstNumber,
            "draft, not approved",
            "Mill",
            "M-2",
            "Żurek mix",
            "=1+1",
            $"{Total(plan, "value"):0.00}",
        ];
        Assert.All(expected, text => Assert.Contains(text, printed));
    }

    [Fact]
    public async Task An_order_file_left_among_the_input_is_not_taken_for_anything()
    {
        string folder = Shop.FirstFolder(stock: 15);
        Outcome first = await Shop.Plan(folder, "--purchase-orders", folder);
        Assert.Equal(first.Output, await Shop.Plan(folder, "--replan").Output());

        Outcome full = await Shop.Plan(work.Folder(Stock(500)), "--replan", "--purchase-orders", folder);
        Assert.Contains(full.Warnings, warning => warning.Contains($"still has files of {FirstNumber}"));
    }

    [Theory]
    [InlineData(false, "")]
    [InlineData(false, "300")]
    [InlineData(true, "300")]
    public async Task A_draft_lapses_at_the_next_tick_and_an_approved_order_is_on_its_way(
        bool onPostgres,
        string minimum
    )
    {
        var shop = new Wholesale(work, onPostgres ? postgres.NewStore() : null);
        await shop.Start(stock: 15, Suppliers("approve,min_value", $"yes,{minimum}"));

        Outcome second = await shop.Next(1);
        Assert.Equal(0, Total(second, "in_transit"));
        Assert.Contains(second.Warnings, warning =>
            warning.Contains(FirstNumber) && warning.Contains("never approved")
        );
        JsonElement lapsed = await shop.Order();
        Assert.Equal(("cancelled", 3), (lapsed.Text("state"), lapsed.Array("lines").Length));
        Assert.Equal(2, (await shop.Orders(FirstNumber, "--approve")).ExitCode);

        await shop.Orders("--approve").Succeeded();
        Assert.Equal("approved", (await shop.Order(SecondNumber)).Text("state"));
        Assert.Equal(Total(second, "quantity"), Total(await shop.Next(2), "in_transit"));
    }

    [Fact]
    public async Task A_replan_keeps_an_approved_order_and_the_number_of_any()
    {
        Outcome first = await Shop.Start(stock: 15, NeedsApproval);
        Outcome asDraft = await Shop.Plan(work.Folder(Stock(30)), "--replan");
        Assert.True(Total(asDraft, "quantity") < Total(first, "quantity"));

        await Shop.Orders(FirstNumber, "--approve").Succeeded();
        Outcome asApproved = await Shop.Plan(work.Folder(Stock(0)), "--replan");
        Assert.Equal(Total(asDraft, "quantity"), Total(asApproved, "quantity"));
        Assert.Equal("approved", (await Shop.Order()).Text("state"));
    }

    [Fact]
    public async Task An_order_that_needs_no_approval_outlasts_a_replan_once_it_is_given_one()
    {
        Outcome first = await Shop.Start(stock: 15);
        await Shop.Orders(FirstNumber, "--approve").Succeeded();

        Outcome again = await Shop.Plan(work.Folder(Stock(500)), "--replan");

        Assert.Equal(Total(first, "quantity"), Total(again, "quantity"));
    }

    [Fact]
    public async Task A_cancelled_order_comes_back_from_any_number_of_replans_only_as_a_draft()
    {
        await Shop.Start(stock: 15);
        await Shop.Orders(FirstNumber, "--cancel").Succeeded();

        await Shop.Plan(work.Folder(Stock(14)), "--replan").Succeeded();
        Outcome again = await Shop.Plan(work.Folder(Stock(13)), "--replan");

        Assert.True(Total(again, "quantity") > 0);
        Assert.Equal("draft", (await Shop.Order()).Text("state"));
        Assert.Equal(0, Total(await Shop.Next(1), "in_transit"));
    }

    [Fact]
    public async Task A_count_that_repeats_one_from_several_plans_ago_is_doubted()
    {
        string[] skus = [.. Enumerable.Range(1, 20).Select(number => $"S{number}")];
        (string, string) count = SteadyShop.Stock(string.Concat(skus.Select(sku => $"{sku},50\n")));
        (string, string) SalesOf(int day) =>
            SalesFile(string.Concat(skus.Select(sku => $"{SteadyShop.Iso(day)},{sku},10\n")));
        await work.Plan(work.Folder(SteadyShop.Sales(skus), count), "--lead-time", "2").Succeeded();
        await work.Plan(work.Folder(SalesOf(FirstDay))).Succeeded();

        Outcome third = await work.Plan(work.Folder(SalesOf(FirstDay + 1), count));

        Assert.Contains(third.Warnings, warning => warning.Contains("every count is the same as for 2025-04-28"));
    }

    [Fact]
    public async Task A_cancelled_order_is_off_the_list_and_the_pipeline_and_takes_no_override()
    {
        await Shop.Start(stock: 15);
        await Shop.Orders(FirstNumber, "--cancel").Succeeded();
        await Shop.Orders(FirstNumber, "--cancel").Succeeded();

        Outcome again = await Shop.Plan(work.Folder(Stock(15)));
        Assert.Equal(0, Total(again, "quantity"));
        Assert.Contains("cancelled with their purchase order", again.Text("notes", "A"));
        Outcome refused = await Shop.Plan(work.Folder(("overrides.csv", "date,sku,quantity\n2025-04-28,A,6\n")));
        Assert.Contains("is cancelled or closed", refused.Errors);
        Assert.Equal(0, Total(await Shop.Next(1), "in_transit"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_receipt_settles_the_order_that_it_names_even_before_an_older_one(bool onPostgres)
    {
        var shop = new Wholesale(work, onPostgres ? postgres.NewStore() : null);
        await shop.Start(stock: 15, Overrides(0, 60), Received(-1, 0, ""));
        await shop.Next(1, Overrides(1, 24));
        await shop.Next(2, Overrides(2, 0));
        await shop.Next(3, Overrides(3, 0));

        Outcome named = await shop.Next(4, Overrides(4, 0), Received(3, 24, SecondNumber));
        Assert.Equal((60, 60), (named.Number("in_transit", "A"), named.Number("overdue", "A")));
        Assert.Equal(
            ("approved", "closed"),
            ((await shop.Order()).Text("state"), (await shop.Order(SecondNumber)).Text("state"))
        );

        await shop.Next(5, Overrides(5, 0), Received(3, 24, FirstNumber));
        JsonElement corrected = await shop.Order();
        Assert.Equal(("part-received", 24), (corrected.Text("state"), corrected.Array("lines")[0].Number("received")));
        Assert.Equal("approved", (await shop.Order(SecondNumber)).Text("state"));

        await shop.Orders(FirstNumber, "--close").Succeeded();
        Assert.Equal(24, (await shop.Next(6)).Number("in_transit", "A"));
    }

    [Fact]
    public async Task A_receipt_without_a_number_reaches_its_order_with_the_next_tick()
    {
        await Shop.Start(stock: 15, Overrides(0, 60), Received(-1, 0, ""));
        await Shop.Next(1, Overrides(1, 0));
        await Shop.Next(2, Overrides(2, 0));
        await Shop.Next(3, Overrides(3, 0), Received(2, 48, "4711"));
        Assert.Equal("part-received", (await Shop.Order()).Text("state"));

        await Shop.Plan(work.Folder(Received(2, 60, "")), "--replan").Succeeded();
        JsonElement order = await Shop.Order();
        Assert.Equal(("closed", 60), (order.Text("state"), order.Array("lines")[0].Number("received")));
    }

    [Fact]
    public async Task A_list_of_open_orders_that_names_them_shows_which_has_come()
    {
        await Shop.Start(stock: 100, Overrides(0, 60));
        await Shop.Next(1, Overrides(1, 60));
        await Shop.Next(2, Overrides(2, 0));
        string both = $"A,60,2025-04-30,{FirstNumber}\nA,60,2025-05-01,{SecondNumber}\n";
        await Shop.Next(3, Overrides(3, 0), ("open_orders.csv", "sku,quantity,due,purchase_order\n" + both));

        // The first is now promised with 42 for later, so 18 of it and all of the second have come.
        Outcome listed = await Shop.Next(
            4,
            ("open_orders.csv", $"sku,quantity,due,purchase_order\nA,42,2025-05-03,{FirstNumber}\n")
        );
        int sold = Enumerable.Range(FirstDay, 4).Sum(SteadyShop.Sold);
        Assert.Equal((100 + 78 - sold, 42), (listed.Number("on_hand", "A"), listed.Number("in_transit", "A")));
    }

    [Theory]
    [InlineData("PO-20250428-2", "is not the purchase order of 'A'")]
    [InlineData("PO-20250501-1", "cannot come before they were ordered")]
    public async Task A_receipt_that_names_a_wrong_order_is_refused(string number, string cause)
    {
        await Shop.Start(stock: 15);
        Outcome refused = await Shop.Next(1, Received(0, 6, number));

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(cause, refused.Errors);
    }

    [Fact]
    public async Task The_api_plans_hands_out_and_approves_as_the_command_does_and_keeps_a_record()
    {
        string folder = Shop.FirstFolder(stock: 15, Suppliers("approve,min_value", "yes,300"));
        string alone = await Shop.Plan(folder, "--budget", "320").Output();
        using Node node = await new Node(postgres.NewStore()).Ready();
        string files = work.PathOf("remote");
        async Task<JsonElement> StatusOfA() => (await node.Get("skus/state?sku=A")).GetProperty("state");

        Assert.Equal(
            alone,
            await Run(
                    "plan",
                    folder,
                    "--server",
                    node.Url,
                    "--budget",
                    "320",
                    "--purchase-orders",
                    files,
                    "--format",
                    "pdf"
                )
                .Output()
        );
        Assert.Equal([FirstNumber + ".pdf"], Directory.GetFiles(files).Select(Path.GetFileName));
        JsonElement state = await StatusOfA();
        Assert.Equal(Rows(alone)[0]["quantity"], $"{state.Array("inTransit").Single().Number("quantity")}");

        Assert.Equal(FirstNumber, (await node.Get("purchase-orders?state=draft&supplier=Mill"))[0].Text("number"));
        await Run("purchase-orders", "--server", node.Url, "--approve").Succeeded();
        Assert.Equal("approved", (await node.Post($"purchase-orders/{FirstNumber}/approve", null)).Text("state"));
        Assert.Equal(
            FirstNumber,
            Assert
                .Single((await node.Get("audit?action=approve")).EnumerateArray())
                .GetProperty("after")
                .Text("purchaseOrder")
        );
        Assert.Contains(",approved,", await node.BodyOf("GET", $"purchase-orders/{FirstNumber}?format=csv"));

        await node.Post($"purchase-orders/{FirstNumber}/cancel", null);
        Assert.Empty((await StatusOfA()).Array("inTransit"));
        Assert.Equal(404, await node.StatusOf("GET", "purchase-orders/PO-20250428-9"));
        Assert.Equal(400, await node.StatusOf("GET", "purchase-orders/17"));
        Assert.Equal(400, await node.StatusOf("POST", "runs", """{"budget":-1}"""));

        await node.Post("suppliers", """{"supplier":"Mill","minValue":null,"deliveryCost":9}""");
        JsonElement terms = (await node.Get("suppliers"))[0].Array("terms").Single();
        Assert.Equal("""{"supplier":"Mill","location":"","deliveryCost":9,"approve":true}""", terms.GetRawText());
    }

    private static (string, string) Overrides(int day, int ofA)
    {
        string date = SteadyShop.Iso(FirstDay + day);
        return ("overrides.csv", $"date,sku,quantity\n{date},A,{ofA}\n{date},B,0\n{date},C,0\n");
    }

    private static (string, string) Received(int day, int ofA, string number) =>
        ("receipts.csv", $"date,sku,quantity,purchase_order\n{SteadyShop.Iso(FirstDay + day)},A,{ofA},{number}\n");
}
