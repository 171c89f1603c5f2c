using System.Runtime.Intrinsics;

namespace SkuGrid.Benchmarks;

internal static class Program
{
    private static readonly (string Name, Func<Task> Run)[] All =
    [
        ("projection", () => Task.Run(Mathematics.Projections)),
        ("tuning", () => Task.Run(Mathematics.Tuning)),
        ("order", () => Task.Run(Mathematics.Orders)),
        ("read", Fleets.ReadAsync),
        ("sqlite", () => Fleets.TicksAsync(onPostgres: false, million: false)),
        ("postgres", () => Fleets.TicksAsync(onPostgres: true, million: false)),
        ("age", Age.RunAsync),
        ("nodes", Nodes.RunAsync),
        ("million", () => Fleets.TicksAsync(onPostgres: false, million: true)),
    ];

    private static async Task<int> Main(string[] args)
    {
        if (args is [Child.Flag, .. var work])
            return await Child.WorkAsync(work);
        if (args is ["plan", var folder])
        {
            await Fleets.PlanAsync(folder);
            return 0;
        }

        if (args.Except(All.Select(each => each.Name)).Any())
        {
            Console.Error.WriteLine($"Name nothing, for all; some of {string.Join(", ", All.Select(each => each.Name))}; or plan FOLDER.");
            return 2;
        }

        Console.WriteLine($"{Environment.ProcessorCount} processors, {(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128)}-bit vectors, .NET {Environment.Version}");
        foreach ((string name, Func<Task> run) in All.Where(each => args.Length == 0 || args.Contains(each.Name)))
        {
            Console.WriteLine($"\n## {name}");
            await run();
        }

        return 0;
    }
}
