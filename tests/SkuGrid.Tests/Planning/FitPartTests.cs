using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Tests.Planning;

/// <summary>Each part of the fit alone, against figures worked by hand.</summary>
public sealed class FitPartTests
{
    private static readonly PeriodCalendar Weekly = new(PeriodKind.Week);
    private static readonly FitConstants Pool = FitConstants.Default;

    [Fact]
    public void The_level_takes_the_season_out_of_demand()
    {
        var level = Level.Start(kinLevel: 0, Pool);
        level.Add(Weekly, demand: 10, season: 1);
        level.Add(Weekly, demand: 20, season: 2);

        Assert.Equal(10, level.Blend(), 1e-12);
    }

    [Fact]
    public void A_first_sale_outweighs_the_level_of_similar_items()
    {
        var level = Level.Start(kinLevel: 100, Pool);
        Assert.Equal(100, level.Blend(), 1e-9);

        level.Add(Weekly, demand: 10, season: 1);
        double borrowed = 0.25 * Math.Pow(0.5, 1 / 40.5);
        Assert.Equal((borrowed * 100 + 10) / (borrowed + 1), level.LongRun(), 1e-9);
    }

    [Fact]
    public void The_fastest_level_follows_three_quarters_of_a_step_in_two_half_lives()
    {
        var level = Level.Start(kinLevel: 0, Pool);
        for (int week = 0; week < 100; week++)
            level.Add(Weekly, demand: 10, season: 1);
        for (int week = 0; week < 3; week++)
            level.Add(Weekly, demand: 30, season: 1);

        Assert.Equal(25, level.At(speed: 0), 1e-9);
        Assert.InRange(level.LongRun(), 11, 12);
    }

    [Theory]
    [InlineData(new double[] { 12 }, true)] // No slow mover starts so large.
    [InlineData(new double[] { 11 }, false)]
    [InlineData(new double[] { 1, 1 }, false)] // The second sale falls there by chance in 2 of 52 cases.
    [InlineData(new double[] { 1, 1, 1 }, true)] // (3 / 53)² is below 1 in 200.
    [InlineData(new double[] { 1, 0, 0, 0, 1, 1 }, false)] // (6 / 56)² is above it.
    public void After_50_idle_periods_large_or_thick_sales_are_a_launch(double[] sales, bool isLaunch)
    {
        var launch = new Launch(Idle: 50);
        foreach (double sold in sales)
            launch = launch.After(sold, season: 1);

        Assert.Equal(isLaunch, launch.IsEvident());
    }

    [Fact]
    public void One_spike_is_cut_at_the_ceiling_and_forgotten()
    {
        SpikeVerdict spike = new Spikes().Judge(demand: 50, mean: 10, ceiling: 20);
        SpikeVerdict after = spike.Spikes.Judge(demand: 9, mean: 10, ceiling: 20);

        Assert.Equal(new SpikeVerdict(Counted: 20, IsNewLevel: false, new(HeldBack: 30)), spike);
        Assert.Equal(new SpikeVerdict(Counted: 9, IsNewLevel: false, new(HeldBack: 0)), after);
    }

    [Theory]
    [InlineData(18, false)]
    [InlineData(21, true)]
    public void A_second_spike_brings_back_the_first_and_is_a_new_level_if_doubled(double demand, bool isNewLevel)
    {
        SpikeVerdict verdict = new Spikes(HeldBack: 30).Judge(demand, mean: 10, ceiling: 15);

        Assert.Equal(new SpikeVerdict(demand + 30, isNewLevel, new(HeldBack: 0)), verdict);
    }

    [Theory]
    [InlineData(100, 1, 5)] // A period counts for two customers at most.
    [InlineData(0.5, 1, 17)]
    [InlineData(0.5, 0.25, 65)] // Out of season a silence says less.
    public void An_item_is_dying_once_more_than_8_customers_have_stayed_away(double mean, double season, int periods)
    {
        var silence = new Silence();
        for (int period = 0; period < periods; period++)
        {
            Assert.False(silence.MeansDying);
            silence = silence.After(demand: 0, mean, variance: mean, season);
        }

        Assert.True(silence.MeansDying);
        Assert.False(silence.After(demand: 1, mean, variance: mean, season).MeansDying);
    }

