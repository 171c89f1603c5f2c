using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;
using SkuGrid.Planning;

namespace SkuGrid.Tests.Planning;

/// <summary>The fit, seen through the forecasts and orders of a replay.</summary>
public class FitTests
{
    private static readonly DateOnly Start = new(2021, 1, 4);

    // A fleet made only of items stocked a unit at a time is outside this promise: its sales do not show how much more was wanted.
    [Theory]
    [InlineData(0.3, 100)]
    [InlineData(2, 2)]
    [InlineData(60, 60)]
    public void Two_years_of_its_own_censored_sales_leave_the_fit_near_the_truth(double slowest, double fastest)
    {
        var random = new Random(1);
        Demand[] truth = [.. Enumerable.Range(0, 300).Select(sku => slowest * Math.Pow(fastest / slowest, sku / 299.0)).Select(mean => Demand.NegativeBinomial(mean, Math.Sqrt(2 * mean)))];
        BacktestResult result = Replay(Fleet(300, 112, (sku, _) => truth[sku].Sample(random), days: 7, penalty: 4), from: 8, ownShelf: true, days: 7);
        Assert.True(result.FillRate < 0.97);
        Assert.InRange(result.Orders.TakeLast(300).Zip(truth, (order, demand) => order.Forecast / demand.Mean).Average(), 0.95, 1.05);
    }

    [Fact]
    public void Censoring_gives_the_conditional_moments()
    {
        double[] tail = [.. Enumerable.Range(5, 300).Select(k => NegativeBinomial.PMF(3, 0.5, k))];
        double mean = tail.Select((chance, i) => chance * (5 + i)).Sum() / tail.Sum(), variance = tail.Select((chance, i) => chance * Math.Pow(5 + i - mean, 2)).Sum() / tail.Sum();
        (double ourMean, double ourVariance) = Censoring.AtLeast(5, 3, 6, divisible: false);
        Assert.Equal(mean, ourMean, 1e-9);
        Assert.Equal(variance, ourVariance, 1e-9);
    }

    [Fact]
    public void Changing_future_sales_changes_no_earlier_order()
    {
        BacktestResult Run(double later)
        {
            var random = new Random(2);
            return Replay(Fleet(30, 130, (_, t) => Poisson.Sample(random, 5 + 4 * Math.Sin(t / 8.3)) * (t >= 110 ? later : 1), days: 7), from: 100, days: 7);
        }

        (BacktestResult same, BacktestResult changed, DateOnly first) = (Run(1), Run(3), Start.AddDays(7 * 110));
        Assert.Equal(same.Orders.Where(order => order.Date <= first), changed.Orders.Where(order => order.Date <= first));
        Assert.NotEqual(same.Orders.Where(order => order.Date == first.AddDays(7)), changed.Orders.Where(order => order.Date == first.AddDays(7)));
    }

    [Theory]
    [InlineData("no history", 0, 0)]
    [InlineData("all zeros", 0, 0)]
    [InlineData("a single sale", 0, 1)]
    [InlineData("constant", 300, 315)]
    [InlineData("constant, with a spike", 300, 330)]
    [InlineData("launched late", 290, 390)]
    [InlineData("dead", 0, 6)]
    public void Odd_histories_give_sane_orders(string history, double least, double most)
    {
        double? Sales(int t) => history switch
        {
            "no history" => null,
            "all zeros" => 0,
            "a single sale" => t == 60 ? 1 : 0,
            "constant" => 100,
            "constant, with a spike" => t == 117 ? 3000 : 100,
            "launched late" => t < 112 ? 0 : 100,
            _ => t < 90 ? 100 : 0,
        };
        Input input = Fleet(1, 121, (_, t) => Sales(t));
        Order order = Replay(input, from: 120).Orders[0];

        // What it would stock for the three days that an order must see through.
        Assert.InRange(order.Quantity + order.LeadTimeDemand, least, most);
    }

    [Fact]
    public void A_lasting_step_is_followed() => Assert.InRange(Replay(Fleet(1, 121, (_, t) => t < 113 ? 1000 : 5000), from: 120).Orders[0].Forecast, 4500, 5800);

    [Fact]
    public void Steady_growth_is_followed() =>
        Assert.InRange(Replay(Fleet(1, 46, (_, t) => Math.Round(1000 * Math.Pow(1.03, t)), days: 7), from: 45, days: 7).Orders[0].Forecast / (1000 * Math.Pow(1.03, 47)), 0.9, 1.05);

