using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Web;

public sealed class DashboardTests(Postgres postgres) : IDisposable
{
    private const string Script = "<script>alert(1)</script>";

    private const string ItemsCsv = $"""
        sku,supplier,lead_time,holding_cost,lost_sale_cost
        {Script},<b>North,2,0.1,5
        a/b&c,South,1,0.1,5

        """;

    private static readonly (string Name, string Text) Items = ("items.csv", ItemsCsv);
    private static readonly (string Name, string Text) WeekOfSales = SalesFile(
        Sales(Script, "2025-03-01", 9, 12, 8, 11, 10, 9, 12) + Sales("a/b&c", "2025-03-01", 3, 5, 4, 4, 6, 3, 4)
    );

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task A_planner_imports_ticks_finds_a_sku_overrides_downloads_and_asks_what_if()
    {
        using Node node = await new Node(work.Store).Ready();
        await using Browser planner = await Browser.On(node.Url);
        await planner.Page.GotoAsync("/");
        await planner.Sees("Three steps to your first orders");
        await planner.IsSound();

        await ImportAndTick(planner, node);
        await FindAndEditASku(planner);
        await OverrideAnOrder(planner);
        await DownloadWhileAnEditIsOpen(planner);
        await AskWhatIf(planner);
        await VisitTheOtherPages(planner);
    }

    [Fact]
    public async Task What_is_typed_into_an_order_the_moment_it_appears_stays_there()
    {
        await work.Plan(work.Folder(SteadyShop.Items("A"), SteadyShop.Sales("A"))).Succeeded();
        using Node node = await new Node(work.Store).Ready();
        await using Browser planner = await Browser.On(node.Url);
        await planner.Page.GotoAsync("/");
        await planner.OnSight("input.quantity", "box => box.value = '70'");
        await planner.Follow("Orders");
        await planner.Follow("All lines in one list");

        await planner.Sees("No supplier");
        Assert.Equal("70", await planner.Page.GetByLabel("Order for A").InputValueAsync());
    }

    [Fact]
    public async Task Files_dropped_as_the_page_appears_or_during_an_upload_are_all_taken()
    {
        const string DropOneByOne = """
            (box, files) => files.forEach(([name, text]) => {
              const drop = new DataTransfer();
              drop.items.add(new File([text], name));
              box.files = drop.files;
              box.dispatchEvent(new Event("change", { bubbles: true }));
            })
            """;
        const string ConfirmAndLeave = """
            () => {
              document.querySelector("button.primary").click();
              document.querySelector("a[href='/settings']").click();
            }
            """;
        string[][] files =
        [
            [WeekOfSales.Name, WeekOfSales.Text],
            [Items.Name, Items.Text],
            ["stock.csv", ""],
        ];

        using Node node = await new Node(work.Store).Ready();
        await using Browser planner = await Browser.On(node.Url);
        await planner.Page.GotoAsync("/");
        await planner.Sees("Three steps to your first orders");
        await planner.OnSight("input[type=file]", DropOneByOne, files);
        await planner.Follow("Import files");
        await Expect(planner.Page.Locator(".file b")).ToHaveTextAsync(["sales.csv", "items.csv", "stock.csv"]);
        await planner.Press("Remove stock.csv");
        await planner.Sees("14 rows of sales");
        await planner.Sees("about 2 SKUs, of which 2 new. The sales run from Sat 1 Mar 2025 to Fri 7 Mar 2025");
        await planner.IsSound();

        // An import that was confirmed is finished, although the planner leaves at once.
        await planner.Page.EvaluateAsync(ConfirmAndLeave);
        await ChildProcess.Until(async () => await node.RunCount() == 1, () => "the import's tick");
        await Expect(planner.Page.Locator("h1")).ToHaveTextAsync("Settings");
    }

    [Fact]
    public async Task Rows_keep_their_place_while_they_are_edited_and_a_sku_is_found_by_its_shown_name()
    {
        await work.Plan(work.Generated(80, 14)).Succeeded();
        using Node node = await new Node(work.Store).Ready();
        await using Browser planner = await Browser.On(node.Url);
        await planner.Page.GotoAsync("/orders?sort=-quantity&flat=1");
        ILocator boxes = planner.Page.Locator("input.quantity");
        await boxes.Nth(0).FillAsync("0");
        string next = await boxes.Nth(1).GetAttributeAsync("aria-label");
        await boxes.Nth(1).FocusAsync();
        await planner.Sees("Saved the order");
        await Expect(boxes.Nth(0)).ToHaveValueAsync("0");
        await Expect(planner.Page.GetByLabel(next, new() { Exact = true })).ToBeFocusedAsync();
        await planner.IsSound();
        await planner.Enter("Find a product", "p00007 at S002");
        await planner.Sees("1–1 of 1");

        await planner.Page.GotoAsync("/skus?active=no");
        await Expect(planner.Page.Locator(".pager")).ToHaveTextAsync("None");
        await planner.Choose("Show", "");
        await planner.Sees("1–50 of 80");
    }

