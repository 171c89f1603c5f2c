using System.Diagnostics;
using SkuGrid.Cli;
using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Benchmarks;

/// <summary>Whether a tick grows dearer with a store's age. A young and an old store are ticked in turn, by the same warm process.</summary>
internal static class Age
{
    private const int Skus = 300, Rounds = 28;

    public static async Task RunAsync()
    {
        using var work = new Workspace();
        await using IAsyncEnumerator<double> old = TicksAsync(work.PathOf("old.db")).GetAsyncEnumerator(), young = TicksAsync(work.PathOf("young.db")).GetAsyncEnumerator();
        for (int tick = 0; tick < 1000; tick++)
            _ = await old.MoveNextAsync() && tick < 10 && await young.MoveNextAsync();
        List<(double Young, double Old)> times = [];
        while (times.Count < Rounds && await young.MoveNextAsync() && await old.MoveNextAsync())
            times.Add((young.Current, old.Current));
        foreach ((int age, double[] sorted) in new[] { (10, times.Select(each => each.Young).Order().ToArray()), (1000, times.Select(each => each.Old).Order().ToArray()) })
            Console.WriteLine($"{Rounds} ticks of {Skus} SKUs after {age:N0} days: median {sorted[Rounds / 2]:F0} ms, mean {sorted.Average():F0} ms, longest {sorted[^1]:F0} ms");
    }

    private static async IAsyncEnumerable<double> TicksAsync(string store)
    {
        await using Database database = Database.At(store);
        await database.OpenAsync(asNode: false, CancellationToken.None);
        await using LocalSilo silo = await LocalSilo.StartAsync(database, new(TextWriter.Null, TextWriter.Null, interactive: false), CancellationToken.None);
        (SimulatedSku[] fleet, DateOnly date) = ([.. Enumerable.Range(0, Skus).Select(index => new SimulatedSku(1, index, Skus))], new(2020, 1, 1));
        var start = new Input();
        start.Items.AddRange(fleet.Select(sku => new ItemChange(sku.Item.Id, default, RequiredSettings.All, _ => sku.Item)));
        await Intake.TakeAsync(database, start, new(PeriodKind.Day), planning: false);
        for (int day = 0; ; day++)
        {
            await Intake.TakeAsync(database, Fleets.Sales(fleet, date.AddDays(day)), new(), planning: false);
            if (day < 112)
                continue;
            var clock = Stopwatch.StartNew();
            await silo.Grains.GetRun(date.AddDays(day + 1)).Start();
            while (await database.ReadAsync(session => session.UnfinishedRunAsync()) is not null)
                await Task.Delay(2);
            yield return clock.Elapsed.TotalMilliseconds;
        }
    }
}
