using SkuGrid.Grains;
using SkuGrid.Planning.Generating;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Cli;

/// <summary>A temporary store, which goes when the command ends.</summary>
internal sealed class Demo : IDisposable
{
    private const string Actor = "demo";
    private const int Days = 28;
    private const int TroubledDays = 3;

    private readonly DirectoryInfo folder;

    private Demo(DirectoryInfo folder) => this.folder = folder;

    public string Store => Path.Combine(folder.FullName, "demo.db");

    public static Demo Create() => new(Directory.CreateTempSubdirectory("skugrid-demo-"));

    /// <summary>Plans a made-up grocer day after day, up to today.</summary>
    public static async Task FillAsync(Database database, Terminal terminal, CancellationToken cancellation)
    {
        await using LocalSilo silo = await LocalSilo.StartAsync(database, terminal, cancellation);
        var job = new PlanJob(database, silo.Grains);
        await terminal.WithProgressAsync("Making the demo", progress =>
            TradeAsync(database, job, progress, cancellation)
        );
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static async Task TradeAsync(
        Database database,
        PlanJob job,
        ReportProgress progress,
        CancellationToken cancellation
    )
    {
        var shop = new DemoShop(Surroundings.Today);
        var daily = new PlanOptions(PeriodKind.Day) { Actor = Actor };
        await database.WriteAsync(session => session.SetShopFormatAsync(DemoShop.Format, new(Actor, database.Now)));
        DateOnly first = Surroundings.Today.AddDays(-Days);
        Input input = shop.Open(first);
        for (int day = 0; day <= Days; day++)
        {
            PlanResult plan = await job.RunAsync(input, daily, progress: _ => { }, cancellation);
            // Today's drafts are left for the visitor.
            if (day < Days)
                await ApproveDraftsAsync(database, plan);

            input = shop.Trade(first.AddDays(day), plan.Orders, troubled: day >= Days - TroubledDays);
            progress(day + 1, Days + 1);
        }
    }

    private static async Task ApproveDraftsAsync(Database database, PlanResult plan)
    {
        foreach (PurchaseOrder draft in plan.PurchaseOrders.Where(order => order.State == PurchaseState.Draft))
        {
            if (PurchaseNumber.Parse(draft.Number) is { } number)
            {
                await database.WriteAsync(session =>
                    session.DecideAsync(number, PurchaseAction.Approve, new(Actor, database.Now))
                );
            }
        }
    }
}
