using System.Runtime.CompilerServices;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>
/// One SKU's demand, in constant space: a part for each thing that it knows. <see cref="FitLearner"/> changes it a
/// period at a time, and a tick gives it a copy, never the stored one.
/// </summary>
internal sealed record DemandFit
{
    // By how many standard errors a SKU's own season must differ from the pool's.
    private const double OwnSeasonMargin = 2;

    // Added to a mean, so that the errors of a SKU that sells next to nothing are not divided by next to nothing.
    private const double LeastScaledMean = 0.1;

    // Stock is priced up to this share higher. The backtests on real data chose it, and the next three.
    private const double HoldingMarkup = 0.6;

    // A busy item's large errors are swings of its level, which have longer to turn the further an order looks.
    private const double MarkupPerWeekAhead = 0.04;
    private const double MostWeeksMarkedUp = 12;
    private const double HalfBusyMean = 8;

    public required Level Level { get; init; }

    /// <summary>What this SKU's own history adds to the pool's seasons.</summary>
    public required Season OwnSeason { get; init; }

    public OwnLifts OwnLifts { get; init; } = OwnLifts.None;

    public OfferMemory Offers { get; set; }

    /// <summary>
    /// What the fit counts as one unit. For goods sold by weight it is a share of the first sale, so that kilos and
    /// tonnes fit alike.
    /// </summary>
    public double Unit { get; set; } = 1;

    /// <summary>The periods learned from.</summary>
    public int Periods { get; set; }

    /// <summary>Null once it is settled whether the item's first zeros were demand.</summary>
    public Launch? Launch { get; set; }

    public Age Age { get; set; }

    public Drift Drift { get; set; }

    public Spikes Spikes { get; set; }

    public Bursts Bursts { get; set; }

    public Silence Silence { get; set; }

    public Censoring Censoring { get; set; }

    public Spread Spread { get; set; }

    public Promotion Promotion { get; set; }

    public Surprise Surprise { get; set; }

    public Habit Habit { get; set; }

    /// <summary>The demand that the last period is thought to have lost.</summary>
    public double Unserved { get; set; }

    public static DemandFit Start(Prior prior, Season ownSeason) =>
        new()
        {
            Level = Level.Start(prior.Level, prior.Constants),
            OwnSeason = ownSeason,
            Launch = new(),
        };

    /// <summary>
    /// Starts again, with the SKU's own lifts and seasons learned from its sales up to the pool's cut.
    /// </summary>
    /// <param name="start">The SKU and the first period of its history.</param>
    /// <param name="history">Its sales.</param>
    /// <param name="announced">Its promotions and events.</param>
    /// <param name="prior">What the pool lends it.</param>
    /// <returns>The fit, which has seen no sales yet, and the lifts of the history.</returns>
    public static (DemandFit Fit, Lift[] Lifts) Restart(
        SkuPeriod start,
        ReadOnlySpan<Observation> history,
        Announcements announced,
        Prior prior
    )
    {
        PeriodCalendar calendar = start.Calendar;
        ReadOnlySpan<Observation> untilCut = history[..Math.Max(0, prior.Window.Cut - start.Period)];
        DemandFit fit = Start(prior, Season.Flat) with
        {
            OwnLifts = OwnLifts.Learn(start, untilCut, announced, prior.Lifts),
        };
        Lift[] lifts = fit.TakeLifts(start, history, announced, prior);

        var evidence = SeasonEvidence.Of(calendar, prior.Window, untilCut, lifts, prior.Season, beyondAssumed: true);
        Season own = evidence.Estimate(Season.Flat, OwnSeasonMargin).KeepingWeekOf(prior.Season);
        if (SellingSeason.Factors(calendar, prior.Window.Cut, untilCut) is { } sharp)
            own = own with { Year = prior.Season.YearThatGives(sharp) };
        return (fit with { OwnSeason = own }, lifts);
    }

    public DemandFit Copy() => this with { Level = Level.Copy() };

