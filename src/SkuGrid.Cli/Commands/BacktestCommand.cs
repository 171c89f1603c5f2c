using System.CommandLine;
using SkuGrid.Files;
using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class BacktestCommand : Command
{
    private readonly Option<DateOnly?> from = CommonOptions
        .Date("--from", "The first period to plan. Earlier sales are history.")
        .Required();
    private readonly Option<int?> warmup = CommonOptions.Whole(
        "--warmup",
        "Periods at the start that are not counted, while the empty shelves fill. [default: 0]",
        least: 0,
        most: 100_000
    );
    private readonly Option<string[]> policies = CommonOptions.Repeated(
        "--policy",
        $"Any policy of solve, {Contender.Trusting.Name}, {string.Join(", ", RuleOfThumb.All)}; may be repeated. "
            + "[default: the items' own, then common rules]"
    );
    private readonly Option<bool> ownShelf = CommonOptions.Flag(
        "--own-shelf",
        "Let each policy see only what its own shelf would have sold."
    );
    private readonly Option<string> ordersOut = CommonOptions.Text(
        "--orders-out",
        "A file for the first policy's orders."
    );
    private readonly Option<string> report = CommonOptions.Text("--report", "A file for an HTML page with charts.");
    private readonly Option<double?> budget = CommonOptions.Budget();
    private readonly Option<int?> seed = CommonOptions.Seed(gives: "late deliveries");
    private readonly LateOptions late = new();
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly FolderOptions folder = new();
    private readonly Terminal terminal;

    public BacktestCommand(Terminal terminal)
        : base("backtest", "Replay recorded sales, and compare what policies would have cost.")
    {
        this.terminal = terminal;
        this.AddOptions(from, warmup, policies, ownShelf, budget);
        late.AddTo(this);
        this.AddOptions(seed, ordersOut, report, json);
        folder.AddTo(this);
        SetAction((parsed, cancellation) => RunAsync(ReadRequest(parsed), cancellation));
    }

    private Request ReadRequest(ParseResult parsed) =>
        new(
            Folder: folder.ReadRequest(parsed),
            From: parsed.GetValue(from) ?? default,
            Warmup: parsed.GetValue(warmup) ?? 0,
            Policies: parsed.GetValue(policies) ?? [],
            OwnShelf: parsed.GetValue(ownShelf),
            Budget: parsed.GetValue(budget),
            Late: late.Read(parsed, parsed.GetValue(seed) ?? CommonOptions.DefaultSeed),
            OrdersPath: parsed.GetValue(ordersOut),
            ReportPath: parsed.GetValue(report),
            Json: parsed.GetValue(json)
        );

    private async Task<int> RunAsync(Request request, CancellationToken cancellation)
    {
        OutputFile.Check(request.OrdersPath, ordersOut.Name);
        OutputFile.Check(request.ReportPath, report.Name);

        Input input = await request.Folder.ReadAsync(request.Folder.Options with { StoreIsNew = true }, terminal);
        var history = SalesHistory.Of(input, request.Folder.Period);
        var backtest = new Backtest(history, request.From, request.Warmup, request.OwnShelf)
        {
            Budget = request.Budget,
            Late = request.Late(history.Calendar),
        };
        Contender[] contenders = backtest.Contenders(request.Policies, input.Warnings.Add);
        terminal.Tell(input.Notes, input.Warnings);

        bool keepFirstOrders = request.OrdersPath is not null;
        BacktestResult[] results = await terminal.WithProgressAsync("Replaying", progress =>
            Task.Run(() => Replay(backtest, contenders, keepFirstOrders, progress, cancellation))
        );

        Print(backtest, results, request);
        return ExitCode.Done;
    }

    private static BacktestResult[] Replay(
        Backtest backtest,
        Contender[] contenders,
        bool keepFirstOrders,
        ReportProgress progress,
        CancellationToken cancellation
    )
    {
        int periodsDone = 0;
        void PeriodDone()
        {
            periodsDone++;
            progress(periodsDone, contenders.Length * backtest.Periods);
        }

        var results = new BacktestResult[contenders.Length];
        for (int i = 0; i < contenders.Length; i++)
            results[i] = backtest.Run(contenders[i], keepOrders: keepFirstOrders && i == 0, PeriodDone, cancellation);
        return results;
    }

    private void Print(Backtest backtest, BacktestResult[] results, Request request)
    {
        foreach (BacktestResult result in results.Where(result => result.StoodIn > 0))
            terminal.Warn(StandInWarning(result, backtest.Periods));
        if (request.OrdersPath is not null)
            OrdersFile.Write(request.OrdersPath, results[0].Orders);
        if (request.ReportPath is not null)
            OutputFile.WriteText(request.ReportPath, writer => BacktestReport.Write(writer, backtest, results));
        terminal.WriteResult(results, request.Json, WriteTable);
    }

    private static string StandInWarning(BacktestResult result, int periods)
    {
        long orders = result.Shelves.Count * (long)periods;
        return Invariant($"{result.Policy}: {result.StoodIn:N0} of {orders:N0} orders were placed by fp3, ")
            + "since demand was too large or uneven for the SKU's own policy.";
    }

    private static void WriteTable(TextWriter writer, BacktestResult[] results)
    {
        List<TextColumn<BacktestResult>> columns =
        [
            new("Policy", result => result.Policy),
            new("Cost", result => Invariant($"{result.Cost:N1}")),
            new("Holding", result => Invariant($"{result.HoldingCost:N1}")),
            new("Lost sales", result => Invariant($"{result.LostSaleCost:N1}")),
        ];
        if (results.Any(result => result.BackorderCost > 0))
            columns.Add(new("Backorders", result => Invariant($"{result.BackorderCost:N1}")));
        if (results.Any(result => result.OrderCost > 0))
            columns.Add(new("Ordering", result => Invariant($"{result.OrderCost:N1}")));
        if (results.Any(result => result.DeliveryCost > 0))
            columns.Add(new("Deliveries", result => Invariant($"{result.DeliveryCost:N1}")));
        if (results.Any(result => result.Waste > 0))
        {
            columns.Add(new("Waste", result => Invariant($"{result.WasteCost:N1}")));
            columns.Add(new("Units wasted", result => Invariant($"{result.Waste:N0}")));
        }

        columns.Add(new("Fill rate", result => Invariant($"{result.FillRate:0.0%}")));
        columns.Add(new("Average stock", result => Invariant($"{result.AverageStock:N1}")));
        columns.Add(new("Order cv", result => Invariant($"{result.OrderCv:N2}")));
        TextTable.Write(writer, columns, textColumns: 1, results);
        foreach (string line in BacktestRemarks.Of(results))
            writer.WriteLine(line);
    }

    private sealed record Request(
        FolderRequest Folder,
        DateOnly From,
        int Warmup,
        string[] Policies,
        bool OwnShelf,
        double? Budget,
        Func<PeriodCalendar, LateDeliveries> Late,
        string? OrdersPath,
        string? ReportPath,
        bool Json
    );
}
