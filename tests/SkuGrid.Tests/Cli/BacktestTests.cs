using System.Globalization;
using System.Text.Json;
using SkuGrid.Planning.Inputs;
using SkuGrid.Storage;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

public sealed class BacktestTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task An_item_of_the_summer_has_stock_in_its_first_week_and_gets_none_after_its_last()
    {
        var random = new Random(5);
        DateOnly[] weeks = [.. Enumerable.Range(0, 196).Select(week => new DateOnly(2022, 1, 3).AddDays(7 * week))];
        string RowsOf(DateOnly week) =>
            $"{week:yyyy-MM-dd},ICE,{(week.Month is >= 6 and <= 8 ? random.Next(40, 61) : 0)}\n"
            + $"{week:yyyy-MM-dd},TEA,{random.Next(20, 41)}\n";

        string folder = work.Folder(SalesFile(string.Concat(weeks.Select(RowsOf))));
        string path = work.PathOf("orders.csv");
        string[] settings = ["--lead-time", "2", "--holding-cost", "0.05", "--lost-sale-cost", "2"];
        await Run(["backtest", folder, .. settings, "--from", "2025-01-06", "--policy", "fp3", "--orders-out", path])
            .Succeeded();

        var deliveries = RowsInFile(path).Where(row => row["sku"] == "ICE" && row["quantity"] != "0").ToArray();
        Assert.Equal("2025-06-02", deliveries[0]["due"]);
        Assert.InRange(double.Parse(deliveries[0]["forecast"], CultureInfo.InvariantCulture), 42, 58);
        Assert.StartsWith("2025-08", deliveries[^1]["due"]);
    }

    [Fact]
    public async Task The_help_names_the_rules_of_thumb_as_they_are_typed() =>
        Assert.Contains("days-of-cover, safety-stock, best-safety-stock", await Run("backtest", "--help").Output());

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Plan_period_by_period_places_the_orders_of_backtest(bool flags)
    {
        GeneratedShop shop = GenerateShop(flags);
        string ordersFile = work.PathOf("orders.csv");
        string everything = work.Folder(shop.ItemsFile, shop.SalesBetween("", "2025-11-19"));
        await Run("backtest", everything, "--from", "2025-11-07", "--policy", "fp3", "--orders-out", ordersFile)
            .Succeeded();

        // These days include a closure, and one on which the pool is learned anew.
        Outcome first = await work.Plan(work.Folder(shop.ItemsFile, shop.SalesBetween("", "2025-11-07")));
        List<Dictionary<string, string>> planned = first.Rows;
        for (int day = 7; day < 18; day++)
        {
            string folder = work.Folder(shop.SalesBetween($"2025-11-{day:00}", $"2025-11-{day + 1:00}"));
            Outcome next = await work.Plan(folder);
            planned.AddRange(next.Rows);
        }

        Assert.Equal(RowsInFile(ordersFile), planned);
    }

    [Fact]
    public async Task Corrections_and_skipped_periods_end_in_the_fit_of_clean_input()
    {
        GeneratedShop shop = GenerateShop(flags: true);
        string Folder(IEnumerable<string> rows) => work.Folder(shop.ItemsFile, shop.SalesFile(rows));
        static string WithMistakes(string row) =>
            StartsWith(row, "2025-09-1") || StartsWith(row, "2025-11-10,P00001") ? WithQuantity(row, 77) : row;

        // A flag on every day keeps each store's own stock, which differs with its orders, out of the fit.
        string[] clean = [.. shop.Sales.Where(row => IsBefore(row, "2025-11-06")), .. EveryDayFrom6November(shop)];
        IEnumerable<string> mistaken = clean.Where(row => IsBefore(row, "2025-11-20")).Select(WithMistakes);
        IEnumerable<string> afterAGap = clean.Where(row => StartsWith(row, "2025-11-24"));

        await work.Plan(Folder(mistaken)).Succeeded();
        Outcome skipping = await work.Plan(Folder(afterAGap)).Succeeded();
        Assert.Contains("No sales have arrived for 4 day(s)", skipping.Errors);
        await work.Plan(Folder(clean)).Succeeded();

        string cleanStore = work.PathOf("clean.db");
        await work.Plan(Folder(clean), "--store", cleanStore).Succeeded();
        Assert.Equal(await FitsIn(cleanStore), await FitsIn(work.Store));
    }

    [Fact]
    public async Task Reported_costs_are_those_of_the_orders_written()
    {
        double[] demand = [.. Enumerable.Range(0, 60).Select(day => (double)(day * 7 % 11))];
        string folder = work.Folder(
            ("items.csv", "sku,lead_time,holding_cost,lost_sale_cost\n<script>,2,0.5,3\n"),
            SalesFile(Sales("<script>", "2024-01-01", demand))
        );
        string ordersFile = work.PathOf("o.csv");
        string reportFile = work.PathOf("r.html");
        string[] outputs = ["--json", "--orders-out", ordersFile, "--report", reportFile];
        JsonElement results = await Run(["backtest", folder, "--from", "2024-01-31", "--warmup", "3", .. outputs])
            .Json();

        double[] orders =
        [
            .. RowsInFile(ordersFile).Select(row => double.Parse(row["quantity"], CultureInfo.InvariantCulture)),
        ];
        double cost = CostOf(orders, demand[30..], leadTime: 2, holdingCost: 0.5, lostSaleCost: 3, warmUp: 3);
        Assert.Equal(cost, results[0].Number("cost"), 1e-9);
        IEnumerable<string> policies = results.EnumerateArray().Select(result => result.Text("policy"));
        Assert.Equal(["fp3", "pil", "base-stock", "days-of-cover", "safety-stock", "best-safety-stock"], policies);

        string page = File.ReadAllText(reportFile);
        Assert.Contains("&lt;script&gt;", page);
        Assert.DoesNotMatch("<script|src=|href=|NaN", page);
    }

    [Fact]
    public void Generated_sales_are_skewed_and_have_slow_movers_and_stock_outs()
    {
        const int Skus = 400;
        const int Days = 60;
        Input input = Read(work.Generated(Skus, Days));
        double[] volumes = [.. input.Sales.Values.Select(days => days.Sum(day => day.Sold)).OrderDescending()];
        double shareOfTopFifth = volumes[..(Skus / 5)].Sum() / volumes.Sum();
        int slowMovers = volumes.Count(volume => volume < 30);
        double stockOuts = input.Sales.Values.Sum(days => days.Count(day => day.InStock == false));

        Assert.InRange(shareOfTopFifth, 0.6, 0.9);
        Assert.InRange(slowMovers, 40, 200);
        Assert.InRange(stockOuts / (Skus * Days), 0.01, 0.15);
    }

    [Fact]
    public async Task An_assortment_has_many_kinds_of_settings_and_costs_the_same_without_its_reasons()
    {
        string folder = work.PathOf("shop");
        await Run("generate", folder, "--skus", "120", "--periods", "45", "--assortment").Succeeded();
        var items = RowsInFile(Path.Combine(folder, "items.csv"));
        int Kinds(string column) => items.DistinctBy(item => item[column]).Count();
        Assert.Equal((5, 4, 4, 4), (Kinds("order_days"), Kinds("pack_size"), Kinds("fill_rate"), Kinds("order_cost")));
        Assert.InRange(Kinds("lead_time"), 8, 11);

        string[] backtest = ["backtest", folder, "--from", "2025-11-10", "--policy", "fp3", "--json"];
        string explained = await Run([.. backtest, "--orders-out", work.PathOf("orders.csv")]).Output();
        Assert.Equal(explained, await Run(backtest).Output());
    }

    private static bool IsBefore(string row, string date) => string.CompareOrdinal(row, date) < 0;

    private static bool StartsWith(string row, string start) => row.StartsWith(start, StringComparison.Ordinal);

    /// <summary>The date, SKU and location of a row of sales.</summary>
    private static string KeyOf(string row) => string.Join(',', row.Split(',')[..3]);

    private static string WithQuantity(string row, int quantity) => $"{KeyOf(row)},{quantity},true";

    /// <summary>The sales up to the end of the month, with a row of zero wherever there was none.</summary>
    private static IEnumerable<string> EveryDayFrom6November(GeneratedShop shop)
    {
        ILookup<string, string> given = shop.Sales.ToLookup(KeyOf);
        return from day in Enumerable.Range(6, 25)
            from item in Rows(shop.Items)
            let key = $"2025-11-{day:00},{item["sku"]},{item["location"]}"
            select given[key].FirstOrDefault(key + ",0,true");
    }

    private static Task<List<string>> FitsIn(string store)
    {
        const string States = "SELECT payload FROM grain_state WHERE state_name = 'sku' ORDER BY grain_key";
        static string FitOf(byte[] payload) =>
            JsonSerializer.Serialize(StoredFit.Of(StoredPack.UnpackState(payload).Fit));
        return WithStore(store, session => session.QueryAsync(States, row => FitOf(row.GetFieldValue<byte[]>(0))));
    }

    /// <summary>Plays the orders on a shelf that starts empty.</summary>
    private static double CostOf(
        double[] orders,
        double[] demand,
        int leadTime,
        double holdingCost,
        double lostSaleCost,
        int warmUp
    )
    {
        double stock = 0;
        double cost = 0;
        for (int day = 0; day < demand.Length; day++)
        {
            double arrival = day >= leadTime ? orders[day - leadTime] : 0;
            double net = stock + arrival - demand[day];
            stock = Math.Max(0, net);
            if (day >= warmUp)
                cost += net > 0 ? holdingCost * net : -lostSaleCost * net;
        }

        return cost;
    }

    /// <summary>Generated sales of one shop that was shut on 10 November, with or without in-stock flags.</summary>
    private GeneratedShop GenerateShop(bool flags)
    {
        string folder = work.Generated(24, 440);
        string items = File.ReadAllText(Path.Combine(folder, "items.csv"));
        string[] lines = File.ReadAllLines(Path.Combine(folder, "sales.csv"));
        lines = [.. lines.Select(line => StartsWith(line, "2025-11-10") ? WithQuantity(line, 0) : line)];
        if (!flags)
            lines = [.. lines.Select(line => line[..line.LastIndexOf(',')])];
        return new(items, Header: lines[0], Sales: lines[1..]);
    }

    private sealed record GeneratedShop(string Items, string Header, string[] Sales)
    {
        public (string, string) ItemsFile => ("items.csv", Items);

        public (string, string) SalesFile(IEnumerable<string> rows) =>
            ("sales.csv", string.Join('\n', rows.Prepend(Header)));

        /// <summary>The sales from the first date up to, but without, the second.</summary>
        public (string, string) SalesBetween(string from, string until) =>
            SalesFile(Sales.Where(row => !IsBefore(row, from) && IsBefore(row, until)));
    }
}
