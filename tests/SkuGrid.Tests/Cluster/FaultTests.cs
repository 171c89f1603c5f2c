using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cluster;

/// <summary>
/// Three real nodes on a real PostgreSQL tick day after day, and each day one fault strikes in mid-tick. Every day must
/// end by itself, with the orders of an undisturbed single process. SKUGRID_FAULT_ROUNDS and SKUGRID_FAULT_SEED run more.
/// </summary>
[Collection(nameof(FaultTests))]
[CollectionDefinition(nameof(FaultTests), DisableParallelization = true)]
public sealed class FaultTests(ITestOutputHelper output) : IDisposable
{
    private const int Skus = 1500;

    private readonly Workspace work = new();
    private readonly Postgres postgres = Postgres.Private();
    private readonly List<Node> nodes = [], retired = [];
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
        nodes.Concat(retired).ToList().ForEach(node => node.Dispose());
        postgres.Dispose();
        work.Dispose();
    }

    [Fact]
    public async Task Every_fault_ends_with_the_orders_of_an_undisturbed_process()
    {
        static int Setting(string name) => int.TryParse(Environment.GetEnvironmentVariable(name), out int value) ? value : 1;
        var random = new Random(Setting("SKUGRID_FAULT_SEED"));
        Fault[] faults = [.. Enumerable.Repeat(Enum.GetValues<Fault>(), Setting("SKUGRID_FAULT_ROUNDS")).SelectMany(round => round)];
        (string Date, string Folder)[] days = Days(faults.Length + 1);
        store = postgres.NewStore();

        // The three start at once, against an empty database.
        await Grow(3);
        Assert.Equal((await work.Plan(days[0].Folder)).Succeeded().Output, (await Run("plan", days[0].Folder, "--server", nodes[0].Url)).Succeeded().Output);
        foreach ((Fault fault, (string date, string folder)) in faults.Zip(days[1..]))
        {
            string expected = (await work.Plan(folder)).Succeeded().Output, sales = File.ReadAllText(Path.Combine(folder, "sales.csv"));
            await Grow(fault == Fault.Join ? 2 : 3);
            (string, string)[] writes = [("sales", sales), ("runs", $$"""{"date":"{{date}}"}""")];
            int delay = random.Next(Skus * 6 / 10), struckAt = await Strike(fault, date, writes, delay, random.Next(100));
            await nodes[0].Finished(date);

            Assert.Equal(expected, (await nodes[0].Send("GET", $"orders?date={date}&format=csv")).Body);
            JsonElement run = await nodes[0].Get("runs/" + date);
            Assert.Equal((1, Skus, 0), (run.GetProperty("attempt").GetInt32(), run.GetProperty("done").GetInt32(), run.GetProperty("failed").GetInt32()));
            output.WriteLine($"{date} {fault} at {struckAt} of {Skus}: {(run.GetProperty("finishedAt").GetDateTimeOffset() - run.GetProperty("startedAt").GetDateTimeOffset()).TotalSeconds:F1} s");
        }
    }

    private static async Task Accepted(Node node, (string Path, string Body) write) => await ChildProcess.Until(
        async () => (await node.Send("POST", write.Path, write.Body, write.Path == "sales" ? "text/csv" : "application/json")).Status is 200 or 202,
        () => node.Process.Log);

    private async Task<int> Strike(Fault fault, string date, (string, string)[] writes, int afterSkus, int milliseconds)
    {
        await Task.WhenAll(nodes.Take(fault == Fault.StartTwice ? 3 : 1).Select(node => Accepted(node, writes[0])));

        // Locking one SKU's row keeps the tick from ending before the fault has struck, however fast the machine is.
        await using var holder = new Npgsql.NpgsqlConnection(SkuGrid.Storage.Database.At(store).ConnectionString + ";Pooling=false");
        await holder.OpenAsync(Cancellation);
        await new Npgsql.NpgsqlCommand("BEGIN; SELECT FROM grain_state WHERE grain_key = (SELECT MAX(grain_key) FROM grain_state WHERE state_name = 'sku') FOR UPDATE", holder).ExecuteNonQueryAsync(Cancellation);
        if (fault == Fault.Join)
            nodes.Add(new(store));
        await Task.WhenAll(nodes.Take(fault == Fault.StartTwice ? 3 : 1).Select(node => Accepted(node, writes[1])));

        int done = 0;
        Node Driver() => nodes.FirstOrDefault(node => node.Process.Log.Contains($"drives the tick of {date}"));
        await ChildProcess.Until(async () => (done = (await nodes[0].Get("runs/" + date)).GetProperty("done").GetInt32()) >= afterSkus && Driver() is not null, () => nodes[0].Process.Log);
        await Task.Delay(milliseconds, Cancellation);
        Assert.True(done < Skus);

        Node victim = fault == Fault.KillOther ? nodes.First(node => node != Driver()) : fault == Fault.KillDriver || milliseconds % 2 == 0 ? Driver() : nodes[milliseconds % nodes.Count];
        switch (fault)
        {
            case Fault.StartTwice:
                await Task.WhenAll(writes.Select(write => Accepted(victim, write)));
                Assert.Equal(409, (await victim.Send("POST", "sales", $"date,sku,location,quantity\n{date},P00001,S001,999\n", "text/csv")).Status);
                break;
            case Fault.KillDriver or Fault.KillOther:
                Retire(victim, "KILL");
                break;
            case Fault.Join:
                await nodes[^1].Ready();
                break;
            case Fault.Leave:
                Retire(victim, "TERM");
                await holder.CloseAsync();
                Assert.Equal(0, (await victim.Process.Exited()).ExitCode);
                break;
            case Fault.Freeze:
                // Either it wakes while it is still a member, or after the others have gone on without it.
                Retire(victim, "STOP");
                await holder.CloseAsync();
                await (milliseconds % 3 == 0 ? Task.Delay(2000, Cancellation) : nodes[0].Finished(date));
                victim.Process.Signal("CONT");
                await nodes[0].Finished(date);
                await Task.Delay(1000, Cancellation);
                victim.Process.Signal("KILL");
                break;
            case Fault.RestartDatabase:
                postgres.Restart();
                break;
            case Fault.KillAll:
                nodes.ToList().ForEach(node => Retire(node, "KILL"));
                await holder.CloseAsync();
                await Grow(3);
                break;
        }

        return done;
    }

    private void Retire(Node node, string signal)
    {
        node.Process.Signal(signal);
        nodes.Remove(node);
        retired.Add(node);
    }

    private Task<Node[]> Grow(int count)
    {
        while (nodes.Count < count)
            nodes.Add(new(store));
        return Task.WhenAll(nodes.Select(node => node.Ready()));
    }

    /// <summary>A folder with items and two weeks of sales, and then one with each further day's sales.</summary>
    private (string Date, string Folder)[] Days(int count)
    {
        string all = work.Generated(Skus, 13 + count);
        string[] sales = File.ReadAllLines(Path.Combine(all, "sales.csv"));
        IGrouping<string, string>[] byDate = [.. sales.Skip(1).GroupBy(line => line[..10]).OrderBy(day => day.Key, StringComparer.Ordinal)];
        return
        [
            .. Enumerable.Range(0, count).Select(day => (
                $"{new DateOnly(2025, 12, 2).AddDays(day - count):yyyy-MM-dd}",
                work.Folder([
                    ("sales.csv", string.Join('\n', byDate[(day == 0 ? 0 : 13 + day)..(14 + day)].SelectMany(lines => lines).Prepend(sales[0]))),
                    .. day == 0 ? [("items.csv", File.ReadAllText(Path.Combine(all, "items.csv")))] : Array.Empty<(string, string)>()]))),
        ];
    }
}
