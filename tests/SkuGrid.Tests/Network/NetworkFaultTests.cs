using SkuGrid.Tests.Cluster;

namespace SkuGrid.Tests.Network;

/// <summary>
/// Clusters on networks of their own tick day after day, and each day one fault strikes. Every day must end unattended,
/// with the orders of an undisturbed process. SKUGRID_TEST_LONG runs every kind of fault, and SKUGRID_FAULT_ROUNDS and
/// SKUGRID_FAULT_SEED run more.
/// </summary>
[Collection(nameof(FaultTests))]
public sealed class NetworkFaultTests(ITestOutputHelper output) : IDisposable
{
    private const int Skus = 1000;

    // Most of a fault is waiting, so several sites share the strikes.
    private const int Sites = 2;

    private static readonly Fault[] ShortRoundFaults = [Fault.SilenceConnections, Fault.FailOverAfterTick];

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Every_fault_of_the_network_or_the_database_ends_with_the_orders_of_an_undisturbed_process()
    {
        Strike[] strikes = DrawStrikes();
        Strike[][] bySite = [.. strikes.Chunk((strikes.Length + Sites - 1) / Sites)];

        // A last day without a fault shows that the last one left nothing wrong in the pipelines.
        Day[] days = await work.Days(Skus, bySite[0].Length + 2);
        await Task.WhenAll(bySite.Select(own => Task.Run(() => RunSite(own, days))));
    }

    private static Strike[] DrawStrikes()
    {
        var random = new Random(TestSettings.FaultSeed);
        Fault[] kinds = TestSettings.LongRounds ? Enum.GetValues<Fault>() : ShortRoundFaults;
        Fault[] faults = [.. Enumerable.Repeat(kinds, TestSettings.FaultRounds).SelectMany(round => round)];
        random.Shuffle(faults);
        return [.. faults.Select(fault => Strike.Draw(fault, random))];
    }

    private static async Task AssertPlans(Site site, Day day)
    {
        await site.Send("POST", "sales", day.Sales, "text/csv");
        await site.Send("POST", "runs", day.RunRequest);
        await site.UntilFinished(day);
        Assert.Equal(day.Orders, await site.Send("GET", day.OrdersPath));
    }

    private async Task RunSite(Strike[] strikes, Day[] days)
    {
        using var site = new Site();
        await site.Open();
        await site.UntilAllAreReady();
        foreach (string table in new[] { "items", "suppliers" })
            await site.Send("POST", table, File.ReadAllText(Path.Combine(days[0].Folder, $"{table}.csv")), "text/csv");
        await AssertPlans(site, days[0]);

        foreach ((Strike strike, Day day) in strikes.Zip(days[1..]))
        {
            try
            {
                TimeSpan recovery = await new StruckDay(site, day, strike).AssertUnharmed();
                output.WriteLine($"{recovery.TotalSeconds:F1} s after {strike}");
            }
            catch (Exception error)
            {
                output.WriteLine($"Failed on {day.Date} after {strike}: {error.Message}{site.LastOfLogs()}");
                throw;
            }
        }

        await AssertPlans(site, days[strikes.Length + 1]);
    }
}
