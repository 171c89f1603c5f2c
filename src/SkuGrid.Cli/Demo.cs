using SkuGrid.Grains;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Cli;

/// <summary>A temporary store, which goes when the command ends.</summary>
internal sealed class Demo : IDisposable
{
    private const int Days = 28, TroubledDays = 3;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("skugrid-demo-");

    public string Store => Path.Combine(folder.FullName, "demo.db");

    /// <summary>Plans a made-up chain day after day, up to today.</summary>
    public static async Task FillAsync(Database database, Terminal terminal, CancellationToken cancellation)
    {
        await using LocalSilo silo = await LocalSilo.StartAsync(database, terminal, cancellation);
        (var shop, var job, DateOnly first) = (new DemoShop(), new PlanJob(database, silo.Grains), CommonOptions.Today.AddDays(-Days));
        await terminal.WithProgressAsync("Making the demo", async progress =>
        {
            Input input = shop.Open(first);
            for (int day = 0; day <= Days; progress(++day, Days + 1))
                input = shop.Trade(first.AddDays(day), (await job.RunAsync(input, new(PeriodKind.Day), _ => { }, cancellation)).Orders, troubled: day >= Days - TroubledDays);
            return Days;
        });
    }

    public void Dispose() => folder.Delete(recursive: true);
}
