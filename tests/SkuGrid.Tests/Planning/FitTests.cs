using System.Globalization;
using MathNet.Numerics.Distributions;
using SkuGrid.Inventory;
using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Storage;

namespace SkuGrid.Tests.Planning;

/// <summary>The fit, seen through the forecasts and orders of a replay.</summary>
public class FitTests
{
    private static readonly DateOnly Start = new(2021, 1, 4);
    private static readonly Timeline Days = new(Start, DaysPerPeriod: 1);
    private static readonly Timeline Weeks = new(Start, DaysPerPeriod: 7);

    [Theory]
    [InlineData(0.3, 100, 4)]
    [InlineData(2, 2, 4)]
    [InlineData(1, 1, 4)]
    [InlineData(0.2, 0.2, 19)]
    [LongRoundData(60, 60, 4)]
    public void Two_years_of_its_own_censored_sales_leave_the_fit_near_the_truth(
        double slowest,
        double fastest,
        double penalty
    )
    {
        const int Skus = 300;
        Demand DemandOf(int sku)
        {
            double mean = slowest * Math.Pow(fastest / slowest, sku / (Skus - 1.0));
            return Demand.NegativeBinomial(mean, Math.Sqrt(2 * mean));
        }

        var random = new Random(1);
        Demand[] truth = [.. Enumerable.Range(0, Skus).Select(DemandOf)];
        Input input = Fleet(Skus, Weeks, periods: 112, (sku, _) => truth[sku].Sample(random), penalty);
        BacktestResult result = Replay(input, Weeks[8], ownShelf: true);

        Assert.True(result.FillRate < 0.97);
        IEnumerable<Order> lastOrders = result.Orders.TakeLast(Skus);
        Assert.InRange(lastOrders.Zip(truth, (order, demand) => order.Forecast / demand.Mean).Average(), 0.95, 1.05);
    }

    [Fact]
    public void A_SKU_that_sells_on_Sundays_among_many_that_never_do_has_its_Sundays_forecast()
    {
        const int Skus = 200;
        const int DaysOfSales = 60 * 7;
        const int Sunday = 6;
        const double Mean = 2000;

        // Two SKUs sell on Sundays, so that the shop is never taken to be shut.
        var random = new Random(3);
        double Sales(int sku, int day) =>
            day % 7 == Sunday && sku > 1 ? 0 : Math.Round(Normal.Sample(random, Mean, 0.1 * Mean));
        Input input = Fleet(Skus, Days, DaysOfSales, (sku, day) => Sales(sku, day));

        Order[] week = [.. Replay(input, Days[DaysOfSales - 7]).Orders];
        Order[] ofSundaySeller = Array.FindAll(week, order => order.Sku == "000");
        Assert.Equal(7, ofSundaySeller.Length);
        Assert.All(ofSundaySeller, order => Assert.InRange(order.Forecast, 0.85 * Mean, 1.15 * Mean));
        Assert.All(ofSundaySeller, order => Assert.InRange(order.DemandRate.Value, 0.85 * Mean, 1.15 * Mean));
    }

    [Fact]
    public void Censoring_gives_the_conditional_moments()
    {
        const int Sold = 5;
        double[] tail = [.. Enumerable.Range(Sold, 300).Select(k => NegativeBinomial.PMF(3, 0.5, k))];
        double mean = tail.Select((chance, i) => chance * (Sold + i)).Sum() / tail.Sum();
        double variance = tail.Select((chance, i) => chance * Math.Pow(Sold + i - mean, 2)).Sum() / tail.Sum();

        (double ourMean, double ourVariance) = CensoredDemand.AtLeast(Sold, 3, 6, divisible: false);
        Assert.Equal(mean, ourMean, 1e-9);
        Assert.Equal(variance, ourVariance, 1e-9);
    }

