using System.Diagnostics;

namespace SkuGrid.Benchmarks;

/// <summary>How long the dashboard's pages take to show in a real browser.</summary>
internal static class DashboardPages
{
    private const int WarmLoads = 5;

    // A page has loaded once it has a card that is no placeholder.
    private const string Loaded = "main .card:not(.skeleton)";

    private static readonly string[] Pages =
    [
        "/",
        "/purchase-orders",
        "/orders",
        "/orders?show=all&sort=-quantity&page=500",
        "/skus",
        "/skus?q=0777",
        "/skus?sort=-cover&page=500",
        "/skus?only=dead",
        "/stock",
        "/stock?by=location",
        "/results",
        "/suppliers",
        "/calendar",
    ];

    public static async Task RunAsync(string store)
    {
        using Node node = await new Node(store).Ready();
        await using Browser browser = await Browser.On(node.Url);
        string largest = (await node.Get("purchase-orders"))
            .EnumerateArray()
            .MaxBy(order => order.Integer("lineCount"))
            .Text("number");
        foreach (string path in Pages.Append($"/purchase-order?number={largest}").Append($"/delivery?number={largest}"))
        {
            double first = await SecondsToLoadAsync(browser, path);
            List<double> warm = [];
            for (int load = 0; load < WarmLoads; load++)
                warm.Add(await SecondsToLoadAsync(browser, path));

            Console.WriteLine(
                $"dashboard {path}: {Timing.Median(warm):F2} s, median of five; its first load took {first:F2} s"
            );
        }

        node.Process.Signal("TERM");
        await node.Process.Exited();
    }

    private static async Task<double> SecondsToLoadAsync(Browser browser, string path)
    {
        var clock = Stopwatch.StartNew();
        await browser.Page.GotoAsync(path);
        await browser.Page.WaitForFunctionAsync("part => document.querySelector(part)", Loaded);
        return clock.Elapsed.TotalSeconds;
    }
}
