using System.Diagnostics;
using SkuGrid.Cli;
using SkuGrid.Contracts;
using SkuGrid.Planning.Generating;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Benchmarks;

/// <summary>
/// Whether a tick grows dearer with a store's age. A young and an old store are ticked in turn, by the same warm
/// process.
/// </summary>
internal static class Age
{
    private const int Skus = 300;
    private const int Rounds = 28;

    // The ticks that each store has behind it when the timing starts.
    private const int YoungAge = 10;
    private const int OldAge = 1000;

    // From this age of the history, the pool is learned anew only every four weeks.
    private const int DaysBeforeFirstTick = 112;

    private static readonly DateOnly FirstSale = new(2020, 1, 1);

    public static async Task RunAsync()
    {
        using var work = new Workspace();
        await using IAsyncEnumerator<double> old = TicksAsync(work.PathOf("old.db")).GetAsyncEnumerator();
        await using IAsyncEnumerator<double> young = TicksAsync(work.PathOf("young.db")).GetAsyncEnumerator();
        for (int tick = 0; tick < OldAge; tick++)
        {
            await NextAsync(old);
            if (tick < YoungAge)
                await NextAsync(young);
        }

        List<double> youngTimes = [];
        List<double> oldTimes = [];
        for (int round = 0; round < Rounds; round++)
        {
            youngTimes.Add(await NextAsync(young));
            oldTimes.Add(await NextAsync(old));
        }

        Report(YoungAge, youngTimes);
        Report(OldAge, oldTimes);
    }

    private static async Task<double> NextAsync(IAsyncEnumerator<double> ticks)
    {
        await ticks.MoveNextAsync();
        return ticks.Current;
    }

    private static void Report(int age, List<double> milliseconds) =>
        Console.WriteLine(
            $"{Rounds} ticks of {Skus} SKUs after {age:N0} days: median {Timing.Median(milliseconds):F0} ms, "
                + $"mean {milliseconds.Average():F0} ms, longest {milliseconds.Max():F0} ms"
        );

    /// <summary>Sells and ticks day after day, without end, and yields each tick's milliseconds.</summary>
    private static async IAsyncEnumerable<double> TicksAsync(string store)
    {
        await using Database database = Database.At(store);
        await database.OpenAsync(asNode: false, CancellationToken.None);
        var silent = new Terminal(TextWriter.Null, TextWriter.Null, interactive: false);
        await using LocalSilo silo = await LocalSilo.StartAsync(database, silent, CancellationToken.None);
        SimulatedSku[] fleet = [.. Fleets.Simulated(Skus)];
        await ListItemsAsync(database, fleet);

        DateOnly firstTimed = FirstSale.AddDays(DaysBeforeFirstTick);
        DateOnly date = FirstSale;
        while (true)
        {
            await Fleets.SellAsync(database, fleet, date);
            if (date >= firstTimed)
                yield return await TimeTickAsync(silo, database, date.AddDays(1));
            date = date.AddDays(1);
        }
    }

    private static async Task ListItemsAsync(Database database, SimulatedSku[] fleet)
    {
        var input = new Input();
        foreach (SimulatedSku sku in fleet)
            input.Items.Add(new ItemChange(sku.Item.Id, default, RequiredSettings.All, _ => sku.Item));
        await Intake.TakeAsync(database, input, new PlanOptions(PeriodKind.Day), planning: false);
    }

    private static async Task<double> TimeTickAsync(LocalSilo silo, Database database, DateOnly date)
    {
        var clock = Stopwatch.StartNew();
        await silo.Grains.GetRun(date).Start();
        while (await database.ReadAsync(session => session.UnfinishedRunAsync()) is not null)
            await Task.Delay(millisecondsDelay: 2);
        return clock.Elapsed.TotalMilliseconds;
    }
}