    [Fact]
    public void Changing_future_sales_changes_no_earlier_order()
    {
        const int WeekOfChange = 110;
        static BacktestResult Run(double laterFactor)
        {
            var random = new Random(2);
            double Sales(int week) =>
                Poisson.Sample(random, 5 + 4 * Math.Sin(week / 8.3)) * (week >= WeekOfChange ? laterFactor : 1);
            return Replay(Fleet(30, Weeks, periods: 130, (_, week) => Sales(week)), Weeks[100]);
        }

        static bool IsEarlier(Order order) => order.Date <= Weeks[WeekOfChange];
        static bool IsNext(Order order) => order.Date == Weeks[WeekOfChange + 1];

        BacktestResult same = Run(1);
        BacktestResult changed = Run(3);
        Assert.Equal(same.Orders.Where(IsEarlier), changed.Orders.Where(IsEarlier));
        Assert.NotEqual(same.Orders.Where(IsNext), changed.Orders.Where(IsNext));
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
        double? Sales(int t) =>
            history switch
            {
                "no history" => null,
                "all zeros" => 0,
                "a single sale" => t == 60 ? 1 : 0,
                "constant" => 100,
                "constant, with a spike" => t == 117 ? 3000 : 100,
                "launched late" => t < 112 ? 0 : 100,
                _ => t < 90 ? 100 : 0,
            };
        Order order = FirstOrder(OneSku(Days, periods: 121, Sales), Days[120]);

        // What it would stock for the three days that an order must see through.
        Assert.InRange(order.Quantity + order.LeadTimeDemand, least, most);
    }

    [Fact]
    public void A_lasting_step_is_followed()
    {
        Input input = OneSku(Days, periods: 121, day => day < 113 ? 1000 : 5000);
        Assert.InRange(FirstOrder(input, Days[120]).Forecast, 4500, 5800);
    }

    [Fact]
    public void Steady_growth_is_followed()
    {
        static double Mean(int week) => 1000 * Math.Pow(1.03, week);
        Input input = OneSku(Weeks, periods: 46, week => Math.Round(Mean(week)));
        Assert.InRange(FirstOrder(input, Weeks[45]).Forecast / Mean(47), 0.9, 1.05);
    }

