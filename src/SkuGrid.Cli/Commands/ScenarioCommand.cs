using System.CommandLine;
using SkuGrid.Inventory;
using SkuGrid.Inventory.Experiments;
using SkuGrid.Planning.Refusals;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal sealed class ScenarioCommand : Command
{
    private const string RetentionScenario = "retention";

    private const double DefaultBackorderCost = 10;
    private const int DefaultRuns = 1000;
    private const double DefaultArrivalRate = 0.01;
    private const double DefaultRetention = 0.1;
    private const int DefaultHorizon = 100;

    private readonly Argument<string> name = new("scenario")
    {
        Description = $"One of {string.Join(", ", Scenarios.Names)}; or {RetentionScenario}.",
    };
    private readonly Option<string[]> policies = CommonOptions.Repeated(
        "--policy",
        "A policy for backorders; may be repeated. minimizing-k=3 or balancing-beta=0.5 sets a parameter. "
            + "[default: all]"
    );
    private readonly Option<double?> backorderCost = CommonOptions.Number(
        "--backorder-cost",
        Invariant($"Per unit and period, where holding costs 1. [default: {DefaultBackorderCost}]")
    );
    private readonly Option<int?> leadTime = CommonOptions.Whole(
        "--lead-time",
        "Periods from order to arrival. [default: 0]",
        least: 0,
        most: 20
    );
    private readonly Option<int?> runs = CommonOptions.Whole(
        "--runs",
        $"Runs of 40 periods. [default: {DefaultRuns}]",
        least: 2,
        most: 1_000_000
    );
    private readonly Option<int?> seed = CommonOptions.Seed(gives: "forecasts");
    private readonly Option<double?> arrivalRate = CommonOptions.Number(
        "--arrival-rate",
        Invariant($"For retention: new customers per period. [default: {DefaultArrivalRate}]")
    );
    private readonly Option<double?> retention = CommonOptions.Number(
        "--retention",
        Invariant($"For retention: the chance that a customer stays. [default: {DefaultRetention}]")
    );
    private readonly Option<int?> periods = CommonOptions.Whole(
        "--periods",
        $"For retention: the horizon. [default: {DefaultHorizon}]",
        least: 1,
        most: 1000
    );
    private readonly Option<int?> stock = CommonOptions.Whole(
        "--stock",
        "For retention: the stock at the start. [default: the optimal level]",
        least: 0,
        most: 1000
    );
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Terminal terminal;

    public ScenarioCommand(Terminal terminal)
        : base("scenario", "Compare the policies for backorders, on evolving forecasts or on retained customers.")
    {
        this.terminal = terminal;
        Add(name);
        this.AddOptions(policies, backorderCost, leadTime, runs, seed, arrivalRate, retention, periods, stock, json);
        SetAction((parsed, cancellation) => Task.Run(() => Run(ReadRequest(parsed), cancellation), cancellation));
    }

    private Request ReadRequest(ParseResult parsed) =>
        new(
            Scenario: parsed.GetRequiredValue(name),
            Policies: ReadPolicies(parsed),
            BackorderCost: ReadBackorderCost(parsed),
            LeadTime: parsed.GetValue(leadTime) ?? 0,
            Runs: parsed.GetValue(runs),
            Seed: parsed.GetValue(seed),
            ArrivalRate: parsed.GetValue(arrivalRate),
            Retention: parsed.GetValue(retention),
            Horizon: parsed.GetValue(periods),
            Stock: parsed.GetValue(stock),
            Json: parsed.GetValue(json)
        );

    private BalancingPolicy[] ReadPolicies(ParseResult parsed)
    {
        string[] asked = parsed.GetValue(policies) ?? [];
        return asked.Length == 0 ? [.. BalancingPolicy.All] : [.. asked.Select(ParsePolicy)];
    }

    /// <summary>Reads a name, or a name and a parameter such as minimizing-k=3.</summary>
    private BalancingPolicy ParsePolicy(string text)
    {
        string[] parts = text.Split('=', 2);
        if (BalancingPolicy.Named(parts[0]) is not { } policy)
        {
            string known = string.Join(", ", BalancingPolicy.All.Select(each => each.Name));
            throw new InputException(policies.Name, $"'{parts[0]}' is not one of {known}.");
        }

        if (parts.Length == 1)
            return policy;

        double parameter = CommonOptions.ParseNumber(parts[1]) ?? double.NaN;
        BalancingPolicy withParameter = OptionChecks.Checked(policies.Name, () => policy.With(parameter));
        return withParameter with { Name = text };
    }

    private double ReadBackorderCost(ParseResult parsed)
    {
        double cost = parsed.GetValue(backorderCost) ?? DefaultBackorderCost;
        if (cost is < 0.01 or > 100_000)
            throw new InputException(backorderCost.Name, "it must lie from 0.01 to 100,000.");
        return cost;
    }

    private int Run(Request request, CancellationToken cancellation)
    {
        if (request.Scenario == RetentionScenario)
        {
            Gap[] gaps = CompareOnRetention(request, cancellation);
            terminal.WriteResult(gaps, request.Json, WriteGaps);
        }
        else
        {
            Comparison[] comparisons = CompareOnForecasts(request, cancellation);
            terminal.WriteResult(comparisons, request.Json, WriteComparisons);
        }

        return ExitCode.Done;
    }

    private Comparison[] CompareOnForecasts(Request request, CancellationToken cancellation)
    {
        OptionChecks.Absent(
            $"only the scenario {RetentionScenario} takes it.",
            (arrivalRate.Name, request.ArrivalRate),
            (retention.Name, request.Retention),
            (periods.Name, request.Horizon),
            (stock.Name, request.Stock)
        );

        ForecastEvolution? model = Scenarios.Named(request.Scenario, request.LeadTime, request.BackorderCost);
        if (model is null)
        {
            throw new InputException(
                name.Name,
                $"choose from {string.Join(", ", Scenarios.Names)}, {RetentionScenario}."
            );
        }

        int runCount = request.Runs ?? DefaultRuns;
        return model.Compare(request.Policies, runCount, request.Seed ?? CommonOptions.DefaultSeed, cancellation);
    }

    private Gap[] CompareOnRetention(Request request, CancellationToken cancellation)
    {
        OptionChecks.Absent(
            "the retention model has no lead time, and is solved exactly.",
            (leadTime.Name, request.LeadTime > 0),
            (runs.Name, request.Runs),
            (seed.Name, request.Seed)
        );

        CustomerRetention model = RetentionModel(request);
        double[] optimalCosts = model.OptimalCosts();
        if (request.Stock >= optimalCosts.Length)
            throw new InputException(stock.Name, $"it must be below {optimalCosts.Length}.");
        int start = request.Stock ?? CustomerRetention.OptimalLevel(optimalCosts);
        double optimalCost = optimalCosts[start];

        Gap GapOf(BalancingPolicy policy)
        {
            double cost = model.Costs(policy)[start];
            return new(policy.Name, cost, GapPercent: 100 * (cost / optimalCost - 1));
        }

        IEnumerable<Gap> gaps = request.Policies.AsParallel().AsOrdered().WithCancellation(cancellation).Select(GapOf);
        return [new("optimal", optimalCost, GapPercent: 0), .. gaps];
    }

    private CustomerRetention RetentionModel(Request request)
    {
        double rate = OptionChecks.Bounded(request.ArrivalRate ?? DefaultArrivalRate, arrivalRate.Name);
        double stays = request.Retention ?? DefaultRetention;
        int horizon = request.Horizon ?? DefaultHorizon;
        string blamedOption = stays is > 0 and < 1 ? arrivalRate.Name : retention.Name;
        return OptionChecks.Checked(blamedOption, () =>
            new CustomerRetention(rate, stays, request.BackorderCost, horizon)
        );
    }

    private static void WriteComparisons(TextWriter writer, Comparison[] comparisons)
    {
        TextColumn<Comparison>[] columns =
        [
            new("Policy", row => row.Policy),
            new("Mean cost", row => Invariant($"{row.Cost:N0}")),
            new("Total saved (AT)", row => Invariant($"{row.At:N2}%")),
            new("Saved per run (AR)", row => Invariant($"{row.Ar:N2}%")),
            new("Standard error", row => Invariant($"{row.ArError:N2}")),
            new("Holding saved", row => Invariant($"{row.HoldingSaved:N1}%")),
        ];
        TextTable.Write(writer, columns, textColumns: 1, comparisons);
    }

    private static void WriteGaps(TextWriter writer, Gap[] gaps)
    {
        TextColumn<Gap>[] columns =
        [
            new("Policy", gap => gap.Policy),
            new("Expected cost", gap => Invariant($"{gap.Cost:N3}")),
            new("Above optimal", gap => Invariant($"{gap.GapPercent:N2}%")),
        ];
        TextTable.Write(writer, columns, textColumns: 1, gaps);
    }

    /// <summary>
    /// An option that was not given stays null, since each kind of scenario refuses those of the other.
    /// </summary>
    private sealed record Request(
        string Scenario,
        BalancingPolicy[] Policies,
        double BackorderCost,
        int LeadTime,
        int? Runs,
        int? Seed,
        double? ArrivalRate,
        double? Retention,
        int? Horizon,
        int? Stock,
        bool Json
    );

    /// <summary>A policy's expected cost, and how far that lies above the optimal policy's.</summary>
    private readonly record struct Gap(string Policy, double Cost, double GapPercent);
}
