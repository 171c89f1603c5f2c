using System.Text.Json;

namespace SkuGrid.Tests.Cli;

public class SolveTests
{
    private const string Poisson = "solve --demand poisson --mean 5 --holding-cost 1 ", Lumpy = "solve --demand compound-poisson --holding-cost 1 --lead-time 7 ";

    [Theory]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy optimal", "cost", 6.0936, 0.0001)]
    [InlineData(Poisson + "--lead-time 3 --lost-sale-cost 9 --policy myopic --exact", "cost", 6.80, 0.005)]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy constant-order", "quantity", 4, 0)]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy capped-base-stock --target 20 --cap 6 --state 1,2", "order", 6, 0)]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.95 --policy base-stock", "level", 19, 0)]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.95 --policy optimal", "cost", 3.85, 0.005)]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.95 --policy s2c", "level", 18, 0)]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.9 --order-cost 50 --policy min-max --target 30 --reorder-point 10 --state 4,6", "order", 20, 0)]
    [InlineData(Poisson + "--lead-time 2 --backorder-cost 9 --policy myopic --state=-3,5", "order", 18, 0)]
    [InlineData(Poisson + "--lead-time 2 --backorder-cost 9", "cost", 7.123, 0.002)]
    [InlineData(Poisson + "--lead-time 2 --backorder-cost 9 --policy myopic --pack-size 12 --state=-3,5", "order", 24, 0)]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --order-cost 1000 --policy fp3", "cost", 45, 1e-6)]
    [InlineData("solve --demand normal --mean 10 --sd 3.16228 --holding-cost 1 --lead-time 2 --fill-rate 0.95 --policy base-stock", "level", 34, 0)]
    [InlineData("solve --demand shifted-exponential --mean 5 --sd 3 --holding-cost 1 --lead-time 2 --lost-sale-cost 4 --policy constant-order", "cost", 6, 1e-9)]
    [InlineData(Lumpy + "--rate 10 --size shifted-poisson --size-mean 9 --rejection complete --lost-sale-cost 20", "level", 737, 0)]
    [InlineData(Lumpy + "--rate 0.5 --size logarithmic --size-mean 2.48534 --rejection partial --lost-sale-cost 10", "level", 9, 0)]
    [InlineData(Lumpy + "--rate 10 --size shifted-poisson --size-mean 9 --rejection complete --lost-sale-cost 20 --lead-time-sd 5", "cost", 162.66, 3)]
    public async Task Each_model_gives_its_known_figure(string line, string field, double expected, double tolerance)
    {
        JsonElement result = (await Workspace.Run([.. line.Split(' '), "--json"])).Json[0];
        Assert.Equal(expected, (result.TryGetProperty(field, out JsonElement value) ? value : result.GetProperty("parameters").GetProperty(field)).GetDouble(), tolerance);
    }

    [Theory]
    [InlineData(Poisson + "--lead-time 12 --lost-sale-cost 9 --policy optimal", "states, and the limit is")]
    [InlineData(Poisson + "--lead-time 12 --lost-sale-cost 9 --policy pil --target 7 --exact", "states, and the limit is")]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.9 --policy myopic", "myopic needs a lost-sale cost")]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy s4", "s4 needs a fill rate")]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy dual-balancing", "needs a backorder cost")]
    [InlineData(Poisson + "--lead-time 2 --backorder-cost 9 --policy fp3", "fp3 is for lost sales")]
    [InlineData(Poisson + "--lead-time 2 --backorder-cost 9 --policy optimal --order-cost 5", "known only without an order cost")]
    [InlineData(Poisson + "--lead-time 1.5 --lost-sale-cost 9", "--review-period 2")]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy constant-order --target 5", "below mean demand")]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --rate 2", "only compound-poisson")]
    [InlineData("solve --demand gamma --mean 5 --sd 2 --holding-cost 1 --lead-time 2 --lost-sale-cost 9 --policy optimal", "whole units")]
    [InlineData(Lumpy + "--rate 1 --size geometric --size-mean 2 --lost-sale-cost 9 --policy fp3", "one policy is base-stock")]
    [InlineData(Lumpy + "--rate 1 --size geometric --size-mean 0.5 --lost-sale-cost 9", "at least 1 unit")]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.99 --max-stock 4 --policy fp3", "short of the target")]
    [InlineData("solve --demand poisson --mean 20 --lead-time 3 --holding-cost 1 --fill-rate 0.95 --order-cost 200 --policy optimal", "states, and the limit is")]
    [InlineData("scenario nothing", "choose from flat")]
    [InlineData("scenario retention --arrival-rate 500", "too large")]
    public async Task What_makes_no_sense_is_refused_with_the_reason(string line, string reason)
    {
        Outcome outcome = await Workspace.Run(line.Split(' '));
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(reason, outcome.Errors);
    }

    [Theory]
    [InlineData(10, 64, 9)]
    [InlineData(20, 64, 9)]
    [InlineData(0.5, 100, 49)]
    [InlineData(60, 40, 9)]
    [InlineData(40, 100, 49)]
    [InlineData(0.05, 0, 50)]
    public async Task With_backorders_and_an_order_cost_the_default_is_near_the_best_min_max(double mean, double orderCost, double penalty)
    {
        // Every (s,S) is costed by renewal theory: visits[j] is how often a cycle finds the position j below S.
        double[] chances = [.. Enumerable.Range(0, 160).Select(units => MathNet.Numerics.Distributions.Poisson.PMF(mean, units))], visits = new double[100];
        for (int j = 0; j < visits.Length; j++)
            visits[j] = ((j == 0 ? 1 : 0) + Enumerable.Range(1, j).Sum(step => chances[step] * visits[j - step])) / (1 - chances[0]);
        Dictionary<int, double> costAt = Enumerable.Range(-100, 200).ToDictionary(y => y, y => chances.Select((chance, units) => chance * Math.Max(y - units, penalty * (units - y))).Sum());
        double optimal = Enumerable.Range(0, 100).Min(level => Enumerable.Range(1, 100).Min(gap => (orderCost + visits[..gap].Select((count, j) => count * costAt[level - j]).Sum()) / visits[..gap].Sum()));

        JsonElement result = (await Workspace.Run(
            FormattableString.Invariant($"solve --demand poisson --mean {mean} --lead-time 0 --holding-cost 1 --backorder-cost {penalty} --order-cost {orderCost} --json").Split(' '))).Json[0];
        Assert.InRange(result.GetProperty("cost").GetDouble(), optimal - 2 * result.GetProperty("costHalfWidth").GetDouble() - 1e-6, 1.02 * optimal);
    }

    [Fact]
    public async Task With_backorders_and_a_review_period_the_myopic_level_is_the_cheapest_over_the_periods_covered()
    {
        static double Cost(int level) => Enumerable.Range(3, 4).Average(periods =>
            Enumerable.Range(0, 150).Sum(demand => MathNet.Numerics.Distributions.Poisson.PMF(5 * periods, demand) * Math.Max(level - demand, 9 * (demand - level))));
        JsonElement result = (await Workspace.Run((Poisson + "--lead-time 2 --review-period 4 --backorder-cost 9 --policy myopic --json").Split(' '))).Json[0];
        Assert.Equal(Enumerable.Range(0, 60).Min(Cost), result.GetProperty("cost").GetDouble(), 1e-6);
    }

    [Fact]
    public async Task A_policy_that_cannot_reach_the_target_says_so_and_an_approximation_that_falls_short_is_not_used()
    {
        Outcome constant = await Workspace.Run((Poisson + "--lead-time 2 --fill-rate 0.99 --policy constant-order --json").Split(' '));
        Assert.True(constant.Json[0].GetProperty("missesTarget").GetBoolean());
        Assert.Contains("falls short", constant.Errors);
        JsonElement large = (await Workspace.Run("solve --demand poisson --mean 200 --lead-time 2 --holding-cost 1 --fill-rate 0.95 --order-cost 2000 --policy min-max --json".Split(' '))).Json[0];
        Assert.InRange(large.GetProperty("fillRate").GetDouble(), 0.949, 0.96);
    }

    [Fact]
    public async Task Fp3_on_very_lumpy_demand_is_cheaper_than_losing_every_sale() => Assert.InRange(
        (await Workspace.Run("solve --demand hyperexponential --mean 1 --sd 10 --lead-time 8 --holding-cost 1 --lost-sale-cost 1 --policy fp3 --json".Split(' '))).Json[0].GetProperty("cost").GetDouble(), 0, 1);

    [Fact]
    public async Task A_large_case_falls_back_on_the_mean_value_level_and_still_meets_its_fill_rate()
    {
        JsonElement both = (await Workspace.Run("solve --demand poisson --mean 200 --holding-cost 1 --lead-time 4 --fill-rate 0.95 --policy base-stock --policy s4 --json".Split(' '))).Json;
        Assert.Equal(both[1].GetProperty("parameters").ToString(), both[0].GetProperty("parameters").ToString());
        Assert.InRange(both[0].GetProperty("fillRate").GetDouble(), 0.95, 0.96);
    }

    [Theory]
    [InlineData(1, 19, 1)]
    [InlineData(12, 2, 2)]
    public async Task The_heuristic_target_is_the_service_of_the_cheaper_simple_policy(int leadTime, int penalty, int cheaper)
    {
        JsonElement all = (await Workspace.Run(
            $"solve --demand shifted-exponential --mean 100 --sd 50 --holding-cost 1 --lead-time {leadTime} --lost-sale-cost {penalty} --policy fp3-heuristic --policy base-stock --policy constant-order --json".Split(' '))).Json;
        Assert.Equal(all[cheaper].GetProperty("nonStockout").GetDouble(), all[0].GetProperty("parameters").GetProperty("target").GetDouble(), 0.015);
        Assert.InRange(all[0].GetProperty("cost").GetDouble(), 0, 1.005 * all[cheaper].GetProperty("cost").GetDouble());
    }

    [Fact]
    public async Task Targets_are_those_of_the_published_table()
    {
        // De Kok and Meijer, Table 6, at a coefficient of variation of 1.
        JsonElement cells = (await Workspace.Run("targets --cv 1 --cost-ratio 4,19 --lead-time 1,4 --json".Split(' '))).Json;
        Assert.All(cells.EnumerateArray().Zip([0.76, 0.71, 0.94, 0.91]), pair => Assert.Equal(pair.Second, pair.First.GetProperty("target").GetDouble(), 0.011));
    }

    [Fact]
    public async Task Scenarios_compare_policies()
    {
        JsonElement retention = (await Workspace.Run("scenario retention --policy myopic --json".Split(' '))).Json;
        Assert.Equal([11.096, 42.382], retention.EnumerateArray().Select(row => Math.Round(row.GetProperty("cost").GetDouble(), 3)));
        JsonElement steps = (await Workspace.Run("scenario step-2 --policy balancing-beta=2 --runs 300 --json".Split(' '))).Json;
        Assert.Equal(5.89, steps[0].GetProperty("ar").GetDouble(), 4 * steps[0].GetProperty("arError").GetDouble());
    }
}
