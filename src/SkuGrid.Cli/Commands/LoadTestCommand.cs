using System.CommandLine;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class LoadTestCommand : Command
{
    private const int DefaultReaders = 4;
    private const int MostLoops = 256;

    private readonly Option<string> server = CommonOptions.Server().Required();
    private readonly Option<int?> skus = CommonOptions
        .Whole("--skus", "The number of SKUs.", least: 1, most: 5_000_000)
        .Required();
    private readonly Option<int?> periods = CommonOptions
        .Whole("--periods", "The days to tick.", least: 1, most: 5000)
        .Required();
    private readonly Option<int?> readers = CommonOptions.Whole(
        "--readers",
        $"Loops that query SKUs. [default: {DefaultReaders}]",
        least: 0,
        most: MostLoops
    );
    private readonly Option<int?> whatIfs = CommonOptions.Whole(
        "--what-ifs",
        "Loops that keep the simulation pool busy. [default: 0]",
        least: 0,
        most: MostLoops
    );
    private readonly Option<int?> seed = CommonOptions.Seed(gives: "demand and delays");
    private readonly Option<bool> fresh = CommonOptions.Flag(
        "--fresh",
        "Give the SKUs a shelf life, and report their waste."
    );
    private readonly LateOptions late = new();
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Terminal terminal;

    public LoadTestCommand(Terminal terminal)
        : base("loadtest", "Drive a cluster with simulated demand while readers query it.")
    {
        this.terminal = terminal;
        this.AddOptions(server, skus, periods, readers, whatIfs, fresh);
        late.AddTo(this);
        this.AddOptions(seed, json);
        SetAction((parsed, cancellation) => RunAsync(ReadRequest(parsed), cancellation));
    }

    private Request ReadRequest(ParseResult parsed)
    {
        var settings = new LoadTestSettings(
            Skus: parsed.GetValue(skus) ?? 0,
            Days: parsed.GetValue(periods) ?? 0,
            Readers: parsed.GetValue(readers) ?? DefaultReaders,
            Askers: parsed.GetValue(whatIfs) ?? 0,
            Seed: parsed.GetValue(seed) ?? CommonOptions.DefaultSeed
        );
        settings = settings with
        {
            Late = late.Read(parsed, settings.Seed)(PeriodCalendar.Daily),
            Fresh = parsed.GetValue(fresh),
        };
        return new(parsed.GetRequiredValue(server), settings, parsed.GetValue(json));
    }

    private async Task<int> RunAsync(Request request, CancellationToken cancellation)
    {
        using ApiClient api = ApiClient.For(request.Server);
        LoadTest test = LoadTest.Create(api, request.Settings);
        LoadTestResult result = await terminal.WithProgressAsync("Ticking", progress =>
            test.RunAsync(progress, cancellation)
        );
        terminal.WriteResult(result, request.Json, WriteTable);
        return result.WrongOrders == 0 && result.Errors == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static void WriteTable(TextWriter writer, LoadTestResult result)
    {
        string tickTimes = Invariant($"{result.MeanTickSeconds:N2} s, {result.MaxTickSeconds:N2} s");
        string latencies = Invariant($"{result.ReadP50Ms:N1} ms, {result.ReadP99Ms:N1} ms");
        Measure[] measures =
        [
            new("SKUs ticked per second", Invariant($"{result.SkusPerSecond:N0}")),
            new("Tick time, mean and longest", tickTimes),
            new(Invariant($"Latency of {result.Reads:N0} reads, p50 and p99"), latencies),
            new("What-ifs answered", Invariant($"{result.WhatIfs:N0}")),
            new("Errors, and requests sent again", Invariant($"{result.Errors:N0}, {result.Retries:N0}")),
            new("Fill rate", Invariant($"{result.FillRate:0.0%}")),
            new("Units thrown away", Invariant($"{result.Waste:N0}")),
            new("Cost", Invariant($"{result.Cost:N1}")),
            new("Orders missing, doubled or changed", Invariant($"{result.WrongOrders:N0}")),
        ];
        TextColumn<Measure>[] columns =
        [
            new(Invariant($"{result.Skus:N0} SKUs, {result.Periods:N0} days"), measure => measure.Name),
            new("", measure => measure.Value),
        ];
        TextTable.Write(writer, columns, textColumns: 1, measures);
    }

    private sealed record Request(string Server, LoadTestSettings Settings, bool Json);

    private sealed record Measure(string Name, string Value);
}
