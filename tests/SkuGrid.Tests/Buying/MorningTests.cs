using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using SkuGrid.Tests.Purchasing;
using SkuGrid.Tests.Web;
using static Microsoft.Playwright.Assertions;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Buying;

/// <summary>A buyer's work in a real browser.</summary>
public sealed class MorningTests : IDisposable
{
    private const string Products = """
        sku,name,supplier,unit_cost,price,pack_size
        A,Flour,Mill,2,3,6
        B,Rye <b>meal,Mill,2,3,6
        C,Yeast,Mill,0.5,1,10
        """;

    private const string Number = "PO-20250428-1";

    private static readonly string Grocer = InRepository("samples/corner-shop");

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task A_buyer_goes_from_the_first_import_to_a_short_delivery()
    {
        using Node node = await new Node(work.Store).Ready();
        await using Browser buyer = await Browser.On(node.Url);

        await SetTheCurrency(buyer);
        await ImportForTheFirstTime(buyer);
        await ChangeAndApproveTheOrder(buyer);
        await BookItsDeliveryShort(buyer);

        JsonElement order = await node.Get("purchase-orders/" + Number);
        Assert.Equal([1200, 18, 20], order.GetProperty("lines").Numbers("quantity"));
        Assert.Equal([1200, 12, 20], order.GetProperty("lines").Numbers("received"));
        Assert.Equal("closed", order.Text("state"));
    }

