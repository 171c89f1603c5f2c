using System.Runtime.Intrinsics;

namespace SkuGrid.Benchmarks;

internal static class Program
{
    private const int Done = 0;
    private const int BadArguments = 2;

    private static readonly Benchmark[] All =
    [
        new("projection", () => Task.Run(Mathematics.Projections)),
        new("tuning", () => Task.Run(Mathematics.Tuning)),
        new("order", () => Task.Run(SingleOrders.Run)),
        new("keys", Keys.SpeedAsync),
        new("quality", Keys.QualityAsync),
        new("shop", RealShop.PlansAsync),
        new("backtest", RealShop.BacktestAsync),
        new("read", Reading.RunAsync),
        new("sqlite", Fleets.OnSqliteAsync),
        new("postgres", Fleets.OnPostgresAsync),
        new("history", Histories.FirstPlanAsync),
        new("relearn", Histories.RelearningAsync),
        new("age", Age.RunAsync),
        new("nodes", Nodes.RunAsync),
        new("supplier", Suppliers.SettleAsync),
        new("fresh-order", () => Task.Run(FreshGoods.SingleOrders)),
        new("fresh-tick", FreshGoods.TicksAsync),
        new("million", Fleets.MillionAsync),
    ];

    private static async Task<int> Main(string[] args)
    {
        switch (args)
        {
            case [Child.Flag, .. string[] work]:
                await Child.WorkAsync(work);
                return Done;
            case ["plan", string folder]:
                await Fleets.PlanAsync(folder);
                return Done;
            case ["deliveries", string file]:
                Suppliers.JudgeLeadTimes(file);
                return Done;
            default:
                return await RunNamedAsync(args);
        }
    }

    private static async Task<int> RunNamedAsync(string[] names)
    {
        string[] known = [.. All.Select(benchmark => benchmark.Name)];
        if (names.Except(known).Any())
        {
            Console.Error.WriteLine(
                $"Name nothing, for all; some of {string.Join(", ", known)}; plan FOLDER; or deliveries FILE."
            );
            return BadArguments;
        }

        Console.WriteLine(
            $"{Environment.ProcessorCount} processors, {VectorBits()}-bit vectors, .NET {Environment.Version}"
        );
        foreach (Benchmark benchmark in All.Where(benchmark => names.Length == 0 || names.Contains(benchmark.Name)))
        {
            Console.WriteLine($"\n## {benchmark.Name}");
            await benchmark.Run();
        }

        return Done;
    }

    private static int VectorBits()
    {
        if (Vector512.IsHardwareAccelerated)
            return 512;
        return Vector256.IsHardwareAccelerated ? 256 : 128;
    }

    private sealed record Benchmark(string Name, Func<Task> Run);
}
