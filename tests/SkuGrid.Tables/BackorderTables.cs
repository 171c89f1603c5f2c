using SkuGrid.Inventory;
using SkuGrid.Inventory.Experiments;
using ExperimentScenarios = SkuGrid.Inventory.Experiments.Scenarios;

namespace SkuGrid.Tables;

/// <summary>Hurley et al.</summary>
internal static class BackorderTables
{
    private const int Runs = 2000;
    private const int PublishedRuns = 1000;
    private const int Seed = 1;
    private const double BackorderCost = 10;

    // The paper prints percentages with two decimals.
    private const double PublishedRounding = 0.005;

    /// <summary>One case for each scenario and lead time, since one simulation compares all its policies.</summary>
    public static IEnumerable<TableCase> Scenarios()
    {
        var scenarios = Row.Of("forecast-evolution")
            .GroupBy(row => (Name: row.Text("scenario"), LeadTime: (int)row["lead_time"]));
        foreach (var rows in scenarios)
            yield return () => Scenario(rows.Key.Name, rows.Key.LeadTime, [.. rows]);
    }

    public static IEnumerable<Figure> Retention(Row row)
    {
        double rate = row["arrival_rate"];
        double backorderCost = row["backorder_cost"];
        string policy = row.Text("policy");
        string name = $"rate {rate}, backorder cost {backorderCost}";

        var model = new CustomerRetention(rate, row["retention"], backorderCost, (int)row["horizon"]);
        double[] optimalCosts = model.OptimalCosts();
        int start = CustomerRetention.OptimalLevel(optimalCosts);
        double optimalCost = optimalCosts[start];
        double cost = model.Costs(PolicyOf(policy))[start];
        Rule rule = policy == "minimizing" ? Rule.Shown : Rule.Within(0.02);
        yield return new Figure(name, policy, row["gap_percent"], Figure.PercentAbove(cost, optimalCost), rule);

        // The paper's example, which it gives to one decimal.
        if (policy == "myopic" && rate == 0.01 && backorderCost == 10)
        {
            yield return new Figure(name, "optimal cost", 11.096, optimalCost, Rule.Within(0.001));
            yield return new Figure(name, "myopic cost", 42.382, cost, Rule.Within(0.001));
        }
    }

    private static IEnumerable<Figure> Scenario(string name, int leadTime, Row[] rows)
    {
        Dictionary<string, Comparison> results = Compare(name, leadTime, rows);
        bool specified = IsSpecified(name);
        foreach (Row row in rows)
        {
            Comparison ours = results[row.Text("policy")];
            string measure = row.Text("measure");
            string label = specified ? measure : measure + ", scenario guessed";
            Rule rule = specified ? WithinSamplingError(ours) : Rule.Shown;
            yield return new Figure(
                $"{name}, L {leadTime}, {ours.Policy}",
                label,
                row["percent"],
                Measured(ours, measure),
                rule
            );
        }
    }

    /// <summary>Simulates the policies that the rows name, and returns the results by those names.</summary>
    private static Dictionary<string, Comparison> Compare(string name, int leadTime, Row[] rows)
    {
        IEnumerable<string> names = rows.Select(row => row.Text("policy")).Except([ForecastEvolution.LowerBound]);
        BalancingPolicy[] policies = [.. names.Select(PolicyOf)];
        ForecastEvolution model = ExperimentScenarios.Named(name, leadTime, BackorderCost)
            ?? throw new ArgumentException(name);
        return model.Compare(policies, Runs, Seed, CancellationToken.None).ToDictionary(result => result.Policy);
    }

    // The paper does not define its curves, its crash or its correlations.
    private static bool IsSpecified(string scenario)
    {
        bool curve = scenario.Contains("curve", StringComparison.Ordinal);
        bool correlated =
            scenario.StartsWith("correlation", StringComparison.Ordinal) && scenario != "correlation-none";
        return !curve && !correlated && scenario != "crash";
    }

    private static double Measured(Comparison ours, string measure) =>
        measure switch
        {
            "AR" => ours.Ar,
            "AT" => ours.At,
            _ => ours.HoldingSaved,
        };

    // Both figures are sampled, and the published one is rounded.
    private static Rule WithinSamplingError(Comparison ours)
    {
        double error = 3 * ours.ArError * Math.Sqrt(1 + (double)Runs / PublishedRuns) + PublishedRounding;
        return new Rule("within three standard errors", Below: error, Above: error);
    }

    /// <summary>Reads a policy's name, which may be followed by = and its parameter.</summary>
    private static BalancingPolicy PolicyOf(string text)
    {
        string[] parts = text.Split('=');
        BalancingPolicy policy = BalancingPolicy.Named(parts[0]) ?? throw new ArgumentException(text);
        if (parts.Length == 1)
            return policy;
        return policy.With(Row.Number(parts[1])) with { Name = text };
    }
}
