using System.CommandLine;
using SkuGrid.Contracts;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Cli;

internal sealed class PlanCommand : Command
{
    private readonly Option<DateOnly?> date = CommonOptions.Date(
        "--date",
        "The period to plan. [default: the one after the last sales]"
    );
    private readonly Option<string> output = CommonOptions.Text(
        "--out",
        "The file for the orders, .csv or .xlsx. [default: standard output]"
    );
    private readonly Option<string> purchaseOrders = CommonOptions.Text(
        "--purchase-orders",
        "A folder for each supplier's order, as CSV, Excel and PDF.",
        helpName: "folder"
    );
    private readonly Option<DocumentFormat?> format = CommonOptions.Format();
    private readonly Option<double?> budget = CommonOptions.Budget();
    private readonly Option<string> store = CommonOptions.Store();
    private readonly Option<SkuStorage?> skuStorage = CommonOptions.SkuStorage();
    private readonly Option<string> server = CommonOptions.Server();
    private readonly Option<bool> replan = CommonOptions.Flag("--replan", "Replace the orders of the latest period.");
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly FolderOptions folder = new();
    private readonly Terminal terminal;

    public PlanCommand(Terminal terminal)
        : base("plan", "Take in sales and stock, and write one order for each SKU.")
    {
        this.terminal = terminal;
        this.AddOptions(date, output, purchaseOrders, format, budget, store, skuStorage, server, replan, json);
        folder.AddTo(this);
        SetAction((parsed, cancellation) => RunAsync(ReadRequest(parsed), cancellation));
    }

    private Request ReadRequest(ParseResult parsed) =>
        new(
            Folder: folder.ReadRequest(parsed),
            Date: parsed.GetValue(date),
            Replan: parsed.GetValue(replan),
            Store: parsed.GetValue(store),
            SkuStorage: parsed.GetValue(skuStorage) ?? default,
            Server: parsed.GetValue(server),
            OrdersPath: parsed.GetValue(output),
            Json: parsed.GetValue(json)
        )
        {
            Budget = parsed.GetValue(budget),
            Purchases = PurchaseFolderOf(parsed),
        };

    private PurchaseFolder? PurchaseFolderOf(ParseResult parsed)
    {
        if (parsed.GetValue(purchaseOrders) is { } path)
            return PurchaseFolder.Open(path, parsed.GetValue(format), purchaseOrders.Name);
        return parsed.GetValue(format) is null
            ? null
            : throw new InputException(format.Name, $"give {purchaseOrders.Name} too.");
    }

