using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Fresh;

/// <summary><c>solve</c> with a shelf life. The figures are of the test-bed of Temizöz et al.</summary>
public sealed class FreshSolveTests
{
    private const string Costs = "solve --json --mean 4 --holding-cost 0 --lost-sale-cost 100 --waste-cost 100";
    private const string Mixed = $"{Costs} --demand adan --sd 3 --lead-time 1 --shelf-life 3 --fifo-share 0.5";

    [Fact]
    public async Task The_policy_of_the_ticks_comes_first_and_beats_the_simple_rules()
    {
        JsonElement results = await RunLine(Mixed).Json();

        Assert.Equal(
            ["fresh", "bsp-low-ew", "base-stock"],
            results.EnumerateArray().Select(each => each.Text("policy"))
        );
        Assert.InRange(results[0].Number("cost"), 98.23, 98.6);
        Assert.Equal(98.765, results[1].Number("cost"), 0.1);
        Assert.Equal(104.768, results[2].Number("cost"), 0.001);
    }

    [Fact]
    public async Task The_optimum_is_the_published_one_and_is_made_of_its_waste_and_lost_sales()
    {
        JsonElement optimal = (await RunLine($"{Mixed} --policy optimal").Json())[0];

        Assert.Equal(98.23, optimal.Number("cost"), 0.001);
        Assert.Equal(98.23, 100 * (optimal.Number("waste") + 4 * (1 - optimal.Number("fillRate"))), 0.001);
    }

    [Theory]
    [InlineData(
        "--mean 0.5 --lead-time 0 --shelf-life 5 --fifo-share 1 --lost-sale-cost 15 --pack-size 6 --order-cost 6"
    )]
    [InlineData("--mean 1 --lead-time 1 --shelf-life 4 --fifo-share 0 --lost-sale-cost 2 --pack-size 6")]
    [InlineData("--mean 8 --lead-time 1 --shelf-life 3 --fifo-share 0.5 --lost-sale-cost 2 --order-cost 6")]
    public async Task An_order_that_is_large_for_its_sales_is_not_put_off_for_ever(string item)
    {
        const string Command =
            "solve --json --demand poisson --holding-cost 0.02 --waste-cost 1 --policy fresh --policy optimal";
        double[] costs = [.. (await RunLine($"{Command} {item}").Json()).Numbers("cost")];

        Assert.InRange(costs[0] / costs[1], 0.9999, 1.03);
    }

    [Fact]
    public async Task With_a_life_of_one_period_the_optimum_does_not_depend_on_the_lead_time()
    {
        Task<JsonElement> With(int leadTime) =>
            RunLine($"{Costs} --demand poisson --shelf-life 1 --lead-time {leadTime} --policy optimal").Json();
        Assert.Equal((await With(0))[0].Number("cost"), (await With(4))[0].Number("cost"), 1e-3);
    }

    [Fact]
    public async Task A_simulation_agrees_with_the_closed_form_for_a_life_of_one_period()
    {
        // Exponential demand of mean 4 leaves 4/e of an order of 4, and loses as much.
        JsonElement result = (
            await RunLine(
                    $"{Costs} --demand gamma --sd 4 --lead-time 0 --shelf-life 1 --fifo-share 1 --policy base-stock --target 4"
                )
                .Json()
        )[0];

        Assert.Equal(4 / Math.E, result.Number("waste"), 0.01);
        Assert.Equal(800 / Math.E, result.Number("cost"), 2 * result.Number("costHalfWidth"));
    }

    [Fact]
    public async Task A_fill_rate_is_met_and_a_state_gets_its_order()
    {
        const string Item =
            "solve --json --demand poisson --mean 4 --holding-cost 0 --fill-rate 0.95 --lead-time 1 --shelf-life 2 --policy fresh";
        JsonElement old = (await RunLine($"{Item} --state 12,0").Json())[0];
        JsonElement young = (await RunLine($"{Item} --state 0,12").Json())[0];

        Assert.InRange(old.Number("fillRate"), 0.95, 0.98);
        Assert.Equal((6, 0), (old.Number("order"), young.Number("order")));
    }

    [Theory]
    [InlineData(365)]
    [InlineData(60)]
    public async Task A_long_life_gives_the_answers_of_none(int life)
    {
        const string Item = "solve --json --demand poisson --mean 5 --holding-cost 1 --lost-sale-cost 9 --lead-time 2";
        JsonElement with = await RunLine($"{Item} --shelf-life {life}").Json();

        Assert.Equal((await RunLine(Item).Json()).Numbers("cost"), with.Numbers("cost"));
        Assert.Equal(0, with[0].Number("waste"));
    }

    [Theory]
    [InlineData("--lead-time 1", "--holding-cost")]
    [InlineData("--lead-time 1 --shelf-life 3 --fifo-share 2", "--fifo-share")]
    [InlineData("--lead-time 1 --shelf-life 3 --policy pil", "--policy")]
    [InlineData("--lead-time 4 --shelf-life 12 --policy optimal", "--policy")]
    [InlineData("--lead-time 1 --shelf-life 3 --state 1,2", "--state")]
    [InlineData("--lead-time 1 --shelf-life 3 --policy fresh --target 4", "--target")]
    [InlineData("--arrival-probabilities 0.5,0.5 --shelf-life 3", "--shelf-life")]
    public async Task What_cannot_be_solved_is_refused_by_its_option(string options, string atFault)
    {
        Outcome outcome = await RunLine($"{Costs} --demand poisson {options}");

        Assert.Equal(2, outcome.ExitCode);
        Assert.StartsWith($"error: {atFault}", outcome.Errors);
    }
}
