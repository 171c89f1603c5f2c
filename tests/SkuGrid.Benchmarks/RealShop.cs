using SkuGrid.Planning.Generating;
using SkuGrid.Planning.Time;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Benchmarks;

/// <summary>What a real assortment's settings cost, beside the same SKUs and sales with plain ones.</summary>
internal static class RealShop
{
    private const int Skus = 5_000;
    private const int Days = 400;
    private const int Seed = 3;
    private const int DaysAfterFirstPlan = 14;
    private const int DaysInYear = 365;

    /// <summary>Whole processes of <c>plan</c>: the first, and then one for each day. The two shops take turns.</summary>
    public static async Task PlansAsync()
    {
        using var work = new Workspace();
        var plain = new Shop(work, assorted: false);
        var assorted = new Shop(work, assorted: true);
        for (int day = 0; day <= DaysAfterFirstPlan; day++)
        {
            Measure withPlain = await plain.PlanNextAsync();
            Measure withAssorted = await assorted.PlanNextAsync();
            Console.WriteLine(
                $"day {day}: plain {withPlain.Seconds:F1} s, {(await plain.KeysAsync()).Count:N0} tunings; "
                    + $"assorted {withAssorted.Seconds:F1} s, {(await assorted.KeysAsync()).Count:N0} tunings; "
                    + $"ratio {withAssorted.Seconds / withPlain.Seconds:F2}"
            );
        }
    }

    public static async Task BacktestAsync()
    {
        using var work = new Workspace();
        string folder = work.Generated(Skus, Days, Seed, assorted: true);
        string from = PeriodCalendar.Iso(Workspace.LastGeneratedDay.AddDays(1 - DaysInYear));
        Measure replay = await Child.CommandAsync("backtest", folder, "--from", from, "--policy", "fp3");
        Console.WriteLine($"a year's backtest of {Skus:N0} SKUs: {replay}");
    }

    /// <summary>The keys that the first plan needs, in a random order that is always the same.</summary>
    public static async Task<TuningKey[]> KeysAsync()
    {
        using var work = new Workspace();
        var shop = new Shop(work, assorted: true);
        await shop.PlanNextAsync();
        TuningKey[] keys = [.. (await shop.KeysAsync()).Order(StringComparer.Ordinal).Select(TuningKey.Parse)];
        new Random(Seed).Shuffle(keys);
        return keys;
    }

    private sealed class Shop(Workspace work, bool assorted)
    {
        private readonly string store = work.PathOf($"{assorted}.db");
        private SimulatedSku[] fleet;
        private DateOnly lastSold = Workspace.LastGeneratedDay;

        public Task<Measure> PlanNextAsync()
        {
            string folder = fleet is null ? History() : NextDay();
            return Child.CommandAsync("plan", folder, "--store", store, "--out", work.PathOf("orders.csv"));
        }

        public Task<List<string>> KeysAsync()
        {
            const string Sql = "SELECT grain_key FROM grain_state WHERE state_name = 'tuning'";
            return Workspace.WithStore(store, session => session.QueryAsync(Sql, row => row.GetString(0)));
        }

        private string History()
        {
            fleet = [.. Enumerable.Range(0, Skus).Select(index => new SimulatedSku(Seed, index, Skus))];

            // So that demand goes on from the level that it has drifted to.
            foreach (SimulatedSku sku in fleet)
                sku.History(lastSold, Days);
            return work.Generated(Skus, Days, Seed, assorted);
        }

        private string NextDay()
        {
            lastSold = lastSold.AddDays(1);
            string date = PeriodCalendar.Iso(lastSold);
            IEnumerable<string> rows = fleet.Select(sku =>
                $"{date},{sku.Item.Id.Sku},{sku.Item.Id.Location},{sku.Next(lastSold)}"
            );
            string folder = work.Folder();
            File.WriteAllLines(Path.Combine(folder, "sales.csv"), ["date,sku,location,quantity", .. rows]);
            return folder;
        }
    }
}
