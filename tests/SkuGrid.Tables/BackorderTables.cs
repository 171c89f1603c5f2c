using System.Globalization;
using SkuGrid.Inventory;

namespace SkuGrid.Tables;

/// <summary>Hurley et al.</summary>
internal static class BackorderTables
{
    private const int Runs = 2000, PublishedRuns = 1000;

    public static IEnumerable<Func<IEnumerable<Figure>>> Scenarios() =>
        from row in Row.Of("forecast-evolution")
        group row by (Name: row.Text("scenario"), LeadTime: (int)row["lead_time"]) into rows
        select (Func<IEnumerable<Figure>>)(() => Scenario(rows.Key.Name, rows.Key.LeadTime, [.. rows]));

    public static IEnumerable<Figure> Retention(Row row)
    {
        var model = new CustomerRetention(row["arrival_rate"], row["retention"], row["backorder_cost"], (int)row["horizon"]);
        (double[] optimal, string policy, string name) = (model.OptimalCosts(), row.Text("policy"), $"rate {row["arrival_rate"]}, backorder cost {row["backorder_cost"]}");
        int start = CustomerRetention.OptimalLevel(optimal);
        double cost = model.Costs(Policy(policy))[start];
        yield return new(name, policy, row["gap_percent"], 100 * (cost / optimal[start] - 1), policy == "minimizing" ? Rule.Shown : Rule.Within(0.02));

        // The paper's example, which it gives to one decimal.
        if (policy == "myopic" && row["arrival_rate"] == 0.01 && row["backorder_cost"] == 10)
        {
            yield return new(name, "optimal cost", 11.096, optimal[start], Rule.Within(0.001));
            yield return new(name, "myopic cost", 42.382, cost, Rule.Within(0.001));
        }
    }

    private static IEnumerable<Figure> Scenario(string name, int leadTime, Row[] rows)
    {
        BalancingPolicy[] policies = [.. rows.Select(row => row.Text("policy")).Distinct().Where(policy => policy != ForecastEvolution.LowerBound).Select(Policy)];
        var results = (Inventory.Scenarios.Named(name, leadTime, 10) ?? throw new ArgumentException(name)).Compare(policies, Runs, 1, CancellationToken.None).ToDictionary(each => each.Policy);
        bool specified = !name.Contains("curve", StringComparison.Ordinal) && name != "crash" && (name == "correlation-none" || !name.StartsWith("correlation", StringComparison.Ordinal));
        foreach (Row row in rows)
        {
            // Both figures are sampled, and the published one is rounded.
            Comparison ours = results[row.Text("policy")];
            double error = 3 * ours.ArError * Math.Sqrt(1 + (double)Runs / PublishedRuns) + 0.005;
            yield return new(
                $"{name}, L {leadTime}, {ours.Policy}",
                specified ? row.Text("measure") : row.Text("measure") + ", scenario guessed",
                row["percent"],
                row.Text("measure") switch { "AR" => ours.Ar, "AT" => ours.At, _ => ours.HoldingSaved },
                specified ? new("within three standard errors", error, error) : Rule.Shown);
        }
    }

    private static BalancingPolicy Policy(string text) => text.Split('=') is var parts && BalancingPolicy.Named(parts[0]) is { } policy
        ? parts.Length == 1 ? policy : policy.With(double.Parse(parts[1], CultureInfo.InvariantCulture)) with { Name = text }
        : throw new ArgumentException(text);
}