    [Fact]
    public void A_season_that_starts_a_week_early_does_not_inflate_the_level()
    {
        Timeline weeks = Weeks with { First = new(2024, 1, 1) };
        Input input = OneSku(weeks, periods: 190, week => week % 52 is >= 20 and < 34 ? 2000 : 0);
        Assert.All(Replay(input, weeks[170]).Orders, order => Assert.InRange(order.Forecast, 0, 3200));
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.4)]
    [InlineData(250.5)]
    public void Goods_sold_by_weight_fit_at_any_scale(double daily)
    {
        static Item Divisible(Item item) =>
            new()
            {
                Id = item.Id,
                HoldingCost = 1,
                GoalValue = 9,
                Divisible = true,
            };
        Input input = OneSku(Days, periods: 61, _ => daily);
        input.Items[0] = input.Items[0] with { Edit = Divisible };
        Assert.InRange(FirstOrder(input, Days[60]).Quantity / daily, 1, 1.3);
    }

    [Fact]
    public void A_forecast_for_one_day_replaces_only_that_day_of_its_week()
    {
        Input input = OneSku(Weeks, periods: 21, _ => 700);
        input.Forecasts[input.Items[0].Id] = [new(Weeks[22].AddDays(5), 300, null)];
        Assert.Equal(900, FirstOrder(input, Weeks[20]).Forecast, 1.0);
    }

    [Fact]
    public void A_new_item_borrows_its_groups_level_and_weekdays()
    {
        static bool IsBusy(int sku) => sku % 2 == 0;
        static double BusyMean(DateOnly date) => date.DayOfWeek == DayOfWeek.Saturday ? 60 : 20;
        var random = new Random(3);
        double? Sales(int sku, int day)
        {
            bool isNew = sku == 0;
            double mean = IsBusy(sku) ? BusyMean(Days[day]) : 2;
            return isNew ? null : Poisson.Sample(random, mean);
        }

        Input input = Fleet(20, Days, periods: 64, Sales, group: sku => IsBusy(sku) ? "shop/busy" : "shop/slow");
        Order[] orders = [.. Replay(input, Days[57]).Orders.Where(order => order.Sku == "000")];
        Assert.All(orders, order => Assert.InRange(order.Forecast / BusyMean(order.Due), 0.85, 1.15));
    }

    [Fact]
    public void A_yearly_peak_is_foreseen_across_week_53_and_a_leap_year()
    {
        // From 2017 to 2021; 2020 is a leap year with 53 weeks.
        Timeline weeks = Weeks with { First = new(2017, 1, 2) };
        static double Mean(DateOnly monday) => ISOWeek.GetWeekOfYear(monday) == 6 ? 30 : 10;
        var random = new Random(4);
        Input input = Fleet(40, weeks, periods: 220, (_, week) => Poisson.Sample(random, Mean(weeks[week])));

        var byWeek = Replay(input, weeks[203]).Orders.GroupBy(order => order.Due);
        Assert.All(byWeek, week => Assert.InRange(week.Average(order => order.Forecast) / Mean(week.Key), 0.9, 1.1));
    }

    [Fact]
    public void Shut_days_are_not_zero_demand_and_a_regular_one_is_foreseen()
    {
        static bool IsSunday(DateOnly date) => date.DayOfWeek == DayOfWeek.Sunday;
        static bool IsShut(int day) => IsSunday(Days[day]) || day is >= 62 and < 70;
        var random = new Random(5);
        Input input = Fleet(10, Days, periods: 77, (_, day) => IsShut(day) ? 0 : Poisson.Sample(random, 20));

        var byDay = Replay(input, Days[70]).Orders.GroupBy(order => order.Due);
        Assert.All(byDay, day => Assert.Equal(IsSunday(day.Key) ? 0 : 20, day.Average(order => order.Forecast), 2.0));
    }

    [Fact]
    public void A_shop_that_reopens_after_a_month_is_stocked_at_once()
    {
        Input input = Fleet(10, Days, periods: 92, (_, day) => day is >= 60 and < 90 ? 0 : 20);
        Assert.All(Replay(input, Days[91]).Orders, order => Assert.Equal(20, order.Forecast, 0.5));
    }

    [Fact]
    public void The_retailers_forecast_rules_its_periods_and_a_promotion_leaves_the_level_alone()
    {
        DateOnly[] promotion = [.. Enumerable.Range(70, 10).Select(day => Days[day])];
        Input input = OneSku(Days, periods: 90, day => promotion.Contains(Days[day]) ? 200 : 20);
        input.Forecasts[input.Items[0].Id] = [.. promotion.Select(date => new DatedForecast(date, 190, 5))];

        BacktestResult result = Replay(input, Days[60]);
        Assert.All(result.Orders, order => Assert.Equal(promotion.Contains(order.Due) ? 190 : 20, order.Forecast, 0.5));
    }

    [Fact]
    public void The_state_does_not_grow_with_age()
    {
        var random = new Random(6);
        int BytesAfter(int days)
        {
            Input input = OneSku(Days, days, _ => Poisson.Sample(random, 3));
            return StoredPack.Pack(Replay(input, Days[10], ownShelf: true).States[0]).Length;
        }

        Assert.InRange(BytesAfter(2000), 0, BytesAfter(100) + 700);
    }

    private static Input OneSku(Timeline timeline, int periods, Func<int, double?> sales) =>
        Fleet(1, timeline, periods, (_, period) => sales(period));

    /// <summary>SKUs with a lead time of 2. The sales are asked by SKU and period, and null leaves a row out.</summary>
    private static Input Fleet(
        int skus,
        Timeline timeline,
        int periods,
        Func<int, int, double?> sales,
        double penalty = 9,
        Func<int, string> group = null
    )
    {
        var input = new Input();
        input.SalesDates.UnionWith(Enumerable.Range(0, periods).Select(period => timeline[period]));
        foreach (int sku in Enumerable.Range(0, skus))
        {
            Item Settings(Item item) =>
                new()
                {
                    Id = item.Id,
                    LeadTime = 2,
                    HoldingCost = 1,
                    GoalValue = penalty,
                    Group = group?.Invoke(sku) ?? "",
                };

            List<SalesEntry> entries = [];
            for (int period = 0; period < periods; period++)
            {
                if (sales(sku, period) is { } sold)
                    entries.Add(SalesEntry.OfSale(timeline[period], sold));
            }

            var id = new SkuId($"{sku:000}", "");
            input.Items.Add(new(id, default, RequiredSettings.All, Settings));
            input.Sales[id] = [.. entries];
        }

        return input;
    }

    private static BacktestResult Replay(Input input, DateOnly from, bool ownShelf = false)
    {
        var backtest = new Backtest(SalesHistory.Of(input, null), from, 0, ownShelf);
        return backtest.Run(Contender.OwnPolicies, keepOrders: true, () => { }, Workspace.Cancellation);
    }

    private static Order FirstOrder(Input input, DateOnly from) => Replay(input, from).Orders[0];

    /// <summary>Gives the first date of each period, by its number from 0.</summary>
    private sealed record Timeline(DateOnly First, int DaysPerPeriod)
    {
        public DateOnly this[int period] => First.AddDays(DaysPerPeriod * period);
    }
}
