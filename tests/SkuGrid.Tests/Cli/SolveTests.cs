using System.Text.Json;
using static SkuGrid.Tests.Workspace;
using PoissonDistribution = MathNet.Numerics.Distributions.Poisson;

namespace SkuGrid.Tests.Cli;

public class SolveTests
{
    internal const string Poisson = "solve --demand poisson --mean 5 --holding-cost 1 ";
    internal const string Lumpy = "solve --demand compound-poisson --holding-cost 1 --lead-time 7 ";

    [Theory]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy optimal", "cost", 6.0936, 0.0001)]
    [InlineData(Poisson + "--lead-time 3 --lost-sale-cost 9 --policy myopic --exact", "cost", 6.80, 0.005)]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy constant-order", "quantity", 4, 0)]
    [InlineData(
        Poisson + "--lead-time 2 --lost-sale-cost 9 --policy capped-base-stock --target 20 --cap 6 --state 1,2",
        "order",
        6,
        0
    )]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.95 --policy base-stock", "level", 19, 0)]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.95 --policy optimal", "cost", 3.85, 0.005)]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.95 --policy s2c", "level", 18, 0)]
    [InlineData(
        Poisson
            + "--lead-time 2 --fill-rate 0.9 --order-cost 50 --policy min-max "
            + "--target 30 --reorder-point 10 --state 4,6",
        "order",
        20,
        0
    )]
    [InlineData(Poisson + "--lead-time 2 --backorder-cost 9 --policy myopic --state=-3,5", "order", 18, 0)]
    [InlineData(Poisson + "--lead-time 2 --backorder-cost 9", "cost", 7.123, 0.002)]
    [InlineData(
        Poisson + "--lead-time 2 --backorder-cost 9 --policy myopic --pack-size 12 --state=-3,5",
        "order",
        24,
        0
    )]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --order-cost 1000 --policy fp3", "cost", 45, 1e-6)]
    [InlineData(
        "solve --demand normal --mean 10 --sd 3.16228 --holding-cost 1 "
            + "--lead-time 2 --fill-rate 0.95 --policy base-stock",
        "level",
        34,
        0
    )]
    [InlineData(
        "solve --demand shifted-exponential --mean 5 --sd 3 --holding-cost 1 "
            + "--lead-time 2 --lost-sale-cost 4 --policy constant-order",
        "cost",
        6,
        1e-9
    )]
    [InlineData(
        Lumpy + "--rate 10 --size shifted-poisson --size-mean 9 --rejection complete --lost-sale-cost 20",
        "level",
        737,
        0
    )]
    [InlineData(
        Lumpy + "--rate 0.5 --size logarithmic --size-mean 2.48534 --rejection partial --lost-sale-cost 10",
        "level",
        9,
        0
    )]
    [InlineData(
        Lumpy
            + "--rate 10 --size shifted-poisson --size-mean 9 --rejection complete "
            + "--lost-sale-cost 20 --lead-time-sd 5",
        "cost",
        162.66,
        3
    )]
    public async Task Each_model_gives_its_known_figure(string line, string field, double expected, double tolerance)
    {
        JsonElement result = await FirstResult(line);
        JsonElement holder = result.TryGetProperty(field, out _) ? result : result.GetProperty("parameters");
        Assert.Equal(expected, holder.Number(field), tolerance);
    }

    [Fact]
    public async Task Solve_reports_the_order_for_a_state()
    {
        // With a fair coin for demand and 1 unit on hand, ordering nothing serves the next period 3 times in 4.
        const string Coin =
            "solve --demand table --probabilities 0.5,0.5 --lead-time 1 --holding-cost 1 "
            + "--lost-sale-cost 9 --policy fp3 --state 1 ";
        JsonElement below = await FirstResult(Coin + "--target 0.74");
        JsonElement above = await FirstResult(Coin + "--target 0.76");
        Assert.Equal((0, 1), (below.Number("order"), above.Number("order")));
    }

    [Theory]
    [InlineData(10, 64, 9)]
    [InlineData(20, 64, 9)]
    [InlineData(0.5, 100, 49)]
    [InlineData(60, 40, 9)]
    [InlineData(40, 100, 49)]
    [InlineData(0.05, 0, 50)]
    public async Task With_backorders_and_an_order_cost_the_default_is_near_the_best_min_max(
        double mean,
        double orderCost,
        double penalty
    )
    {
        double optimal = CostOfBestMinMax(mean, orderCost, penalty);
        JsonElement result = await FirstResult(
            $"solve --demand poisson --mean {mean} --lead-time 0 --holding-cost 1 "
                + $"--backorder-cost {penalty} --order-cost {orderCost}"
        );
        double lowest = optimal - 2 * result.Number("costHalfWidth") - 1e-6;
        Assert.InRange(result.Number("cost"), lowest, 1.02 * optimal);
    }

    [Fact]
    public async Task With_backorders_and_a_review_period_the_myopic_level_is_the_cheapest_over_the_periods_covered()
    {
        // An order covers the third to the sixth period from now.
        static double Cost(int level) =>
            Enumerable.Range(3, 4).Average(periods => Newsvendor.Cost(5 * periods, level, penalty: 9, terms: 150));

        JsonElement result = await FirstResult(
            Poisson + "--lead-time 2 --review-period 4 --backorder-cost 9 --policy myopic"
        );
        Assert.Equal(Enumerable.Range(0, 60).Min(Cost), result.Number("cost"), 1e-6);
    }

    [Fact]
    public async Task A_policy_that_cannot_reach_the_target_says_so_and_an_approximation_that_falls_short_is_not_used()
    {
        Outcome constant = await RunLine(Poisson + "--lead-time 2 --fill-rate 0.99 --policy constant-order --json");
        Assert.True(constant.Json[0].Flag("missesTarget"));
        Assert.Contains("falls short", constant.Errors);

        JsonElement large = await FirstResult(
            "solve --demand poisson --mean 200 --lead-time 2 --holding-cost 1 "
                + "--fill-rate 0.95 --order-cost 2000 --policy min-max"
        );
        Assert.InRange(large.Number("fillRate"), 0.949, 0.96);
    }

    [Fact]
    public async Task Fp3_on_very_lumpy_demand_is_cheaper_than_losing_every_sale()
    {
        JsonElement result = await FirstResult(
            "solve --demand hyperexponential --mean 1 --sd 10 --lead-time 8 --holding-cost 1 "
                + "--lost-sale-cost 1 --policy fp3"
        );
        Assert.InRange(result.Number("cost"), 0, 1);
    }

    [Fact]
    public async Task A_large_case_falls_back_on_the_mean_value_level_and_still_meets_its_fill_rate()
    {
        JsonElement both = await Results(
            "solve --demand poisson --mean 200 --holding-cost 1 --lead-time 4 --fill-rate 0.95 "
                + "--policy base-stock --policy s4"
        );
        JsonElement baseStock = both[0];
        JsonElement meanValue = both[1];
        Assert.Equal(meanValue.GetProperty("parameters").ToString(), baseStock.GetProperty("parameters").ToString());
        Assert.InRange(baseStock.Number("fillRate"), 0.95, 0.96);
    }

    [Theory]
    [InlineData(1, 19, 1)]
    [InlineData(12, 2, 2)]
    public async Task The_heuristic_target_is_the_service_of_the_cheaper_simple_policy(
        int leadTime,
        int penalty,
        int cheaper
    )
    {
        JsonElement all = await Results(
            "solve --demand shifted-exponential --mean 100 --sd 50 --holding-cost 1 "
                + $"--lead-time {leadTime} --lost-sale-cost {penalty} "
                + "--policy fp3-heuristic --policy base-stock --policy constant-order"
        );
        JsonElement heuristic = all[0];
        JsonElement simple = all[cheaper];
        Assert.Equal(simple.Number("nonStockout"), heuristic.GetProperty("parameters").Number("target"), 0.015);
        Assert.InRange(heuristic.Number("cost"), 0, 1.005 * simple.Number("cost"));
    }

    [Fact]
    public async Task Targets_are_those_of_the_published_table()
    {
        // De Kok and Meijer, Table 6, at a coefficient of variation of 1.
        double[] published = [0.76, 0.71, 0.94, 0.91];
        JsonElement cells = await Results("targets --cv 1 --cost-ratio 4,19 --lead-time 1,4");
        Assert.All(published.Zip(cells.Numbers("target")), pair => Assert.Equal(pair.First, pair.Second, 0.011));
    }

    [Fact]
    public async Task Scenarios_compare_policies()
    {
        JsonElement retention = await Results("scenario retention --policy myopic");
        Assert.Equal([11.096, 42.382], retention.Numbers("cost").Select(cost => Math.Round(cost, 3)));

        JsonElement steps = await FirstResult("scenario step-2 --policy balancing-beta=2 --runs 300");
        Assert.Equal(5.89, steps.Number("ar"), 4 * steps.Number("arError"));
    }

    private static Task<JsonElement> Results(string line) => RunLine(line + " --json").Json();

    private static async Task<JsonElement> FirstResult(string line) => (await Results(line))[0];

    /// <summary>Costs every (s,S) by renewal theory, for Poisson demand with backorders and no lead time.</summary>
    private static double CostOfBestMinMax(double mean, double orderCost, double penalty)
    {
        const int Levels = 100;
        const int Terms = 160;
        double[] chances = [.. Enumerable.Range(0, Terms).Select(units => PoissonDistribution.PMF(mean, units))];
        Dictionary<int, double> costAt = Enumerable
            .Range(-Levels, 2 * Levels)
            .ToDictionary(position => position, position => Newsvendor.Cost(mean, position, penalty, Terms));

        // visits[j] is how often a cycle finds the position j below S.
        double[] visits = new double[Levels];
        visits[0] = 1 / (1 - chances[0]);
        for (int j = 1; j < Levels; j++)
            visits[j] = Enumerable.Range(1, j).Sum(step => chances[step] * visits[j - step]) / (1 - chances[0]);

        double CostPerPeriod(int level, int gap)
        {
            double[] cycle = visits[..gap];
            double stockCost = cycle.Select((count, j) => count * costAt[level - j]).Sum();
            return (orderCost + stockCost) / cycle.Sum();
        }

        return Enumerable
            .Range(0, Levels)
            .Min(level => Enumerable.Range(1, Levels).Min(gap => CostPerPeriod(level, gap)));
    }
}
