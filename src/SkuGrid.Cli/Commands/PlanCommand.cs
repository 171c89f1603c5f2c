using System.CommandLine;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Cli;

internal sealed class PlanCommand : Command
{
    private readonly Option<DateOnly?> date = CommonOptions.Date("--date", "The period to plan. [default: the one after the last sales]");
    private readonly Option<string> output = new("--out") { Description = "The file for the orders, .csv or .xlsx. [default: standard output]" };
    private readonly Option<string> store = CommonOptions.Store();
    private readonly Option<SkuStorage?> skuStorage = CommonOptions.SkuStorage();
    private readonly Option<string> server = CommonOptions.Server();
    private readonly Option<bool> replan = new("--replan") { Description = "Replace the orders of the latest period." };
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly FolderOptions folder;
    private readonly Terminal terminal;

    public PlanCommand(Terminal terminal)
        : base("plan", "Take in a folder of sales and stock, and write one order for each SKU.")
    {
        foreach (Option option in (Option[])[date, output, store, skuStorage, server, replan, json])
            Add(option);
        (this.terminal, folder) = (terminal, new(this));
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string? path = parsed.GetValue(output);
        OutputFile.Check(path, "--out");
        var options = new PlanOptions(folder.Period(parsed), parsed.GetValue(date), parsed.GetValue(replan));
        PlanResult plan = await (parsed.GetValue(server) is { } url ? PlanOnServerAsync(url, parsed, options, cancellation) : PlanAloneAsync(parsed, options, cancellation));

        plan = plan with { Warnings = [.. plan.Warnings, .. PlanSummary.Warnings(plan.Orders)] };
        foreach (string warning in plan.Warnings)
            terminal.Warn(warning);
        if (path is not null)
            OrdersFile.Write(path, plan.Orders);
        if (parsed.GetValue(json))
            terminal.WriteJson(plan);
        else if (path is null)
            OrdersFile.WriteCsv(terminal.Results, plan.Orders);
        else
            PlanSummary.Write(terminal.Results, plan);

        foreach (Failure failure in plan.Failures)
            terminal.Error($"no new order for '{new SkuId(failure.Sku, failure.Location)}': {failure.Reason}");
        return plan.Failures.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private async Task<PlanResult> PlanOnServerAsync(string url, ParseResult parsed, PlanOptions options, CancellationToken cancellation)
    {
        if (parsed.GetValue(store) is not null)
            throw new InputException("--server", "a server has its own store, so leave --store out.");
        using var api = new ApiClient(url);
        return await terminal.WithProgressAsync(
            "Planning",
            report => RemotePlan.RunAsync(api, folder.Path(parsed), folder.ReadOptions(parsed), options, status => report(status.Done, status.Total), cancellation));
    }

    private async Task<PlanResult> PlanAloneAsync(ParseResult parsed, PlanOptions options, CancellationToken cancellation)
    {
        string address = CommonOptions.StoreOrDefault(parsed.GetValue(store));
        await using Database database = Database.At(address);
        if (parsed.GetValue(output) is { } path && database is SqliteDatabase && Path.GetFullPath(path) == Path.GetFullPath(address))
            throw new InputException("--out", "this is the store. Give another file.");

        Input input = folder.Read(parsed);
        if (!database.MayExist)
            Intake.CheckForNewStore(input, options);
        database.SkuStorage = parsed.GetValue(skuStorage) ?? default;
        await database.OpenAsync(asNode: false, cancellation);
        await using LocalSilo silo = await LocalSilo.StartAsync(database, terminal, cancellation);
        return await terminal.WithProgressAsync(
            "Planning",
            report => new PlanJob(database, silo.Grains).RunAsync(input, options, status => report(status.Done, status.Total), cancellation));
    }
}
