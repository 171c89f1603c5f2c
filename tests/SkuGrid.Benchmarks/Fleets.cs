using System.Diagnostics;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Benchmarks;

/// <summary>Whole plans and ticks of generated fleets.</summary>
internal static class Fleets
{
    private const int Skus = 100_000, Days = 28;

    /// <summary>The day after a generated folder's last.</summary>
    public static DateOnly First { get; } = new(2025, 12, 1);

    /// <summary>Stores a day's simulated sales, as a shop would send them before the next tick.</summary>
    public static async Task SellAsync(string store, int skus, DateOnly date)
    {
        await using Database database = Database.At(store);
        await database.OpenAsync(asNode: false, CancellationToken.None);
        await Intake.TakeAsync(database, Sales(Enumerable.Range(0, skus).Select(index => new SimulatedSku(1, index, skus)), date), new(), planning: false);
    }

    public static Input Sales(IEnumerable<SimulatedSku> fleet, DateOnly date)
    {
        var input = new Input { SalesDates = { date } };
        foreach (SimulatedSku sku in fleet)
            input.Sales[sku.Item.Id] = [SalesEntry.OfSale(date, sku.Next(date), inStock: true)];
        return input;
    }

    public static async Task PlanAsync(string folder)
    {
        using var work = new Workspace();
        List<double> seconds = [];
        for (int i = 0; i < 3; i++)
        {
            var clock = Stopwatch.StartNew();
            using var plan = new ChildProcess(["plan", folder, "--store", work.PathOf($"{i}.db"), "--out", work.PathOf("orders.csv")]);
            (await plan.Exited()).Succeeded();
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        Console.WriteLine($"plan from nothing, whole process, median of three: {seconds.Order().ElementAt(1):F1} s");
    }

    public static async Task ReadAsync()
    {
        using var work = new Workspace();
        string daily = work.Generated(39_000, 400), till = work.Folder();
        using (var writer = new StreamWriter(Path.Combine(till, "sales.csv")))
        {
            var random = new Random(1);
            writer.WriteLine("timestamp;store;item;qty");
            for (int i = 0; i < 10_000_000; i++)
                writer.WriteLine($"{i / 400_000 + 1:00}.11.2025 {random.Next(8, 20):00}:{random.Next(60):00}:{random.Next(60):00};S{random.Next(5)};A{random.Next(8000)};{random.Next(1, 5)}");
        }

        Console.WriteLine($"{File.ReadLines(Path.Combine(daily, "sales.csv")).Count() - 1:N0} daily rows: {await Child.RunAsync("skugrid", "check", daily)}");
        Console.WriteLine($"10,000,000 till rows with times, in random order of 40,000 SKUs: {await Child.RunAsync("skugrid", "check", till)}");
    }

    public static async Task TicksAsync(bool onPostgres, bool million)
    {
        using var work = new Workspace();
        using var postgres = new Postgres();
        string store = onPostgres ? postgres.NewStore() : work.Store;
        Measure tick = await TickAsync(work, store, Skus);
        if (million)
        {
            Console.WriteLine($"{(await TickAsync(work, work.PathOf("million.db"), 10 * Skus)).Seconds / tick.Seconds:F1} times as long");
            return;
        }

        if (!onPostgres)
            await DashboardAsync(store);
        await Workspace.WithStore(store, session => session.ExecuteAsync("INSERT INTO grain_state SELECT 'baseline', grain_key, version, payload FROM grain_state WHERE state_name = 'sku'"));
        Measure baseline = await Child.RunAsync("baseline", store);
        Console.WriteLine($"grains that only load and save those states: {baseline}; the tick takes {tick.Seconds / baseline.Seconds:F2} of that");
        await (onPostgres ? DashboardAsync(store) : Task.CompletedTask);
    }

    private static async Task<Measure> TickAsync(Workspace work, string store, int skus)
    {
        Console.WriteLine($"first plan of {skus:N0} SKUs with {Days} days of sales: {await Child.RunAsync("skugrid", "plan", work.Generated(skus, Days), "--store", store, "--out", work.PathOf("orders.csv"))}");
        await SellAsync(store, skus, First);
        GC.Collect(2, GCCollectionMode.Aggressive);
        long before = await BytesAsync(store);
        Measure tick = await Child.RunAsync("tick", store, PeriodCalendar.Iso(First.AddDays(1)));
        Console.WriteLine($"the next day's tick, from cold grains: {tick}; the store holds {before / skus:N0} bytes a SKU, and grows by {(await BytesAsync(store) - before) / skus:N0}");
        return tick;
    }

    private static async Task<long> BytesAsync(string store) => File.Exists(store) ? new FileInfo(store).Length
        : await Workspace.WithStore(store, session => session.SingleAsync("SELECT pg_database_size(current_database())", row => row.GetInt64(0)));

    private static async Task DashboardAsync(string store)
    {
        using Node node = await new Node(store).Ready();
        await using Browser browser = await Browser.On(node.Url);
        foreach ((string path, string part) in new[] { ("/", ".rz-chart svg"), ("/orders", ".supplier"), ("/orders?show=all&sort=-quantity&page=500", ".supplier") })
        {
            List<double> seconds = [];
            for (int i = 0; i < 6; i++)
            {
                var clock = Stopwatch.StartNew();
                await browser.Page.GotoAsync(path);
                await browser.Page.WaitForFunctionAsync("part => document.querySelector(part)", part);
                seconds.Add(clock.Elapsed.TotalSeconds);
            }

            Console.WriteLine($"dashboard {path}: {seconds.Skip(1).Order().ElementAt(2):F2} s, median of five; the node's very first took {seconds[0]:F2} s");
        }

        node.Process.Signal("TERM");
        await node.Process.Exited();
    }
}
