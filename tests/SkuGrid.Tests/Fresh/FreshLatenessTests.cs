using System.Text.Json;
using SkuGrid.Inventory.Delays;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Fresh;

/// <summary>Fresh goods of a supplier that is sometimes late.</summary>
public sealed class FreshLatenessTests : IDisposable
{
    private const int DaysOfSales = 250;

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(0, 0)]
    [InlineData(2, 0.2 * 0.8 * 2 * 2)]
    [InlineData(9, 0.2 * 0.8 * 5 * 5)]
    public void A_delay_counts_only_up_to_the_bound(int bound, double variance)
    {
        var fifthLateByFive = new LeadTimes([0, 0.8, 0, 0, 0, 0, 0.2]);
        Assert.Equal(variance, fifthLateByFive.VarianceWithin(bound, of: 1), 1e-12);
    }

    [Fact]
    public async Task No_more_is_bought_against_a_delay_that_the_goods_would_not_outlast()
    {
        JsonElement results = await Backtest(life: 1, "fill_rate", "0.97", "--json").Json();

        Assert.Equal(results[1].Number("waste"), results[0].Number("waste"));
    }

    [Fact]
    public async Task Goods_that_outlast_a_delay_are_stocked_against_it_and_that_pays()
    {
        JsonElement results = await Backtest(life: 5, "lost_sale_cost", "9", "--json").Json();

        Assert.True(results[0].Number("fillRate") > results[1].Number("fillRate"));
        Assert.True(results[0].Number("cost") < results[1].Number("cost"));
    }

    [Fact]
    public async Task Under_a_service_target_a_backtest_says_what_the_higher_cost_buys()
    {
        string table = await Backtest(life: 5, "fill_rate", "0.97").Output();

        Assert.Matches(@"late deliveries costs [\d,.]+, or [\d.]+%, .* It serves 9\d\.\d% of demand, against", table);
    }

    /// <summary>Replays the planner that learns of the delays, and then the one that trusts the supplier.</summary>
    private Task<Outcome> Backtest(int life, string goal, string goalValue, params string[] args)
    {
        string items = $"""
            sku,supplier,lead_time,holding_cost,{goal},shelf_life,waste_cost
            BREAD,Baker,1,0.1,{goalValue},{life},5
            """;
        string sales = SteadyShop.Rows("{0},BREAD,{1}", until: DaysOfSales);
        string folder = work.Folder(("items.csv", items), SalesFile(sales));
        string[] lateness = ["--late-share", "20%", "--late-by", "3d"];
        string[] policies = ["--policy", "fresh", "--policy", "stated-lead-times"];
        return Run(["backtest", folder, "--from", "2025-04-01", "--warmup", "7", .. lateness, .. policies, .. args]);
    }
}
