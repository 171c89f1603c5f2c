using static SkuGrid.Tests.Cli.SolveTests;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

public class SolveRefusalTests
{
    [Theory]
    [InlineData(Poisson + "--lead-time 12 --lost-sale-cost 9 --policy optimal", "states, and the limit is")]
    [InlineData(
        Poisson + "--lead-time 12 --lost-sale-cost 9 --policy pil --target 7 --exact",
        "states, and the limit is"
    )]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.9 --policy myopic", "myopic needs a lost-sale cost")]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy s4", "s4 needs a fill rate")]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy dual-balancing", "needs a backorder cost")]
    [InlineData(Poisson + "--lead-time 2 --backorder-cost 9 --policy fp3", "fp3 is for lost sales")]
    [InlineData(
        Poisson + "--lead-time 2 --backorder-cost 9 --policy optimal --order-cost 5",
        "known only without an order cost"
    )]
    [InlineData(Poisson + "--lead-time 1.5 --lost-sale-cost 9", "--review-period 2")]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --policy constant-order --target 5", "below mean demand")]
    [InlineData(Poisson + "--lead-time 2 --lost-sale-cost 9 --rate 2", "only compound-poisson")]
    [InlineData(
        "solve --demand gamma --mean 5 --sd 2 --holding-cost 1 --lead-time 2 " + "--lost-sale-cost 9 --policy optimal",
        "whole units"
    )]
    [InlineData(
        Lumpy + "--rate 1 --size geometric --size-mean 2 --lost-sale-cost 9 --policy fp3",
        "one policy is base-stock"
    )]
    [InlineData(Lumpy + "--rate 1 --size geometric --size-mean 0.5 --lost-sale-cost 9", "at least 1 unit")]
    [InlineData(Poisson + "--lead-time 2 --fill-rate 0.99 --max-stock 4 --policy fp3", "short of the target")]
    [InlineData(
        "solve --demand poisson --mean 20 --lead-time 3 --holding-cost 1 "
            + "--fill-rate 0.95 --order-cost 200 --policy optimal",
        "states, and the limit is"
    )]
    [InlineData("scenario nothing", "choose from flat")]
    [InlineData("scenario retention --arrival-rate 500", "too large")]
    public async Task What_makes_no_sense_is_refused_with_the_reason(string line, string reason)
    {
        Outcome outcome = await RunLine(line);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(reason, outcome.Errors);
    }

    [Theory]
    [InlineData("--demand poisson --mean 5 --sd 9", "--sd")]
    [InlineData("--demand poisson --mean NaN", "--mean")]
    [InlineData("--demand negative-binomial --mean 9 --sd 1", "--sd")]
    [InlineData("--demand poisson --mean 5 --state 1,2,3", "--state")]
    [InlineData("--demand poisson --mean 5 --policy fp3 --target 1.5", "--target")]
    [InlineData("--demand poisson --mean 5 --fill-rate 0.9", "exactly one")]
    public async Task Solve_refuses_what_makes_no_sense(string options, string named)
    {
        Outcome refused = await RunLine("solve --lead-time 2 --holding-cost 1 --lost-sale-cost 9 " + options);
        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Contains(named, refused.Errors);
    }
}