    [Fact]
    public async Task One_sign_in_holds_on_every_node_and_the_read_key_changes_nothing()
    {
        string store = postgres.NewStore();
        await work.Plan(work.Folder(Items, WeekOfSales), "--store", store).Succeeded();
        using var first = new Node(store, environment: KeyTests.BothKeys);
        using var second = new Node(store, environment: KeyTests.BothKeys);
        await Task.WhenAll(first.Ready(), second.Ready());
        await using Browser reader = await Browser.On(first.Url);
        await SignInToRead(reader);

        await reader.Page.GotoAsync(second.Url + "/");
        await reader.Sees("Likely stock-out");
        await reader.Follow("Settings");
        await reader.Follow("Cluster");
        await Expect(FigureOnTile(reader, "Nodes")).ToHaveTextAsync("2");
        await reader.IsSound();

        await TryTheCookieElsewhere(reader, first);
        await SignInAgainWithTheFullKey(reader);
    }

    private async Task ImportAndTick(Browser planner, Node node)
    {
        Task Upload(params (string, string)[] files) =>
            planner.Page.Locator("input[type=file]").SetInputFilesAsync(Directory.GetFiles(work.Folder(files)));

        await planner.Follow("Import files");
        await Upload(Items, SalesFile("2025-03-01,a/b&c,many\n"));
        await planner.Sees("sales.csv, line 2, column quantity: 'many' is not a number.");
        await planner.IsSound();

        await Upload(WeekOfSales);
        await planner.Sees("14 rows of sales");
        JsonElement beforeConfirming = await node.Get("skus");
        Assert.Equal(0, beforeConfirming.Integer("total"));

        await planner.Press("Confirm and plan Sat 8 Mar 2025");
        await planner.Sees("Orders for Sat 8 Mar 2025 are ready");
        await planner.Sees("Likely stock-out");
        await planner.IsSound();
    }

    private static async Task FindAndEditASku(Browser planner)
    {
        await planner.Enter("Find a product", "script");
        await planner.Sees("1–1 of 1");
        await planner.IsSound();
        await planner.Page.GetByRole(AriaRole.Link, new() { Name = Script }).PressAsync("Enter");
        await Expect(planner.Page.Locator("h1")).ToHaveTextAsync(Script);
        await planner.Sees("0 on hand and 0 in transit");
        await planner.Enter("Pack size", "2.5");
        await planner.Sees("Pack size: it must be a whole number");
        await planner.Page.GetByLabel("Order instead").FillAsync("48");
        await planner.Enter("Pack size", "6");
        await planner.Sees("The settings are saved");
        await Expect(planner.Page.GetByLabel("Order instead")).ToHaveValueAsync("48");
        await planner.IsSound();
    }

    private static async Task OverrideAnOrder(Browser planner)
    {
        ILocator box = planner.Page.GetByLabel("Order for a/b&c");
        await planner.Follow("Orders");
        await planner.Follow("All lines in one list");
        await Expect(planner.Page.Locator(".supplier b")).ToHaveTextAsync(["<b>North", "South"]);
        await planner.Enter("Order for a/b&c", "-1");
        await planner.Sees("must not be negative");
        await Expect(box).Not.ToHaveValueAsync("-1");
        await Expect(box).ToBeFocusedAsync();
        await planner.Enter("Order for a/b&c", "70");
        await planner.Sees("Saved the order for a/b&c");
        await planner.IsSound();
    }