    [Fact]
    public void The_books_are_believed_once_selling_just_that_much_is_too_unlikely_for_chance()
    {
        // With a mean of 4 and a variance of 16 demand is exponential, and stops within a unit with chance 1 − e^−¼.
        double evidence = -Math.Log(1 - Math.Exp(-0.25));
        Censoring once = new Censoring().AfterSellingTheBooks(sold: 3, mean: 4, variance: 16);
        Censoring twice = once.AfterSellingTheBooks(sold: 7, mean: 4, variance: 16);

        Assert.Equal(evidence, once.BooksEvidence, 1e-9);
        Assert.False(once.BelievesBooks);
        Assert.True(twice.BelievesBooks);
    }

    [Theory]
    [InlineData(0.5, 100, 1)] // It never falls.
    [InlineData(0.8, 100, 1.2)]
    [InlineData(9, 100, 1.5)]
    [InlineData(9, 1, 2)] // One period has proved little.
    public void An_unstocked_item_with_a_level_of_1_hopes_for_its_kins(double kin, int periodsSeen, double hoped) =>
        Assert.Equal(hoped, Censoring.HopedForLevel(longRun: 1, kin, unit: 1, periodsSeen), 1e-12);

    [Fact]
    public void The_spread_starts_as_the_pools_and_moves_towards_the_items_own_errors()
    {
        double ofPool = Pool.Variance(10);
        Spread after = new Spread().After(Weekly, expected: 3, squaredError: 35);

        Assert.Equal(ofPool, new Spread().Variance(Pool, 10), 1e-12);
        Assert.Equal(ofPool * (8 + 35 / 4.0) / (8 + 3 / 4.0), after.Variance(Pool, 10), 1e-12);
    }

    [Fact]
    public void Only_errors_that_keep_one_sign_are_a_drift()
    {
        var steady = new Drift();
        var growing = new Drift();
        for (int period = 0; period < 40; period++)
        {
            steady = steady.After(error: period % 2 == 0 ? 2 : -2, forecast: 10, variance: 4);
            growing = growing.After(error: 2, forecast: 10, variance: 4);
        }

        Assert.Equal(1, steady.Factor(gain: 0.2, ahead: 0));

        // The errors sum to 19.7, of which 2.75² · 21.05 / 19.7 = 8.08 is put down to chance; the forecasts to 98.5.
        Assert.Equal(1.118, growing.Factor(gain: 0.2, ahead: 0), 0.001);
    }

    [Fact]
    public void A_leap_is_no_larger_than_all_that_sold()
    {
        Prior prior = PriorUntil(cut: 0);
        var fit = DemandFit.Start(prior, Season.Flat);
        var learner = new FitLearner(fit, Weekly, prior, divisible: false);
        Observation[] sales = [.. Enumerable.Repeat(Sale(1), 30), Sale(40), Sale(40)];
        foreach ((int week, Observation seen) in sales.Index())
            learner.Observe(new(week), seen, Lift.None);

        Assert.InRange(RecentSales.Of(new(new(0), sales), fit, prior).Shift, 20, 45);
    }

    [Fact]
    public void One_wild_SKU_does_not_make_its_volume_vary_more_than_a_higher_one()
    {
        const int Weeks = 104;
        const double Busy = 4096;
        Prior prior = PriorUntil(Weeks);
        var learner = new ConstantsLearner(Weekly, ages: false);
        void Add(Func<int, double> sold) =>
            learner.Add([.. Enumerable.Range(0, Weeks).Select(week => Sale(sold(week)))], [], prior, learned: null);

        for (int sku = 0; sku < 50; sku++)
            Add(week => Busy + (week % 2 == 0 ? 200 : -200));
        Add(week => week % 4 == 0 ? Busy : 0);

        FitConstants learned = learner.Learned();
        Assert.InRange(learned.Variance(Busy / 4), 0, 1.001 * learned.Variance(Busy));
    }

    private static Observation Sale(double sold) => new(Trading.Open, InStock: null, sold, Returned: 0);

    private static Prior PriorUntil(int cut) => new(new(new(0), new(cut)), Season.Flat, Level: 0, Pool);
}
