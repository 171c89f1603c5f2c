using System.Text.Json;
using Npgsql;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cluster;

/// <summary>
/// Three real nodes on a real PostgreSQL tick day after day, and each day one fault strikes in mid-tick. Every day must
/// end by itself, with the orders of an undisturbed single process. SKUGRID_TEST_LONG adds the slow faults, and
/// SKUGRID_FAULT_ROUNDS and SKUGRID_FAULT_SEED run more.
/// </summary>
[Collection(nameof(FaultTests))]
[CollectionDefinition(nameof(FaultTests), DisableParallelization = true)]
public sealed class FaultTests(ITestOutputHelper output) : IDisposable
{
    private const int Skus = 1500;
    private const int ClusterSize = 3;

    private static readonly Fault[] LongRoundFaults = [Fault.KillOther, Fault.Freeze, Fault.KillAll];

    private readonly Workspace work = new();
    private readonly Postgres postgres = Postgres.Private();
    private readonly List<Node> nodes = [];
    private readonly List<Node> retired = [];
    private string store;

    private enum Fault
    {
        StartTwice,
        KillDriver,
        KillOther,
        Join,
        Leave,
        Freeze,
        RestartDatabase,
        KillAll,
    }

    public void Dispose()
    {
        foreach (Node node in nodes.Concat(retired))
            node.Dispose();
        postgres.Dispose();
        work.Dispose();
    }

    [Fact]
    public async Task Every_fault_ends_with_the_orders_of_an_undisturbed_process()
    {
        Strike[] strikes = DrawStrikes();
        Day[] days = await work.Days(Skus, strikes.Length + 1);
        store = postgres.NewStore();

        // The three start at once, against an empty database.
        await GrowTo(ClusterSize);
        await nodes[0].AssertPlans(days[0]);

        foreach ((Strike strike, Day day) in strikes.Zip(days[1..]))
            await AssertUnharmed(day, strike);
    }

    private static Strike[] DrawStrikes()
    {
        var random = new Random(TestSettings.FaultSeed);
        List<Strike> strikes = [];
        for (int round = 0; round < TestSettings.FaultRounds; round++)
        {
            foreach (Fault fault in Enum.GetValues<Fault>())
                strikes.Add(new(fault, AfterSkus: random.Next(Skus * 6 / 10), Milliseconds: random.Next(100)));
        }

        if (!TestSettings.LongRounds)
            strikes.RemoveAll(strike => LongRoundFaults.Contains(strike.Fault));
        return [.. strikes];
    }

    private async Task AssertUnharmed(Day day, Strike strike)
    {
        await GrowTo(strike.Fault == Fault.Join ? ClusterSize - 1 : ClusterSize);
        int struckAt = await StartAndStrike(day, strike);
        await nodes[0].AssertEndsWithOrdersOf(day);
        JsonElement run = await nodes[0].Get("runs/" + day.Date);
        Assert.Equal(1, run.Integer("attempt"));
        Assert.Equal(Skus, run.Integer("done"));
        Assert.Equal(0, run.Integer("failed"));

        DateTimeOffset started = run.GetProperty("startedAt").GetDateTimeOffset();
        TimeSpan took = run.GetProperty("finishedAt").GetDateTimeOffset() - started;
        output.WriteLine($"{day.Date} {strike.Fault} at {struckAt} of {Skus}: {took.TotalSeconds:F1} s");
    }

    /// <returns>How many SKUs were done shortly before the fault.</returns>
    private async Task<int> StartAndStrike(Day day, Strike strike)
    {
        Node[] starters = strike.Fault == Fault.StartTwice ? [.. nodes] : [nodes[0]];
        await Task.WhenAll(starters.Select(node => node.SendSales(day)));

        await using NpgsqlConnection brake = await Brake.OnTheLastSku(store);
        if (strike.Fault == Fault.Join)
            nodes.Add(new(store));
        await Task.WhenAll(starters.Select(node => node.StartRun(day)));

        int done = await UntilUnderWay(day, strike.AfterSkus);
        await Task.Delay(strike.Milliseconds, Cancellation);
        Assert.True(done < Skus);

        await Inflict(strike, day, brake);
        return done;
    }

    private async Task<int> UntilUnderWay(Day day, int leastDone)
    {
        int done = 0;
        async Task<bool> IsUnderWay()
        {
            JsonElement run = await nodes[0].Get("runs/" + day.Date);
            done = run.Integer("done");
            return done >= leastDone && DriverOf(day) is not null;
        }

        await ChildProcess.Until(IsUnderWay, () => nodes[0].Process.Log);
        return done;
    }

    private Node DriverOf(Day day) =>
        nodes.FirstOrDefault(node => node.Process.Log.Contains($"drives the tick of {day.Date}"));

    private Node VictimOf(Strike strike, Day day)
    {
        Node driver = DriverOf(day);
        if (strike.Fault == Fault.KillOther)
            return nodes.First(node => node != driver);
        if (strike.Fault == Fault.KillDriver || strike.Milliseconds % 2 == 0)
            return driver;
        return nodes[strike.Milliseconds % nodes.Count];
    }

    private async Task Inflict(Strike strike, Day day, NpgsqlConnection brake)
    {
        Node victim = VictimOf(strike, day);
        switch (strike.Fault)
        {
            case Fault.StartTwice:
                await Task.WhenAll(victim.SendSales(day), victim.StartRun(day));
                string newSale = $"date,sku,location,quantity\n{day.Date},P00001,S001,999\n";
                Assert.Equal(409, await victim.StatusOf("POST", "sales", newSale, "text/csv"));
                break;
            case Fault.KillDriver or Fault.KillOther:
                Retire(victim, "KILL");
                break;
            case Fault.Join:
                await nodes[^1].Ready();
                break;
            case Fault.Leave:
                Retire(victim, "TERM");
                await brake.CloseAsync();
                Outcome left = await victim.Process.Exited();
                Assert.Equal(0, left.ExitCode);
                break;
            case Fault.Freeze:
                Retire(victim, "STOP");
                await brake.CloseAsync();
                await Thaw(victim, day, whileStillAMember: strike.Milliseconds % 3 == 0);
                break;
            case Fault.RestartDatabase:
                postgres.Restart();
                break;
            case Fault.KillAll:
                foreach (Node node in nodes.ToArray())
                    Retire(node, "KILL");
                await brake.CloseAsync();
                await GrowTo(ClusterSize);
                break;
        }
    }

    /// <summary>Wakes a frozen node while it is still a member, or after the others have gone on without it.</summary>
    private async Task Thaw(Node frozen, Day day, bool whileStillAMember)
    {
        if (whileStillAMember)
            await Task.Delay(2000, Cancellation);
        else
            await nodes[0].Finished(day.Date);

        frozen.Process.Signal("CONT");
        await nodes[0].Finished(day.Date);
        await Task.Delay(1000, Cancellation);
        frozen.Process.Signal("KILL");
    }

    private void Retire(Node node, string signal)
    {
        node.Process.Signal(signal);
        nodes.Remove(node);
        retired.Add(node);
    }

    private Task<Node[]> GrowTo(int count)
    {
        while (nodes.Count < count)
            nodes.Add(new(store));
        return Task.WhenAll(nodes.Select(node => node.Ready()));
    }

    /// <summary>
    /// A fault that strikes some milliseconds after so many SKUs are done. The milliseconds also serve as the die that
    /// picks the victim, and how long a frozen node sleeps.
    /// </summary>
    private sealed record Strike(Fault Fault, int AfterSkus, int Milliseconds);
}