    private async Task DownloadWhileAnEditIsOpen(Browser planner)
    {
        ILocator box = planner.Page.GetByLabel("Order for a/b&c");
        await box.FillAsync("77");
        IDownload csv = await planner.Download("Download CSV");
        List<Dictionary<string, string>> orders = RowsInFile(await csv.PathAsync());
        Assert.Equal("77", orders.Single(row => row["sku"] == "a/b&c")["quantity"]);

        string folder = work.Folder();
        IDownload workbook = await planner.Download("Excel for South");
        await workbook.SaveAsAsync(Path.Combine(folder, "overrides.xlsx"));
        Assert.Equal(77, Read(folder).Overrides.Single().Value.Single().Quantity);

        await planner.Enter("Search", "b&");
        await planner.Sees("1–1 of 1");
        await planner.Page.ReloadAsync();
        await Expect(box).ToHaveValueAsync("77");
    }

    private static async Task AskWhatIf(Browser planner)
    {
        await planner.Follow("a/b&c");
        await planner.Sees("A planner changed");
        await planner.Follow("What if…");
        await planner.Sees("What if, for");
        await planner.OnSight(".actions button[type=button]", "cancel => cancel.click()");
        await planner.Enter("Lead time, days", "60");
        await planner.Sees("Cancelled.");
        await planner.Enter("Lead time, days", "3");
        ILocator rows = planner.Page.Locator("tbody tr");
        await Expect(rows).ToContainTextAsync(["As it is now", "fp3", "pil", "base-stock"]);
        ILocator chart = planner.Page.GetByRole(AriaRole.Img, new() { Name = "Fill rate against stock" });
        await Expect(chart).ToBeVisibleAsync();
        await planner.IsSound();

        await planner.Page.GetByLabel("Aim").SelectOptionAsync("fill_rate");
        await planner.Enter("Its cost or target", "95%");
        await planner.Sees("Without the lost sales");
        var blank = new Regex(@"^\s*$");
        var percentage = new Regex("%");
        ILocator fourthColumn = planner.Page.Locator("tbody td:nth-child(4)");
        await Expect(fourthColumn).ToHaveTextAsync([blank, blank, percentage, percentage]);
    }

    private static async Task VisitTheOtherPages(Browser planner)
    {
        await planner.Follow("Settings");
        await planner.Follow("Cluster");
        await Expect(FigureOnTile(planner, "SKU grains")).ToHaveTextAsync("2");
        await planner.IsSound();
        await planner.Page.GotoAsync("/sku?sku=nothing");
        await planner.Sees("There is no SKU 'nothing'");
        await planner.Press("Switch between light and dark");
        await planner.Page.GotoAsync("/what-if");
        await planner.Sees("The best sellers come first");
        await Expect(planner.Page.Locator("html")).ToHaveAttributeAsync("data-theme", "dark");
        await planner.IsSound();
    }

    private static async Task SignInToRead(Browser reader)
    {
        await reader.Page.GotoAsync("/orders?show=all&q=b");
        await reader.Enter("Key", "wrong");
        await reader.Sees("That is not a key");
        await reader.IsSound();
        await reader.Enter("Key", "read-secret");
        await reader.Sees("Orders for Sat 8 Mar 2025");
        await Expect(reader.Page.Locator("input.quantity")).ToHaveCountAsync(0);
    }

    private static async Task TryTheCookieElsewhere(Browser reader, Node node)
    {
        IAPIRequestContext asBrowser = reader.Page.APIRequest;
        Assert.Equal(200, (await asBrowser.GetAsync("/orleans/")).Status);
        Assert.Equal(401, await node.StatusOf("GET", "/orleans/"));
        Assert.Equal(401, (await asBrowser.PostAsync("/api/v1/runs")).Status);
        Assert.Equal(400, (await asBrowser.PostAsync("/sign-out")).Status);
        Assert.Equal(
            400,
            await node.StatusOf("POST", "/sign-in", "key=full-secret", "application/x-www-form-urlencoded")
        );
    }

    private static async Task SignInAgainWithTheFullKey(Browser reader)
    {
        await reader.Press("Sign out");
        await reader.Sees("The server's API key");
        await reader.Page.GotoAsync("/sign-in?next=//127.0.0.1:1/");
        await reader.Enter("Key", "full-secret");
        await reader.Sees("What needs attention");
        await reader.Follow("Orders");
        await reader.Follow("All lines in one list");
        await Expect(reader.Page.Locator(".supplier")).ToHaveCountAsync(2);
        await reader.Enter("Order for a/b&c", "5");
        await reader.Sees("Saved the order");
    }

    private static ILocator FigureOnTile(Browser browser, string title) =>
        browser.Page.Locator(".tile", new() { HasText = title }).Locator("strong");
}
