using System.Text.Json;
using static SkuGrid.Tests.PromotedShop;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

/// <summary>What a backtest promises and reports.</summary>
public sealed class ServiceTests : IDisposable
{
    private static readonly DateOnly Monday = new(2022, 1, 3);

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("fill_rate", "fillRate", 20, 0.9)]
    [InlineData("fill_rate", "fillRate", 20, 0.95)]
    [InlineData("fill_rate", "fillRate", 20, 0.99)]
    [InlineData("non_stockout", "nonStockout", 20, 0.99)]
    [InlineData("non_stockout", "nonStockout", 0.7, 0.9)]
    public async Task A_target_is_kept_where_errors_have_a_longer_tail_than_the_forecast(
        string goal,
        string achieved,
        double mean,
        double target
    )
    {
        // One week in forty sells three times as much, which the fit shrugs off.
        var shop = new PromotedShop(Monday, daysInPeriod: 7, periods: 130, skus: 200);
        string folder = work.Folder(
            shop.Items(goal, target),
            shop.Sales((sku, week) => mean * (Draw(sku, week) < 0.025 ? 3 : 1))
        );

        JsonElement results = await Run(
                "backtest",
                folder,
                "--from",
                $"{shop[60]:yyyy-MM-dd}",
                "--warmup",
                "3",
                "--policy",
                "fp3",
                "--json"
            )
            .Json();

        Assert.InRange(results[0].Number(achieved), target - 0.005, target + 0.01);
    }

    [Fact]
    public async Task The_forecasts_errors_are_those_that_Poisson_sales_must_have()
    {
        var shop = new PromotedShop(Monday, daysInPeriod: 1, periods: 300, skus: 20);
        string[] backtest =
        [
            "backtest",
            work.Folder(shop.Items(), shop.Sales((_, _) => 400)),
            "--from",
            $"{shop[200]:yyyy-MM-dd}",
            "--policy",
            "fp3",
        ];

        JsonElement forecast = (await Run([.. backtest, "--json"]).Json())[0].GetProperty("forecast");

        // A normal error has a mean size of sd · √(2/π), and the difference of two √2 times that.
        double least = Math.Sqrt(400 * 2 / Math.PI) / 400;
        Assert.InRange(forecast.Number("error") / least, 0.96, 1.06);
        Assert.InRange(forecast.Number("naiveError") / least / Math.Sqrt(2), 0.95, 1.05);
        Assert.InRange(forecast.Number("bias"), -0.004, 0.004);
        Assert.InRange(forecast.Number("bandHeld"), 0.78, 0.85);
        Assert.Contains("Seasonal naive forecast: error 5.", await Run(backtest).Output());
    }

    [Fact]
    public async Task The_textbook_rule_at_its_best_z_is_no_dearer_than_at_the_usual_one()
    {
        var shop = new PromotedShop(Monday, daysInPeriod: 7, periods: 100);
        var sales = shop.Sales((sku, week) => 60 * Draw(sku, week));
        async Task<JsonElement> Rules(double lostSaleCost) =>
            await Run(
                    "backtest",
                    work.Folder(shop.Items(value: lostSaleCost), sales),
                    "--from",
                    $"{shop[20]:yyyy-MM-dd}",
                    "--warmup",
                    "3",
                    "--policy",
                    "safety-stock",
                    "--policy",
                    "best-safety-stock",
                    "--json"
                )
                .Json();

        JsonElement cheap = await Rules(lostSaleCost: 1);
        JsonElement dear = await Rules(lostSaleCost: 100);

        Assert.InRange(cheap[1].Number("z"), -2, 0);
        Assert.InRange(dear[1].Number("z"), 1.5, 6);
        Assert.All([cheap, dear], rules =>
            Assert.InRange(rules[1].Number("cost") / rules[0].Number("cost"), 0.8, 1.005)
        );
    }
}
