using System.Diagnostics;
using SkuGrid.Planning.Generating;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Benchmarks;

/// <summary>Whole plans and ticks of generated assortments.</summary>
internal static class Fleets
{
    /// <summary>In its first week a fleet needs new tunings on each weekday, so it is measured after so many days of sales.</summary>
    public const int DaysOfTuning = 1 + PeriodCalendar.DaysInWeek;

    private const int Skus = 100_000;
    private const int Days = 28;

    // The seed of a workspace's generated folders, so that later sales are of the same SKUs.
    private const int Seed = 1;

    /// <summary>The day after a generated folder's last.</summary>
    public static readonly DateOnly First = new(2025, 12, 1);

    public static IEnumerable<SimulatedSku> Simulated(int skus) =>
        Enumerable.Range(0, skus).Select(index => new SimulatedSku(Seed, index, skus, assorted: true));

    /// <summary>Stores a day's simulated sales, as a shop would send them before the next tick.</summary>
    public static async Task SellAsync(Database database, IEnumerable<SimulatedSku> fleet, DateOnly date)
    {
        var input = new Input { SalesDates = { date } };
        foreach (SimulatedSku sku in fleet)
            input.Sales[sku.Item.Id] = [SalesEntry.OfSale(date, sku.Next(date), inStock: true)];
        await Intake.TakeAsync(database, input, new PlanOptions(), planning: false);
    }

    public static async Task SellAsync(string store, IEnumerable<SimulatedSku> fleet, DateOnly date)
    {
        await using Database database = Database.At(store);
        await database.OpenAsync(asNode: false, CancellationToken.None);
        await SellAsync(database, fleet, date);
    }

    public static async Task PlanAsync(string folder)
    {
        using var work = new Workspace();
        List<double> seconds = [];
        for (int attempt = 0; attempt < 3; attempt++)
        {
            string store = work.PathOf($"{attempt}.db");
            var clock = Stopwatch.StartNew();
            using var plan = new ChildProcess(["plan", folder, "--store", store, "--out", work.PathOf("orders.csv")]);
            Outcome outcome = await plan.Exited();
            outcome.Succeeded();
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        Console.WriteLine($"plan from nothing, whole process, median of three: {Timing.Median(seconds):F1} s");
    }

    public static async Task OnSqliteAsync()
    {
        using var work = new Workspace();
        Measure tick = await PlanForAWeekAsync(work, work.Store, Skus);
        await DashboardPages.RunAsync(work.Store);
        await CompareWithBaselineAsync(work.Store, tick);
    }

    public static async Task OnPostgresAsync()
    {
        using var work = new Workspace();
        using var postgres = new Postgres();
        string store = postgres.NewStore();
        Measure tick = await PlanForAWeekAsync(work, store, Skus);
        await CompareWithBaselineAsync(store, tick);
        await Queries.DuringTicksAsync(store, Skus, DaysOfTuning);
        await DashboardPages.RunAsync(store);
    }

    /// <summary>Plans a new fleet, and ticks it until it is tuned. Returns the measure of the last tick.</summary>
    public static async Task<Measure> PlanForAWeekAsync(Workspace work, string store, int skus)
    {
        SimulatedSku[] fleet = [.. Simulated(skus)];
        Measure tick = await PlanAndTickAsync(work, store, skus, fleet);
        for (int day = 1; day < DaysOfTuning; day++)
        {
            await SellAsync(store, fleet, First.AddDays(day));
            tick = await Child.TickAsync(store, First.AddDays(day + 1));
            Console.WriteLine($"the tick {day + 1} days after the first plan: {tick}");
        }

        return tick;
    }

    public static async Task MillionAsync()
    {
        using var work = new Workspace();
        Measure usual = await PlanAndTickAsync(work, work.Store, Skus, Simulated(Skus));
        Measure tenfold = await PlanAndTickAsync(work, work.PathOf("million.db"), 10 * Skus, Simulated(10 * Skus));
        Console.WriteLine($"{tenfold.Seconds / usual.Seconds:F1} times as long");
    }

    /// <summary>Plans a new fleet, sells for a day, and returns the measure of the tick that follows.</summary>
    private static async Task<Measure> PlanAndTickAsync(
        Workspace work,
        string store,
        int skus,
        IEnumerable<SimulatedSku> fleet
    )
    {
        string folder = work.Generated(skus, Days, assorted: true);
        Measure plan = await Child.CommandAsync("plan", folder, "--store", store, "--out", work.PathOf("orders.csv"));
        Console.WriteLine($"first plan of {skus:N0} SKUs with {Days} days of sales: {plan}");

        await SellAsync(store, fleet, First);
        GC.Collect(2, GCCollectionMode.Aggressive);

        long bytesBefore = await BytesAsync(store);
        Measure tick = await Child.TickAsync(store, First.AddDays(1));
        long growth = await BytesAsync(store) - bytesBefore;
        Console.WriteLine(
            $"the next day's tick, from cold grains: {tick}; "
                + $"the store holds {bytesBefore / skus:N0} bytes a SKU, and grows by {growth / skus:N0}"
        );
        return tick;
    }

    private static async Task CompareWithBaselineAsync(string store, Measure tick)
    {
        const string CopySkuStates = """
            INSERT INTO grain_state
            SELECT 'baseline', grain_key, version, payload FROM grain_state WHERE state_name = 'sku'
            """;

        await Workspace.WithStore(store, session => session.ExecuteAsync(CopySkuStates));
        Measure baseline = await Child.BaselineAsync(store);
        double share = tick.Seconds / baseline.Seconds;
        Console.WriteLine(
            $"grains that only load and save those states: {baseline}; the tick takes {share:F2} of that"
        );
    }

    private static async Task<long> BytesAsync(string store)
    {
        const string PostgresSize = "SELECT pg_database_size(current_database())";

        if (File.Exists(store))
            return new FileInfo(store).Length;
        return await Workspace.WithStore(store, session => session.SingleAsync(PostgresSize, row => row.GetInt64(0)));
    }
}
