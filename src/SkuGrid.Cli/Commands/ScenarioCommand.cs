using System.CommandLine;
using SkuGrid.Inventory;
using SkuGrid.Planning;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class ScenarioCommand : Command
{
    private const string Retention = "retention";

    private readonly Argument<string> name = new("scenario") { Description = $"One of {string.Join(", ", Scenarios.Names)}; or {Retention}." };
    private readonly Option<string[]> policies = new("--policy") { Description = "A policy for backorders; may be repeated. minimizing-k=3 or balancing-beta=0.5 sets a parameter. [default: all]" };
    private readonly Option<double?> backorderCost = CommonOptions.Number("--backorder-cost", "Per unit and period, where holding costs 1. [default: 10]");
    private readonly Option<int?> leadTime = CommonOptions.Whole("--lead-time", "Periods from order to arrival. [default: 0]", 0, 20);
    private readonly Option<int?> runs = CommonOptions.Whole("--runs", "Runs of 40 periods. [default: 1000]", 2, 1_000_000);
    private readonly Option<int?> seed = CommonOptions.Whole("--seed", "The same seed gives the same forecasts. [default: 1]", 0, int.MaxValue);
    private readonly Option<double?> arrivalRate = CommonOptions.Number("--arrival-rate", "For retention: new customers per period. [default: 0.01]");
    private readonly Option<double?> retention = CommonOptions.Number("--retention", "For retention: the chance that a customer stays. [default: 0.1]");
    private readonly Option<int?> periods = CommonOptions.Whole("--periods", "For retention: the horizon. [default: 100]", 1, 1000);
    private readonly Option<int?> stock = CommonOptions.Whole("--stock", "For retention: the stock at the start. [default: the optimal level]", 0, 1000);
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Terminal terminal;

    public ScenarioCommand(Terminal terminal)
        : base("scenario", "Compare the policies for backorders, on evolving forecasts or on retained customers.")
    {
        this.terminal = terminal;
        Add(name);
        foreach (Option option in (Option[])[policies, backorderCost, leadTime, runs, seed, arrivalRate, retention, periods, stock, json])
            Add(option);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private static BalancingPolicy Policy(string text)
    {
        string[] parts = text.Split('=', 2);
        BalancingPolicy policy = BalancingPolicy.Named(parts[0]) ?? throw new InputException("--policy", $"'{parts[0]}' is not one of {string.Join(", ", BalancingPolicy.All.Select(each => each.Name))}.");
        return parts.Length == 1 ? policy : SolveChecks.Checked("--policy", () => policy.With(CommonOptions.ParseNumber(parts[1]) ?? double.NaN)) with { Name = text };
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        BalancingPolicy[] chosen = parsed.GetValue(policies) is [_, ..] asked ? [.. asked.Select(Policy)] : [.. BalancingPolicy.All];
        double cost = parsed.GetValue(backorderCost) is not { } given ? 10 : given is >= 0.01 and <= 1e5 ? given : throw new InputException("--backorder-cost", "it must lie from 0.01 to 100,000.");
        if (parsed.GetValue(name) == Retention)
        {
            SolveChecks.Absent("the retention model has no lead time, and is solved exactly.", ("--lead-time", parsed.GetValue(leadTime) > 0), ("--runs", parsed.GetValue(runs)), ("--seed", parsed.GetValue(seed)));
            Write(parsed, Retain(parsed, chosen, cost, cancellation), ["Policy", "Expected cost", "Above optimal"], gap => [gap.Policy, Invariant($"{gap.Cost:N3}"), Invariant($"{gap.GapPercent:N2}%")]);
            return ExitCode.Done;
        }

        SolveChecks.Absent($"only the scenario {Retention} takes it.", [.. ((Option[])[arrivalRate, retention, periods, stock]).Select(option => (option.Name, (object?)parsed.GetResult(option)))]);
        ForecastEvolution model = Scenarios.Named(parsed.GetRequiredValue(name), parsed.GetValue(leadTime) ?? 0, cost)
            ?? throw new InputException("scenario", $"choose from {string.Join(", ", Scenarios.Names)}, {Retention}.");
        Write(
            parsed,
            model.Compare(chosen, parsed.GetValue(runs) ?? 1000, parsed.GetValue(seed) ?? 1, cancellation),
            ["Policy", "Mean cost", "Total saved (AT)", "Saved per run (AR)", "Standard error", "Holding saved"],
            each => [each.Policy, Invariant($"{each.Cost:N0}"), Invariant($"{each.At:N2}%"), Invariant($"{each.Ar:N2}%"), Invariant($"{each.ArError:N2}"), Invariant($"{each.HoldingSaved:N1}%")]);
        return ExitCode.Done;
    }

    private Gap[] Retain(ParseResult parsed, BalancingPolicy[] chosen, double cost, CancellationToken cancellation)
    {
        (double rate, double stays) = (SolveChecks.Bounded(parsed.GetValue(arrivalRate) ?? 0.01, "--arrival-rate"), parsed.GetValue(retention) ?? 0.1);
        CustomerRetention model = SolveChecks.Checked(stays is > 0 and < 1 ? "--arrival-rate" : "--retention", () => new CustomerRetention(rate, stays, cost, parsed.GetValue(periods) ?? 100));
        double[] optimal = model.OptimalCosts();
        int start = parsed.GetValue(stock) is not { } given ? CustomerRetention.OptimalLevel(optimal) : given < optimal.Length ? given : throw new InputException("--stock", $"it must be below {optimal.Length}.");
        return [new("optimal", optimal[start], 0), .. chosen.AsParallel().AsOrdered().WithCancellation(cancellation).Select(policy => model.Costs(policy)[start] is var own ? new Gap(policy.Name, own, 100 * (own / optimal[start] - 1)) : default)];
    }

    private void Write<T>(ParseResult parsed, T[] rows, string[] headers, Func<T, string[]> cells)
    {
        if (parsed.GetValue(json))
            terminal.WriteJson(rows);
        else
            Terminal.WriteTable(terminal.Results, headers, textColumns: 1, rows.Select(cells));
    }

    private readonly record struct Gap(string Policy, double Cost, double GapPercent);
}