    [Fact]
    public void A_season_that_starts_a_week_early_does_not_inflate_the_level() =>
        Assert.All(Replay(Fleet(1, 190, (_, t) => t % 52 is >= 20 and < 34 ? 2000 : 0, days: 7, first: new(2024, 1, 1)), from: 170, days: 7, first: new(2024, 1, 1)).Orders, order => Assert.InRange(order.Forecast, 0, 3200));

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.4)]
    [InlineData(250.5)]
    public void Goods_sold_by_weight_fit_at_any_scale(double daily)
    {
        Input input = Fleet(1, 61, (_, _) => daily);
        input.Items[0] = input.Items[0] with { Edit = item => item with { HoldingCost = 1, GoalValue = 9, Divisible = true } };
        Assert.InRange(Replay(input, from: 60).Orders[0].Quantity / daily, 1, 1.3);
    }

    [Fact]
    public void A_forecast_for_one_day_replaces_only_that_day_of_its_week()
    {
        Input input = Fleet(1, 21, (_, _) => 700, days: 7);
        input.Forecasts[input.Items[0].Id] = [new(Start.AddDays(7 * 22 + 5), 300, null)];
        Assert.Equal(900, Replay(input, from: 20, days: 7).Orders[0].Forecast, 1.0);
    }

    [Fact]
    public void A_new_item_borrows_its_groups_level_and_weekdays()
    {
        var random = new Random(3);
        Input input = Fleet(20, 64, (sku, t) => sku == 0 ? null : Poisson.Sample(random, sku % 2 == 1 ? 2 : t % 7 == 5 ? 60 : 20), group: sku => sku % 2 == 0 ? "shop/busy" : "shop/slow");
        Order[] orders = [.. Replay(input, from: 57).Orders.Where(order => order.Sku == "000")];
        Assert.All(orders, order => Assert.InRange(order.Forecast / (order.Due.DayOfWeek == DayOfWeek.Saturday ? 60 : 20), 0.85, 1.15));
    }

    [Fact]
    public void A_yearly_peak_is_foreseen_across_week_53_and_a_leap_year()
    {
        // From 2017 to 2021; 2020 is a leap year with 53 weeks.
        (var random, var first) = (new Random(4), new DateOnly(2017, 1, 2));
        double Mean(DateOnly monday) => System.Globalization.ISOWeek.GetWeekOfYear(monday) == 6 ? 30 : 10;
        Input input = Fleet(40, 220, (_, t) => Poisson.Sample(random, Mean(first.AddDays(7 * t))), days: 7, first: first);
        Assert.All(
            Replay(input, from: 203, days: 7, first: first).Orders.GroupBy(order => order.Due),
            week => Assert.InRange(week.Average(order => order.Forecast) / Mean(week.Key), 0.9, 1.1));
    }

    [Fact]
    public void Shut_days_are_not_zero_demand_and_a_regular_one_is_foreseen()
    {
        var random = new Random(5);
        Input input = Fleet(10, 77, (_, t) => t % 7 == 6 || t is >= 62 and < 70 ? 0 : Poisson.Sample(random, 20));
        Assert.All(Replay(input, from: 70).Orders.GroupBy(order => order.Due), day => Assert.Equal(day.Key.DayOfWeek == DayOfWeek.Sunday ? 0 : 20, day.Average(order => order.Forecast), 2.0));
    }

    [Fact]
    public void A_shop_that_reopens_after_a_month_is_stocked_at_once() =>
        Assert.All(Replay(Fleet(10, 92, (_, t) => t is >= 60 and < 90 ? 0 : 20), from: 91).Orders, order => Assert.Equal(20, order.Forecast, 0.5));

    [Fact]
    public void The_retailers_forecast_rules_its_periods_and_a_promotion_leaves_the_level_alone()
    {
        Input input = Fleet(1, 90, (_, t) => t is >= 70 and < 80 ? 200 : 20);
        input.Forecasts[input.Items[0].Id] = [.. Enumerable.Range(70, 10).Select(t => new DatedForecast(Start.AddDays(t), 190, 5))];
        Assert.All(Replay(input, from: 60).Orders, order => Assert.Equal(order.Due.DayNumber - Start.DayNumber is >= 70 and < 80 ? 190 : 20, order.Forecast, 0.5));
    }

    [Fact]
    public void The_state_does_not_grow_with_age()
    {
        var random = new Random(6);
        int Size(int days) => SkuGrid.Storage.StoredJson.Pack(Replay(Fleet(1, days, (_, _) => Poisson.Sample(random, 3)), from: 10, ownShelf: true).States[0]).Length;
        Assert.InRange(Size(2000), 0, Size(100) + 700);
    }

    private static Input Fleet(int skus, int periods, Func<int, int, double?> sales, int days = 1, double penalty = 9, Func<int, string> group = null, DateOnly? first = null)
    {
        var input = new Input();
        DateOnly[] dates = [.. Enumerable.Range(0, periods).Select(t => (first ?? Start).AddDays(days * t))];
        input.SalesDates.UnionWith(dates);
        foreach (int sku in Enumerable.Range(0, skus))
        {
            var id = new SkuId($"{sku:000}", "");
            input.Items.Add(new(id, default, (RequiredSettings)7, item => item with { LeadTime = 2, HoldingCost = 1, GoalValue = penalty, Group = group?.Invoke(sku) ?? "" }));
            input.Sales[id] = [.. dates.Select((date, t) => (date, sold: sales(sku, t))).Where(day => day.sold is not null).Select(day => SalesEntry.OfSale(day.date, day.sold.Value))];
        }

        return input;
    }

    private static BacktestResult Replay(Input input, int from, bool ownShelf = false, int days = 1, DateOnly? first = null) =>
        new Backtest(new(input, null), (first ?? Start).AddDays(days * from), 0, ownShelf).Run(null, keepOrders: true, () => { }, Workspace.Cancellation);
}