    /// <summary>Expected demand in a period whose season factor is 1.</summary>
    public double Mean(Prior prior) =>
        prior.Constants.Corrected(Bursts.Recur ? Level.Steady() : Level.Blend(), Age.Years);

    /// <summary>
    /// The variance of the next forecast error: the pool's for this mean, scaled by how this SKU has erred.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Variance(Prior prior, double mean) => Spread.Variance(prior.Constants, mean);

    /// <param name="prior">What the pool lends the SKU.</param>
    /// <param name="mean">The period's, were it an ordinary one.</param>
    /// <param name="lift">Its lift.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Expectation Expect(Prior prior, double mean, Lift lift)
    {
        var ordinary = new DemandEstimate(mean, Variance(prior, mean));
        if (lift == Lift.None)
            return new(ordinary, ordinary, Factor: 1);

        double lifted = mean * lift.Factor;
        double variance = Variance(prior, lifted) + prior.Constants.LiftVariance(lift.Size(), lifted);
        return new(ordinary, new(lifted, variance), lift.Factor);
    }

    /// <summary>
    /// The lifts of periods whose sales are given; none if all are ordinary. Their offers are remembered.
    /// </summary>
    /// <param name="start">The SKU and the first of the periods.</param>
    /// <param name="sales">Their sales.</param>
    /// <param name="announced">The SKU's promotions and events.</param>
    /// <param name="prior">What the pool lends it.</param>
    public Lift[] TakeLifts(SkuPeriod start, ReadOnlySpan<Observation> sales, Announcements announced, Prior prior)
    {
        if (LiftModel.IsIdle(announced, Offers))
            return [];

        var walk = new OfferWalk(start, announced, Offers);
        PromotionTerms[] terms = walk.Through(sales);
        Offers = walk.Memory;
        return new LiftModel(prior.Lifts, OwnLifts).Over(start.Period, terms, announced.Events);
    }

    /// <summary>The most that one period's demand counts for, unless the next confirms it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Ceiling(Prior prior, double mean)
    {
        double ceiling = Spikes.Ceiling(mean, Spread, prior.Constants);
        return Bursts.Recur ? Math.Max(ceiling, Bursts.GreatestMultiple * mean) : ceiling;
    }

    /// <summary>What the speeds' errors are divided by, so that busy and quiet times count alike.</summary>
    public double ErrorScale(Prior prior, double mean, double season) =>
        Variance(prior, Math.Max(Level.LongRun(), mean) * season + LeastScaledMean);

    /// <summary>
    /// Demand that sold out. Doubt about the level is left out, since it would pass for unseen demand.
    /// </summary>
    public DemandEstimate Uncensor(DemandEstimate expected, double sold, bool divisible)
    {
        double varianceAroundLevel = expected.Variance / (1 + Level.Gain());
        return CensoredDemand.AtLeast(sold, expected.Mean, varianceAroundLevel, divisible);
    }

    /// <summary>Expected demand around a period, whatever the weekday, in the fit's whole units.</summary>
    public double UsualDemand(Prior prior, PeriodCalendar calendar, Period period)
    {
        Season withoutWeekdays = prior.Season with { Weekdays = null };
        return Unit * Math.Round(Mean(prior) * withoutWeekdays.At(calendar, period));
    }

    /// <summary>
    /// How much dearer stock is than its holding cost says. A forecast that falls cannot send units back, and they
    /// linger longest where customers are few, which is where variance is large beside the mean squared.
    /// </summary>
    public double HoldingFactor(Prior prior, double weeksAhead)
    {
        double mean = Mean(prior);
        double busyness = mean / (mean + HalfBusyMean);
        double markup = HoldingMarkup + busyness * MarkupPerWeekAhead * Math.Min(weeksAhead, MostWeeksMarkedUp);
        return mean > 0 ? 1 + markup / (1 + mean * mean / Variance(prior, mean)) : 1;
    }
}
