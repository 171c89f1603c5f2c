using System.Globalization;
using System.Text.Json;
using SkuGrid.Planning;
using SkuGrid.Storage;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

public sealed class BacktestTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Plan_period_by_period_places_the_orders_of_backtest(bool flags)
    {
        (string items, string[] sales) = Shop(flags);
        string Until(string from, string until) => string.Join('\n', sales.Where((line, i) => i == 0 || (string.CompareOrdinal(line, from) >= 0 && string.CompareOrdinal(line, until) < 0)));
        (await Run("backtest", work.Folder(("items.csv", items), ("sales.csv", Until("", "2025-11-19"))), "--from", "2025-11-07", "--policy", "fp3", "--orders-out", work.PathOf("orders.csv"))).Succeeded();

        // These days include a closure, and one on which the pool is learned anew.
        List<Dictionary<string, string>> planned = (await work.Plan(work.Folder(("items.csv", items), ("sales.csv", Until("", "2025-11-07"))))).Rows;
        for (int day = 7; day < 18; day++)
            planned.AddRange((await work.Plan(work.Folder(("sales.csv", Until($"2025-11-{day:00}", $"2025-11-{day + 1:00}"))))).Rows);
        Assert.Equal(Rows(File.ReadAllText(work.PathOf("orders.csv"))), planned);
    }

    [Fact]
    public async Task Corrections_and_skipped_periods_end_in_the_fit_of_clean_input()
    {
        (string items, string[] sales) = Shop(flags: true);

        // A flag on every day keeps each store's own stock, which differs with its orders, out of the fit.
        ILookup<string, string> given = sales.Skip(1).ToLookup(line => string.Join(',', line.Split(',')[..3]));
        string[] full = [.. from day in Enumerable.Range(0, 25) from item in Rows(items) let key = $"2025-11-{day + 6:00},{item["sku"]},{item["location"]}" select given[key].FirstOrDefault(key + ",0,true")];
        string[] clean = [.. sales.Skip(1).Where(line => string.CompareOrdinal(line, "2025-11-06") < 0), .. full];
        string Folder(Func<string, bool> keep, Func<string, string> edit = null) =>
            work.Folder(("items.csv", items), ("sales.csv", string.Join('\n', clean.Where(keep).Select(edit ?? (line => line)).Prepend(sales[0]))));
        static bool Before(string line, string date) => string.CompareOrdinal(line, date) < 0;

        (await work.Plan(Folder(line => Before(line, "2025-11-20"), line => line.StartsWith("2025-09-1", StringComparison.Ordinal) || line.StartsWith("2025-11-10,P00001", StringComparison.Ordinal) ? line[..23] + "77,true" : line))).Succeeded();
        Assert.Contains("No sales have arrived for 4 day(s)", (await work.Plan(Folder(line => line.StartsWith("2025-11-24", StringComparison.Ordinal)))).Succeeded().Errors);
        (await work.Plan(Folder(_ => true))).Succeeded();
        (await work.Plan(Folder(_ => true), "--store", work.PathOf("clean.db"))).Succeeded();

        Task<List<string>> Fits(string store) => WithStore(store, session => session.QueryAsync(
            "SELECT payload FROM grain_state WHERE state_name = 'sku' ORDER BY grain_key", row => StoredJson.Write(StoredJson.Unpack<SkuState>(row.GetFieldValue<byte[]>(0)).Fit)));
        Assert.Equal(await Fits(work.PathOf("clean.db")), await Fits(work.Store));
    }

    [Fact]
    public async Task Reported_costs_are_those_of_the_orders_written()
    {
        double[] demand = [.. Enumerable.Range(0, 60).Select(day => (double)(day * 7 % 11))];
        string folder = work.Folder(("items.csv", "sku,lead_time,holding_cost,lost_sale_cost\n<script>,2,0.5,3\n"), ("sales.csv", "date,sku,quantity\n" + Sales("<script>", "2024-01-01", demand)));
        JsonElement results = (await Run("backtest", folder, "--from", "2024-01-31", "--warmup", "3", "--json", "--orders-out", work.PathOf("o.csv"), "--report", work.PathOf("r.html"))).Json;

        double[] orders = [.. Rows(File.ReadAllText(work.PathOf("o.csv"))).Select(row => double.Parse(row["quantity"], CultureInfo.InvariantCulture))];
        double stock = 0, cost = 0;
        for (int t = 0; t < 30; t++)
        {
            double net = stock + (t >= 2 ? orders[t - 2] : 0) - demand[30 + t];
            (stock, cost) = (Math.Max(0, net), cost + (t < 3 ? 0 : net > 0 ? 0.5 * net : -3 * net));
        }

        Assert.Equal(cost, results[0].GetProperty("cost").GetDouble(), 1e-9);
        Assert.Equal(["fp3", "pil", "base-stock", "days-of-cover", "safety-stock"], results.EnumerateArray().Select(result => result.GetProperty("policy").GetString()));
        string page = File.ReadAllText(work.PathOf("r.html"));
        Assert.Contains("&lt;script&gt;", page);
        Assert.DoesNotMatch("<script|src=|href=|NaN", page);
    }

    [Fact]
    public void Generated_sales_are_skewed_and_have_slow_movers_and_stock_outs()
    {
        Input input = Read(work.Generated(400, 60));
        double[] volumes = [.. input.Sales.Values.Select(days => days.Sum(day => day.Sold)).OrderDescending()];
        Assert.InRange(volumes[..80].Sum() / volumes.Sum(), 0.6, 0.9);
        Assert.InRange(volumes.Count(volume => volume < 30), 40, 200);
        Assert.InRange(input.Sales.Values.Sum(days => days.Count(day => day.InStock == false)) / (400 * 60.0), 0.01, 0.15);
    }

    /// <summary>Generated sales of one shop that was shut on 10 November.</summary>
    private (string Items, string[] Sales) Shop(bool flags)
    {
        string folder = work.Generated(24, 440);
        string[] sales = [.. File.ReadAllLines(Path.Combine(folder, "sales.csv")).Select(line => line.StartsWith("2025-11-10", StringComparison.Ordinal) ? line[..23] + "0,true" : line)];
        return (File.ReadAllText(Path.Combine(folder, "items.csv")), flags ? sales : [.. sales.Select(line => line[..line.LastIndexOf(',')])]);
    }
}