    private async Task<int> RunAsync(Request request, CancellationToken cancellation)
    {
        OutputFile.Check(request.OrdersPath, output.Name);
        PlanResult plan = request.Server is null
            ? await PlanAloneAsync(request, cancellation)
            : await PlanOnServerAsync(request.Server, request, cancellation);
        IEnumerable<string> ofFiles = request.Purchases?.WarnOfStale(plan.Date, plan.PurchaseOrders) ?? [];
        plan = plan with { Warnings = [.. plan.Warnings, .. ofFiles] };
        Print(plan, request);
        return plan.Failures.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private async Task<PlanResult> PlanOnServerAsync(string url, Request request, CancellationToken cancellation)
    {
        if (request.Store is not null)
            throw new InputException(server.Name, "a server has its own store, so leave --store out.");

        ApiClient api = ApiClient.For(url);
        await using var purchases = new RemotePurchases(api);
        PlanResult plan = await terminal.WithPhasesAsync(phases =>
            RemotePlan.RunAsync(api, purchases, request.Folder, request.Options, ShowRun(phases), cancellation)
        );
        if (request.Purchases is { } folder)
        {
            foreach (PurchaseOrder order in plan.PurchaseOrders)
                folder.Write([await purchases.ReadAsync(order.Number, cancellation)]);
        }

        return plan;
    }

    private async Task<PlanResult> PlanAloneAsync(Request request, CancellationToken cancellation)
    {
        string address = request.Store ?? Surroundings.DefaultStore;
        await using Database database = Database.At(address);
        if (database is SqliteDatabase && IsSameFile(request.OrdersPath, address))
            throw new InputException(output.Name, "this is the store. Give another file.");

        using Webhook? webhook = Surroundings.Webhook();
        database.HasWebhook = webhook is not null;
        database.SkuStorage = request.SkuStorage;
        Input input = await ReadAndOpenAsync(database, request, cancellation);
        await using LocalSilo silo = await LocalSilo.StartAsync(database, terminal, cancellation);
        PlanResult plan = await terminal.WithPhasesAsync(phases =>
        {
            var job = new PlanJob(database, silo.Grains) { Storing = phases.IfLong("Storing") };
            return job.RunAsync(input, request.Options, ShowRun(phases), cancellation);
        });
        request.Purchases?.Write(await database.AskAsync(session => DocumentsAsync(session, plan.Date), cancellation));
        await webhook.FlushAsync(database, terminal, cancellation);
        return plan;
    }

    private static async Task<List<PurchaseOrder>> DocumentsAsync(Session session, DateOnly date)
    {
        Run? run = await session.RunAsync(date);
        return run is null ? [] : await session.WithLinesAsync(new(run.Period));
    }

    private async Task<Input> ReadAndOpenAsync(Database database, Request request, CancellationToken cancellation)
    {
        FolderRequest folder = request.Folder;
        if (database.MayExist)
        {
            await database.OpenAsync(asNode: false, cancellation);
            ReadOptions remembered = folder.Options.With(
                await database.ReadAsync(ReadingRows.ReadingsAsync, cancellation)
            );
            return await folder.ReadAsync(remembered, terminal);
        }

        // Opening a store creates it, so input that it would refuse is refused first.
        Input input = await folder.ReadAsync(folder.Options with { StoreIsNew = true }, terminal);
        NewStore.Check(input.Copy(), request.Options);
        await database.OpenAsync(asNode: false, cancellation);
        return input;
    }

    private static bool IsSameFile(string? path, string other) =>
        path is not null && Path.GetFullPath(path) == Path.GetFullPath(other);

    private static Action<RunStatus> ShowRun(ProgressDisplay phases)
    {
        ReportProgress learning = phases.IfLong("Learning");
        ReportProgress planning = phases.Always("Planning");
        return status =>
        {
            // A run that has only just begun may still have to learn, so it is not shown as planning yet.
            bool hasReported = status.Phase is not null || status.Done > 0 || status.FinishedAt is not null;
            if (status.Phase is { Name: RunProgress.Learning } learned)
                learning(learned.Done, learned.Total);
            else if (hasReported)
                planning(status.Phase?.Done ?? status.Done, status.Total);
        };
    }

    private void Print(PlanResult plan, Request request)
    {
        terminal.Tell(plan.Notes, plan.Warnings);

        if (request.OrdersPath is not null)
            OrdersFile.Write(request.OrdersPath, plan.Orders);

        if (request.Json)
            terminal.WriteJson(plan);
        else if (request.OrdersPath is null)
            OrdersFile.WriteCsv(terminal.Results, plan.Orders);
        else
            PlanSummary.Write(terminal.Results, plan);

        foreach (Failure failure in plan.Failures)
            terminal.Error($"no new order for '{new SkuId(failure.Sku, failure.Location)}': {failure.Reason}");
    }

    private sealed record Request(
        FolderRequest Folder,
        DateOnly? Date,
        bool Replan,
        string? Store,
        SkuStorage SkuStorage,
        string? Server,
        string? OrdersPath,
        bool Json
    )
    {
        public double? Budget { get; init; }

        public PurchaseFolder? Purchases { get; init; }

        public PlanOptions Options => new(Folder.Period, Date, Replan) { Budget = Budget, Actor = Surroundings.Actor };
    }
}
