using System.CommandLine;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class LoadTestCommand : Command
{
    public LoadTestCommand(Terminal terminal)
        : base("loadtest", "Drive a cluster with simulated demand while readers query it.")
    {
        Option<string> server = CommonOptions.Server().Required();
        Option<int?> skus = CommonOptions.Whole("--skus", "The number of SKUs.", 1, 5_000_000).Required();
        Option<int?> periods = CommonOptions.Whole("--periods", "The days to tick.", 1, 5000).Required();
        Option<int?> readers = CommonOptions.Whole("--readers", "Loops that query SKUs. [default: 4]", 0, 256);
        Option<int?> whatIfs = CommonOptions.Whole("--what-ifs", "Loops that keep the simulation pool busy. [default: 0]", 0, 256);
        Option<int?> seed = CommonOptions.Whole("--seed", "The same seed gives the same demand. [default: 1]", 0, int.MaxValue);
        Option<bool> json = CommonOptions.Json();
        foreach (Option option in (Option[])[server, skus, periods, readers, whatIfs, seed, json])
            Add(option);
        SetAction(async (parsed, cancellation) =>
        {
            using var api = new ApiClient(parsed.GetRequiredValue(server));
            int days = parsed.GetValue(periods) ?? 0;
            var test = new LoadTest(api, parsed.GetValue(skus) ?? 0, days, parsed.GetValue(seed) ?? 1);
            LoadTestResult result = await terminal.WithProgressAsync(
                "Ticking", progress => test.RunAsync(parsed.GetValue(readers) ?? 4, parsed.GetValue(whatIfs) ?? 0, done => progress(done, days), cancellation));
            if (parsed.GetValue(json))
                terminal.WriteJson(result);
            else
                Write(terminal.Results, result);
            return result is { WrongOrders: 0, Errors: 0 } ? ExitCode.Done : ExitCode.Failed;
        });
    }

    private static void Write(TextWriter writer, LoadTestResult result) => Terminal.WriteTable(writer, [Invariant($"{result.Skus:N0} SKUs, {result.Periods:N0} days"), ""], textColumns: 1,
    [
        ["SKUs ticked per second", Invariant($"{result.SkusPerSecond:N0}")],
        ["Tick time, mean and longest", Invariant($"{result.MeanTickSeconds:N2} s, {result.MaxTickSeconds:N2} s")],
        [Invariant($"Latency of {result.Reads:N0} reads, p50 and p99"), Invariant($"{result.ReadP50Ms:N1} ms, {result.ReadP99Ms:N1} ms")],
        ["What-ifs answered", Invariant($"{result.WhatIfs:N0}")],
        ["Errors, and requests sent again", Invariant($"{result.Errors:N0}, {result.Retries:N0}")],
        ["Fill rate", Invariant($"{result.FillRate:0.0%}")],
        ["Cost", Invariant($"{result.Cost:N1}")],
        ["Orders missing, doubled or changed", Invariant($"{result.WrongOrders:N0}")],
    ]);
}
