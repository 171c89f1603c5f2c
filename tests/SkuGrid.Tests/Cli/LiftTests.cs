using System.Globalization;
using System.Text.Json;
using static System.FormattableString;
using static SkuGrid.Tests.PromotedShop;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cli;

/// <summary>Sales with a known lift go in, and the forecast must give that lift back.</summary>
public sealed class LiftTests : IDisposable
{
    private const int Weeks = 80;

    private static readonly DateOnly Monday = new(2023, 1, 2);
    private static readonly PromotedShop Weekly = new(Monday, daysInPeriod: 7, Weeks);

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(1, 40, 3.0)]
    [InlineData(7, 40, 3.0)]
    [InlineData(7, 1, 3.0)]
    [InlineData(7, 40, 1.0)]
    public async Task A_promotion_is_forecast_at_its_lift_and_the_level_is_free_of_it(
        int days,
        double level,
        double lift
    )
    {
        int periods = days == 1 ? 200 : Weeks;
        var shop = new PromotedShop(Monday, days, periods, skus: 30);
        bool IsPromoted(int sku, int period) => period >= periods ? period == periods + 3 : Draw(sku, period) < 0.15;

        double[] means = await MeanForecast(
            shop.Sales((sku, period) => level * (IsPromoted(sku, period) ? lift : 1)),
            shop.Promotions((sku, period) => IsPromoted(sku, period) ? ",1" : null)
        );

        Assert.InRange(means[2] / level, 0.92, 1.08);
        Assert.InRange(means[3] / means[2] / lift, 0.9, 1.1);
    }

    [Fact]
    public async Task Prices_alone_give_the_elasticity()
    {
        static double Price(int sku, int week) =>
            week >= Weeks ? (week == Weeks + 2 ? 1.4 : 2)
            : Draw(sku, week) < 0.2 ? 1.6
            : 2;

        double[] means = await MeanForecast(
            Weekly.Sales((sku, week) => 50 * Math.Pow(Price(sku, week) / 2, -3)),
            Weekly.Promotions((sku, week) => Invariant($"{Price(sku, week)},0"))
        );

        Assert.InRange(means[1], 46, 54);
        Assert.InRange(means[2] / means[1] / Math.Pow(0.7, -3), 0.9, 1.1);
    }

    [Fact]
    public async Task A_first_promotion_takes_the_lift_of_its_kind_in_its_group()
    {
        // The even SKUs answer twice as strongly. P0 and P1 are first promoted in the weeks to come.
        static string Kind(int sku, int week) =>
            (week - Weeks, Draw(sku, week)) switch
            {
                (1, _) => "feature",
                (5, _) => "shelf",
                (< 0, < 0.1) when sku > 1 => "feature",
                (< 0, < 0.2) when sku > 1 => "shelf",
                _ => null,
            };
        static double Lift(int sku, string kind) => kind is null ? 1 : (kind == "feature" ? 3 : 1.2) * (2 - sku % 2);

        Outcome forecast = await Forecast(
            Weekly.Items(group: sku => sku % 2 == 0 ? "drinks" : "soap"),
            Weekly.Sales((sku, week) => 60 * Lift(sku, Kind(sku, week))),
            Weekly.Promotions((sku, week) => Kind(sku, week) is { } kind ? $",{kind}" : null)
        );

        foreach (int sku in new[] { 0, 1 })
        {
            double[] means = Column(forecast, "mean", $"P{sku}");
            Assert.InRange(means[1] / means[0] / Lift(sku, "feature"), 0.85, 1.15);
            Assert.InRange(means[5] / means[0] / Lift(sku, "shelf"), 0.85, 1.15);
        }
    }

    [Fact]
    public async Task The_dip_after_a_promotion_and_what_a_cut_takes_from_its_group_are_learned()
    {
        static bool IsCut(int sku, int week) => week >= Weeks ? (sku, week) == (0, Weeks + 3) : Draw(sku, week) < 0.15;
        static double Lift(int sku, int week)
        {
            double own =
                IsCut(sku, week) ? 2
                : IsCut(sku, week - 1) ? 0.7
                : 1;
            return IsCut(sku ^ 1, week) ? 0.6 * own : own;
        }

        Outcome forecast = await Forecast(
            Weekly.Items(group: sku => $"pair{sku / 2}"),
            Weekly.Sales((sku, week) => 200 * Lift(sku, week)),
            Weekly.Promotions((sku, week) => IsCut(sku, week) ? "1.5,1" : "2,0")
        );

        double[] promoted = Column(forecast, "mean", "P0");
        double[] rival = Column(forecast, "mean", "P1");
        Assert.InRange(promoted[4] / promoted[2], 0.62, 0.82);
        Assert.InRange(rival[3] / rival[2], 0.52, 0.68);
    }

    [Fact]
    public async Task Promoted_periods_get_a_wider_band_where_their_lift_varies()
    {
        static bool IsPromoted(int sku, int week) => week >= Weeks ? week == Weeks + 1 : Draw(sku, week) < 0.2;

        Outcome forecast = await Forecast(
            Weekly.Sales((sku, week) => IsPromoted(sku, week) ? 200 + 800 * Draw(sku + 99, week) : 200),
            Weekly.Promotions((sku, week) => IsPromoted(sku, week) ? ",1" : null)
        );

        // The promoted sales are uniform from 200 to 1,000, and the others Poisson.
        Assert.InRange(Column(forecast, "p90", "P0")[0] - Column(forecast, "p10", "P0")[0], 25, 70);
        Assert.InRange(Column(forecast, "p90", "P0")[1] - Column(forecast, "p10", "P0")[1], 420, 800);
    }

    [Fact]
    public async Task Promotions_that_sold_out_are_not_taken_for_weak_ones()
    {
        static bool IsPromoted(int sku, int week) => week >= Weeks ? week == Weeks + 1 : Draw(sku, week) < 0.2;
        static bool SellsOut(int sku, int week) => IsPromoted(sku, week) && week % 2 == 0;
        var flags = Weekly.Promotions((sku, week) => week < Weeks && SellsOut(sku, week) ? "false" : null);

        double[] means = await MeanForecast(
            Weekly.Sales(
                (sku, week) =>
                    SellsOut(sku, week) ? 60
                    : IsPromoted(sku, week) ? 160
                    : 40
            ),
            Weekly.Promotions((sku, week) => IsPromoted(sku, week) ? ",1" : null),
            ("in_stock.csv", flags.Item2.Replace("price,promotion", "in_stock"))
        );

        Assert.InRange(means[1], 140, 175);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Easter_moves_with_its_run_up_and_the_day_that_the_shop_shuts(bool byCountry)
    {
        DateOnly[] fridays = [new(2023, 4, 7), new(2024, 3, 29), new(2025, 4, 18)];
        var shop = new PromotedShop(
            Monday,
            daysInPeriod: 1,
            periods: new DateOnly(2025, 4, 12).DayNumber - Monday.DayNumber
        );
        double Lift(int day) =>
            fridays.Contains(shop[day]) ? 0
            : fridays.Contains(shop[day + 1]) ? 2
            : 1;
        var sales = shop.Sales((_, day) => 30 * Lift(day));
        var events = (
            "events.csv",
            "date,name\n" + string.Concat(fridays.Select(day => $"{day:yyyy-MM-dd},Good Friday\n"))
        );
        string[] input = byCountry
            ? [work.Folder(shop.Items(), sales), "--country", "de"]
            : [work.Folder(shop.Items(), sales, events)];

        double[] means = MeansOverSkus(await Run(["forecast", .. input, "--periods", "9"]));
        Assert.All([.. means[..5], .. means[7..]], mean => Assert.InRange(mean, 27, 33));
        Assert.InRange(means[5], 54, 64);
        Assert.Equal(0, means[6]);

        string notes = (await Run(["plan", .. input, "--store", work.Store, "--date", "2025-04-16"])).Text(
            "notes",
            "P0"
        );
        Assert.Matches(@"The run-up to 'Good Friday' multiplies demand by (1\.9|2\.0)\d? on 2025-04-17\.", notes);
        Assert.Contains("The event 'Good Friday' should find the location shut on 2025-04-18.", notes);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_holiday_that_fell_on_an_open_Sunday_is_no_multiple_of_next_years_Monday(bool isNamed)
    {
        // 22 December 2024 was a Sunday, on which this shop otherwise sells next to nothing.
        var shop = new PromotedShop(new(2024, 1, 1), daysInPeriod: 1, periods: 719, skus: 2);
        bool IsOpen(DateOnly date) => date.DayOfWeek != DayOfWeek.Sunday || date == new DateOnly(2024, 12, 22);
        var sales = shop.Sales((_, day) => IsOpen(shop[day]) ? 500 : 0);
        var events = ("events.csv", "date,name\n2024-12-25,Christmas\n2025-12-25,Christmas\n");

        double[] means = isNamed ? await MeanForecast(sales, events) : await MeanForecast(sales);

        Assert.Equal(new(2025, 12, 22), shop[719 + 2]);
        Assert.InRange(means[2], 450, 550);
    }

    [Fact]
    public async Task Pay_days_are_learned_in_months_of_any_length()
    {
        var shop = new PromotedShop(Monday, daysInPeriod: 1, periods: 785);

        double[] means = await MeanForecast(shop.Sales((_, day) => shop[day + 1].Day == 1 ? 60 : 40));

        Assert.Equal(new(2025, 2, 28), shop[785 + 3]);
        Assert.InRange(means[3] / means[0], 1.35, 1.6);
    }

    [Fact]
    public async Task Recurring_spikes_widen_the_forecast_and_do_not_drag_the_level()
    {
        // Two weeks in ten sell four times as much, and the last two did.
        static bool IsSpike(int week) => week % 10 >= 8;
        Outcome forecast = await Forecast(Weekly.Sales((_, week) => IsSpike(week) ? 160 : 40));

        const double MeanOfAllWeeks = 64;
        Assert.InRange(MeansOverSkus(forecast)[5] / MeanOfAllWeeks, 0.85, 1.25);
        Assert.InRange(Column(forecast, "p90", "P0")[5], 110, 190);
    }

    [Fact]
    public async Task Last_years_spikes_are_no_season_where_the_year_before_had_others()
    {
        const int Periods = 104;
        var shop = new PromotedShop(Monday, daysInPeriod: 7, Periods);
        int[] spikes = [9, 20, 31, 44, 52 + 3, 52 + 15, 52 + 26, 52 + 38];

        double[] means = await MeanForecast(shop.Sales((_, week) => spikes.Contains(week) ? 600 : 40));

        Assert.InRange(means[3] / means[6], 0.8, 1.3);
    }

    [Fact]
    public async Task Later_sales_and_their_prices_change_no_earlier_order_and_plans_cut_the_cost()
    {
        const int Change = 70;
        static bool IsPromoted(int sku, int week) => Draw(sku, week) < 0.15;
        var promotions = Weekly.Promotions((sku, week) => IsPromoted(sku, week) ? "1.5,feature" : null);
        async Task<(JsonElement Result, string[] Orders)> Replay(double later, params (string, string)[] announced)
        {
            (string name, string text) = Weekly.Sales(
                (sku, week) => (IsPromoted(sku, week) ? 120 : 30) * (week >= Change ? later : 1)
            );
            string PriceOf(string row) =>
                string.CompareOrdinal(row, $"{Weekly[Change]:yyyy-MM-dd}") >= 0 ? Invariant($"{2 * later}") : "2";
            string[] rows = text.TrimEnd().Split('\n');
            string priced = string.Join(
                '\n',
                [rows[0] + ",price", .. rows.Skip(1).Select(row => $"{row},{PriceOf(row)}")]
            );
            string folder = work.Folder([Weekly.Items(), (name, priced), .. announced]);
            string path = work.PathOf("orders.csv");
            JsonElement results = await Run(
                    "backtest",
                    folder,
                    "--from",
                    $"{Weekly[40]:yyyy-MM-dd}",
                    "--warmup",
                    "3",
                    "--policy",
                    "fp3",
                    "--json",
                    "--orders-out",
                    path
                )
                .Json();
            return (results[0], File.ReadAllLines(path));
        }

        var same = await Replay(later: 1, promotions);
        var changed = await Replay(later: 3, promotions);
        var blind = await Replay(later: 1);

        const int RowsThroughChange = 1 + 12 * (Change - 40 + 1);
        Assert.Equal(same.Orders[..RowsThroughChange], changed.Orders[..RowsThroughChange]);
        Assert.NotEqual(same.Orders[RowsThroughChange..], changed.Orders[RowsThroughChange..]);
        Assert.InRange(same.Result.Number("cost") / blind.Result.Number("cost"), 0, 0.25);
    }

    [Fact]
    public async Task A_peak_is_stocked_less_fully_where_what_is_left_would_linger()
    {
        async Task<double> TargetIfFollowedBy(double mean)
        {
            double[] forecast = [20, 20, 200, .. Enumerable.Repeat(mean, 20)];
            string rows = string.Concat(
                forecast.Select(
                    (each, ahead) => Invariant($"{Weekly[Weeks + ahead]:yyyy-MM-dd},P0,{each},{0.4 * each}\n")
                )
            );
            string folder = work.Folder(
                Weekly.Items(),
                Weekly.Sales((_, _) => 20),
                ("forecasts.csv", "date,sku,mean,sd\n" + rows)
            );
            return (await work.Plan(folder, "--store", work.PathOf($"{mean}.db"))).Number("target", "P0");
        }

        // The last unit is left with about 100 others. At 20 a week it waits some five weeks, so 9 : 1 becomes 9 : 5.
        Assert.InRange(await TargetIfFollowedBy(200), 0.85, 0.9);
        Assert.Equal(await TargetIfFollowedBy(200), await TargetIfFollowedBy(400));
        Assert.InRange(await TargetIfFollowedBy(20), 0.58, 0.72);
    }

    private static double[] Column(Outcome forecast, string column, string sku) =>
        [
            .. forecast
                .Rows.Where(row => row["sku"] == sku)
                .Select(row => double.Parse(row[column], CultureInfo.InvariantCulture)),
        ];

    private static double[] MeansOverSkus(Outcome forecast) =>
        [
            .. forecast
                .Rows.GroupBy(row => row["date"], row => double.Parse(row["mean"], CultureInfo.InvariantCulture))
                .Select(means => means.Average()),
        ];

    private Task<Outcome> Forecast(params (string, string)[] files) =>
        Run("forecast", work.Folder(files), "--periods", "8");

    private async Task<double[]> MeanForecast(params (string, string)[] files) => MeansOverSkus(await Forecast(files));
}
