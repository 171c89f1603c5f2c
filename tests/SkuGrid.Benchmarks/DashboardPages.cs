using System.Diagnostics;

namespace SkuGrid.Benchmarks;

/// <summary>How long the dashboard's pages take to show in a real browser.</summary>
internal static class DashboardPages
{
    private const int WarmLoads = 5;

    // A page has loaded once it has an element that matches the selector.
    private static readonly (string Path, string Selector)[] Pages =
    [
        ("/", ".rz-chart svg"),
        ("/orders", ".supplier"),
        ("/orders?show=all&sort=-quantity&page=500", ".supplier"),
    ];

    public static async Task RunAsync(string store)
    {
        using Node node = await new Node(store).Ready();
        await using Browser browser = await Browser.On(node.Url);
        foreach ((string path, string selector) in Pages)
        {
            double first = await SecondsToLoadAsync(browser, path, selector);
            List<double> warm = [];
            for (int load = 0; load < WarmLoads; load++)
                warm.Add(await SecondsToLoadAsync(browser, path, selector));

            Console.WriteLine(
                $"dashboard {path}: {Timing.Median(warm):F2} s, median of five; "
                    + $"the node's very first took {first:F2} s"
            );
        }

        node.Process.Signal("TERM");
        await node.Process.Exited();
    }

    private static async Task<double> SecondsToLoadAsync(Browser browser, string path, string selector)
    {
        var clock = Stopwatch.StartNew();
        await browser.Page.GotoAsync(path);
        await browser.Page.WaitForFunctionAsync("part => document.querySelector(part)", selector);
        return clock.Elapsed.TotalSeconds;
    }
}