    [Fact]
    public async Task Today_says_that_no_stock_was_given_until_it_is()
    {
        await work.Plan(work.Folder(SteadyShop.Items("A"), SteadyShop.Sales("A"))).Succeeded();
        using Node node = await new Node(work.Store).Ready();
        await using Browser buyer = await Browser.On(node.Url);

        await buyer.Page.GotoAsync("/purchase-orders");
        await Expect(buyer.Page.Locator("td.wide-only .tag")).ToHaveTextAsync("To send");
        await buyer.Page.GotoAsync("/");
        await buyer.Sees("No stock was given for 1 new product");

        await node.Post("counts?date=2025-04-28", """{"sku":"A","onHand":30}""");
        await buyer.Press("Plan again with the changes");
        await buyer.Sees("30 units");
        await Expect(buyer.Page.GetByText("No stock was given")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_buyer_reads_the_stock_tries_a_fill_rate_applies_it_and_undoes_that()
    {
        await work.Plan(Grocer).Succeeded();
        using Node node = await new Node(work.Store).Ready();
        await using Browser buyer = await Browser.On(node.Url);

        await buyer.Page.GotoAsync("/stock");
        await buyer.Follow("drinks");
        await buyer.Sees("drinks/beer and wine");
        await buyer.IsSound();

        await buyer.Page.GotoAsync("/results");
        await buyer.Press("Compare fill rates");
        await buyer.Press("Cancel");
        await buyer.Sees("The replay was cancelled.");
        await buyer.Choose("Group", "drinks");
        await Expect(buyer.Page).ToHaveURLAsync(new Regex("group=drinks"));
        await buyer.Press("Run a backtest");
        await buyer.Sees("Against days of cover");
        await buyer.Press("Compare fill rates");
        await buyer.Sees("Apply 98%");
        await buyer.IsSound();

        await buyer.Follow("Apply 98%…");
        await buyer.Sees("This changes 8 of the 8 SKUs among all products in drinks.");
        await buyer.IsSound();
        await buyer.Press("Change 8 SKUs");
        await buyer.Sees("8 SKUs changed");
        Assert.Equal(0.98, (await node.Get("skus/state?sku=6003")).GetProperty("item").Number("fillRate"));
        await buyer.Press("Undo");
        await buyer.Sees("8 SKUs put back");

        await buyer.Enter("Find a product", "cola");
        await buyer.Follow("Cola 1.5 l");
        await buyer.Sees("Aim: least cost, at 0.81 a lost sale → serve 98.0% of demand");
        await Expect(buyer.Page.Locator("main")).Not.ToContainTextAsync("fp3", new() { UseInnerText = true });
        await buyer.IsSound();
    }

    [Fact]
    public async Task A_buyer_sees_who_is_late_changes_terms_and_keeps_the_calendar()
    {
        await work.Plan(Grocer).Succeeded();
        using Node node = await new Node(work.Store).Ready();
        await using Browser buyer = await Browser.On(node.Url);

        await buyer.Page.GotoAsync("/suppliers");
        await Expect(buyer.Page.Locator("tr:has(.tag:visible) a")).ToHaveTextAsync(["Harbour Drinks"]);
        await buyer.IsSound();
        await buyer.Follow("Harbour Drinks");
        await buyer.Enter("Minimum value", "150");
        await buyer.Sees("The terms are saved");
        await buyer.IsSound();
        JsonElement drinks = (await node.Get("suppliers"))
            .EnumerateArray()
            .Single(each => each.Text("supplier") == "Harbour Drinks");
        Assert.Equal(
            ("2d", 150),
            (drinks.Array("terms")[0].Text("leadTime"), drinks.Array("terms")[0].Number("minValue"))
        );

        await buyer.Follow("Calendar");
        await buyer.Press("Cancel the promotion of Prosecco 750 ml");
        await buyer.Sees("1–2 of 2");
        await buyer.Open("Add a promotion");
        await buyer.Fill("Product to promote", "butter bis");
        await buyer.Press("Butter biscuits");
        await buyer.Fill("First day", "2025-12-02");
        await buyer.Fill("Last day", "2025-12-04");
        await buyer.Enter("Price on offer", "0.99");
        await buyer.Sees("2 Dec to 4 Dec 2025");

        await AddEvent(buyer, "Fair", "2025-12-06");
        await AddEvent(buyer, "Derby", "2025-12-03");
        await buyer.IsSound();
        await buyer.Press("Remove Derby");
        await Expect(buyer.Page.GetByRole(AriaRole.Group, new() { Name = "Events" }).Locator("tbody tr"))
            .ToHaveTextAsync([new Regex("Fair")]);

        await buyer.Follow("Today");
        await buyer.Press("Plan again with the changes");
        await ChildProcess.Until(async () => (await node.Get("runs"))[0].Integer("attempt") == 2, () => "the replan");
        await node.Finished("2025-12-01");
        await buyer.Page.GotoAsync("/sku?sku=4017");
        await buyer.Sees("2 Dec to 4 Dec: promotion at 0.99 · 6 Dec: Fair");
        await buyer.Page.GotoAsync("/sku?sku=1001");
        await buyer.Sees("Ages of the stock");
        await buyer.IsSound();
    }

    [Fact]
    public async Task A_buyer_is_told_what_an_import_would_undo_and_of_terms_that_cannot_be_met()
    {
        var mill = new Wholesale(work);
        await mill.Start(stock: 15).Succeeded();
        await mill.Next(1).Succeeded();
        using Node node = await new Node(work.Store).Ready();
        await using Browser buyer = await Browser.On(node.Url);

        await Drop(buyer, ("open_orders.csv", "sku,quantity,due\n"));
        await buyer.Sees($"The list of open orders has nothing of {Number} to Mill");
        await buyer.Sees("This makes PO-20250429-1 to Mill anew");
        await Drop(buyer, SalesFile("2025-05-09,A,10\n"));
        await buyer.Sees("no sales have come for 10 day(s) from Tue 29 Apr 2025");

        await buyer.Page.GotoAsync("/purchase-order?number=PO-20250429-1");
        await buyer.Enter("Order for Flour", "1001");
        await buyer.Sees("Is it a slip? It comes in packs of 6.");
        await buyer.Press("Mark as sent");
        await buyer.Sees("PO-20250429-1 is approved.");
        await Drop(buyer, Wholesale.Stock(3));
        await buyer.Sees("Ready to plan");

        await Drop(
            buyer,
            Wholesale.SalesOfDay(Wholesale.FirstDay + 1),
            Wholesale.Stock(0),
            Wholesale.Suppliers("min_value", "1000000")
        );
        await buyer.Press("Confirm and plan");
        await Expect(buyer.Page.Locator(".order")).ToContainTextAsync("cannot meet the supplier's terms");
        await buyer.IsSound();
    }

    [Fact]
    public async Task A_viewer_sees_every_page_and_is_offered_no_change()
    {
        const string Draft = "PO-20251201-3";
        string[] pages =
        [
            "/",
            "/purchase-orders",
            $"/purchase-order?number={Draft}",
            $"/delivery?number={Draft}",
            "/orders",
            "/skus",
            "/sku?sku=1001",
            "/bulk?set=pack_size&to=6",
            "/stock",
            "/results",
            "/suppliers",
            "/supplier?name=Meadow Dairy",
            "/calendar",
            "/import",
            "/settings",
        ];
        await work.Plan(Grocer).Succeeded();
        using Node node = await new Node(work.Store, environment: KeyTests.BothKeys).Ready();
        await using Browser viewer = await Browser.On(node.Url);
        await viewer.Page.GotoAsync("/");
        await viewer.Enter("Key", "read-secret");
        await viewer.Sees("Orders to send");

        foreach (string page in pages)
        {
            await viewer.Page.GotoAsync(page);
            await Expect(viewer.Page.Locator("main .card:not(.skeleton)").First).ToBeVisibleAsync();
            await Expect(
                    viewer.Page.Locator(
                        "main [role=alert], main button:visible, input.quantity:enabled, input[type=file]"
                    )
                )
                .ToHaveCountAsync(0);
        }
    }

    private static async Task SetTheCurrency(Browser buyer)
    {
        await buyer.Page.GotoAsync("/");
        await buyer.Follow("Set your currency");
        await buyer.Choose("Numbers", "1.234,56");
        await buyer.Enter("Currency", "€");
        await buyer.Sees("12.345,60 €");
        await buyer.IsSound();
    }

    private static async Task ChangeAndApproveTheOrder(Browser buyer)
    {
        await buyer.Page.Locator(".order a").ClickAsync();
        await buyer.Page.GetByLabel("Order for Flour").FocusAsync();
        await buyer.Page.Keyboard.PressAsync("Control+a");
        await buyer.Page.Keyboard.TypeAsync("1.200\n18");
        await buyer.Page.Keyboard.PressAsync("ArrowUp");
        await buyer.Sees("2.436,00 € for 2 lines");
        await buyer.Sees("2.386,00 € above the minimum of 50,00 €");

        await buyer.Fill("Add a product", "yea");
        await buyer.Press("Yeast");
        await Expect(buyer.Page.GetByLabel("Order for Yeast")).ToBeFocusedAsync();
        await Expect(buyer.Page.GetByLabel("Order for Yeast")).ToHaveValueAsync("10");
        await buyer.IsSound();

        // The click that approves also ends the typing.
        await buyer.Fill("Order for Yeast", "20");
        await buyer.Press("Approve");
        await buyer.Sees($"{Number} is approved.");

        IDownload pdf = await buyer.Download("PDF");
        string printed = await Pdf.TextOf(await pdf.PathAsync());
        Assert.Matches(@"Goods: 2\.446,00\s€", printed);
        Assert.DoesNotContain("draft", printed);

        await buyer.Page.EvaluateAsync("window.open = address => document.body.dataset.opened = address; null");
        await buyer.Follow("Print");
        await Expect(buyer.Page.Locator("body")).ToHaveAttributeAsync("data-opened", new Regex(Number));
        IAPIResponse shown = await buyer.Page.APIRequest.GetAsync(
            await buyer.Page.Locator("body").GetAttributeAsync("data-opened")
        );
        Assert.Equal("application/pdf", shown.Headers["content-type"]);
        Assert.DoesNotContain("content-disposition", shown.Headers.Keys);
    }

    private static async Task BookItsDeliveryShort(Browser buyer)
    {
        await buyer.Follow("Orders");
        await buyer.Sees("1 open purchase order, worth 2.446 €");
        await buyer.IsSound();
        await buyer.Follow($"Book delivery of {Number}");
        await buyer.Fill("Came of Rye <b>meal", "many");
        await buyer.Press("Book the delivery");
        await buyer.Sees("'many' is not a number");
        await buyer.IsSound();
        await buyer.Fill("Came of Rye <b>meal", "12");
        await buyer.Press("Book the delivery");
        await buyer.Sees("The delivery is booked. The order is closed.");
    }

    private static async Task AddEvent(Browser buyer, string name, string day)
    {
        if (!await buyer.Page.GetByLabel("Begins").IsVisibleAsync())
            await buyer.Open("Add an event");

        await buyer.Fill("Begins", day);
        await buyer.Enter("Name of the event", name);
        await Expect(buyer.Page.GetByRole(AriaRole.Button, new() { Name = $"Remove {name}" })).ToBeVisibleAsync();
    }

    private async Task Drop(Browser buyer, params (string, string)[] files)
    {
        await buyer.Page.GotoAsync("/import");
        await buyer.Page.Locator("input[type=file]").SetInputFilesAsync(Directory.GetFiles(work.Folder(files)));
    }

    private async Task ImportForTheFirstTime(Browser buyer)
    {
        // Only the buyer can know that the units are under "Left", and not under "Qty".
        string till =
            "Day,Item,Qty,Left\n" + string.Concat("ABC".Select(sku => SteadyShop.Rows($"{{0}},{sku},1,{{1}}")));
        string folder = work.Folder(
            ("till.csv", till),
            ("items.csv", Products),
            ("suppliers.csv", "supplier,min_value,approve\nMill,50,yes\n"),
            ("stock.csv", "sku,qty\nA,25\nB,25\nC,400\nUnknown,3\n")
        );
        await buyer.Follow("Import");
        await buyer.Page.Locator("input[type=file]").SetInputFilesAsync(Directory.GetFiles(folder));
        await buyer.Sees("Give a lead time");
        await Expect(buyer.Page.GetByLabel("Qty in till.csv is")).ToHaveValueAsync("quantity");
        await buyer.Choose("Left in till.csv is", "quantity");
        await Expect(buyer.Page.GetByLabel("Qty in till.csv is")).ToHaveValueAsync("");
        await Expect(buyer.Page.GetByLabel("qty in stock.csv is")).ToHaveValueAsync("on_hand");

        await buyer.Enter("Lead time", "2d");
        await buyer.Sees("Doubts about the data");
        await Expect(buyer.Page.Locator(".notice.warn", new() { HasText = "'Unknown'" })).ToBeVisibleAsync();
        await buyer.IsSound();
        await buyer.Press("Confirm and plan");
        await Expect(buyer.Page.Locator(".order")).ToContainTextAsync("To approve");
        await Expect(buyer.Page.Locator(".order")).ToContainTextAsync("above the minimum of 50,00 €");
        await buyer.IsSound();
    }
}
