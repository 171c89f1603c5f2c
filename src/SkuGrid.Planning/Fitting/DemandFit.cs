using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>One SKU's demand, learned a period at a time in constant space. A tick changes a copy, never the stored one.</summary>
internal sealed record DemandFit
{
    /// <summary>A retailer's forecast this many times above or below the fit marks a period that says nothing of the level.</summary>
    public const double Promotion = 1.25;

    private const double LongestPromotionDays = 62, DivisibleUnits = 20;

    // An item is mature after this many years.
    private const double Mature = 2;

    // The pool's variance counts as this many periods of the SKU's own errors.
    private const double SpreadPrior = 8;

    // Demand beyond the mean by this many standard deviations, and as many customers' orders, is a spike.
    private const double Spike = 2.5;

    // Log-likelihood ratios that settle a question: that an item is dying, and that uncounted books limit its sales.
    private const double Dead = 8, Believe = 3;

    public required Level Level { get; init; }

    /// <summary>What this SKU's own history adds to the pool's seasons.</summary>
    public required Season OwnSeason { get; init; }

    /// <summary>What the fit counts as one unit. For goods sold by weight it is a share of the first sale, so that kilos and tonnes fit alike.</summary>
    public double Unit { get; set; } = 1;

    public Drift Drift { get; set; }

    /// <summary>The periods learned from.</summary>
    public int Periods { get; set; }

    /// <summary>Null once it is settled whether the item's first zeros were demand.</summary>
    public Launch? Launch { get; set; }

    /// <summary>Discounted sums of the squared errors, and of what the pool expected them to be, with a common weight.</summary>
    public double SquaredErrors { get; set; }

    public double ExpectedErrors { get; set; }

    /// <summary>What was cut off the last period's demand as a spike.</summary>
    public double HeldBack { get; set; }

    /// <summary>How many orders of customers were expected since the last sale.</summary>
    public double Silence { get; set; }

    /// <summary>The log-likelihood ratio in favour of uncounted books being the true limit on sales.</summary>
    public double BooksEvidence { get; set; }

    /// <summary>Years since the first sale, up to the age at which an item counts as mature; null before it.</summary>
    public double? Age { get; set; }

    /// <summary>For how many periods in a row there has been nothing to sell.</summary>
    public int EmptyPeriods { get; set; }

    public int PromotionPeriods { get; set; }

    /// <summary>The demand that the last period is thought to have lost.</summary>
    public double Unserved { get; set; }

    /// <summary>A moving mean of the last few forecast errors, in their standard deviations. By chance alone its own is about a half.</summary>
    public double Surprise { get; set; }

    public static DemandFit Start(Prior prior, Season ownSeason)
    {
        // The kin's level counts as a fraction of a period, so that the first real sales soon outweigh it.
        const double Borrowed = 0.25;
        var level = new Level();
        for (int k = 0; k < Level.Speeds; k++)
            (level.Sales[k], level.Exposure[k], level.Weights[k]) = prior.Level > 0 ? (Borrowed * prior.Level, Borrowed, 1.0 / Level.Speeds) : (0, 0, 1.0 / Level.Speeds);
        level.Reweigh(prior.Constants, sweeps: 20);
        return new() { Level = level, OwnSeason = ownSeason, Launch = new() };
    }

    /// <summary>Starts again, with the SKU's own seasons learned from the history up to the pool's cut.</summary>
    public static DemandFit Restart(PeriodCalendar calendar, Prior prior, ReadOnlySpan<Observation> untilCut) =>
        Start(prior, SeasonEvidence.Of(calendar, prior.Window, untilCut, prior.Season, beyondAssumed: true).Estimate(Season.Flat, margin: 2));

    public DemandFit Copy() => this with { Level = Level.Copy() };

    /// <summary>Expected demand in a period whose season factor is 1.</summary>
    public double Mean(Prior prior) => prior.Constants.Corrected(Level.Blend(), Age);

    /// <summary>What the speeds' errors are divided by, so that busy and quiet times count alike.</summary>
    public double ErrorScale(Prior prior, double season) => Variance(prior, Math.Max(Level.At(Level.Speeds - 1), Mean(prior)) * season + 0.1);

    /// <summary>The variance of next period's forecast error: the pool's for this mean, scaled by how this SKU has erred.</summary>
    public double Variance(Prior prior, double mean) => prior.Constants.Variance(mean) * (SquaredErrors + SpreadPrior) / (ExpectedErrors + SpreadPrior);

    /// <summary>The most that one period's demand counts for, unless the next confirms it.</summary>
    public double Ceiling(Prior prior, double mean) => Variance(prior, mean + 0.01) is var variance ? mean + Spike * Math.Sqrt(variance) + Spike * Math.Max(0.5, variance / (mean + 0.01)) : 0;

    /// <summary>The mean and variance of demand that sold out. Doubt about the level is left out, since it would pass for unseen demand.</summary>
    public (double Mean, double Variance) Uncensor(Prior prior, double sold, double mean, bool divisible) =>
        Censoring.AtLeast(sold, mean, Variance(prior, mean) / (1 + Level.Gain()), divisible);

    /// <param name="calendar">The periods.</param>
    /// <param name="prior">What the pool lends this SKU.</param>
    /// <param name="period">The period after the one last observed.</param>
    /// <param name="seen">Its sales; <c>InStock</c> is false wherever the shelf is known to have run empty.</param>
    /// <param name="divisible">Whether demand need not be whole.</param>
    public void Observe(PeriodCalendar calendar, Prior prior, int period, Observation seen, bool divisible)
    {
        Unserved = 0;
        if (seen.Trading != Trading.Open)
            return;
        if (divisible && Age is null && seen.Sold is > 0 and < DivisibleUnits)
        {
            Unit = seen.Sold / DivisibleUnits;
            Level.Forget(0);
        }

        seen = seen with { Sold = seen.Sold / Unit, Planned = seen.Planned / Unit };
        double season = prior.Season.At(calendar, period) * OwnSeason.At(calendar, period), mean = Mean(prior) * season;
        bool soldOut = seen.InStock == false && (!seen.Presumed || BelieveBooks(seen.Sold, mean, Variance(prior, mean)));
        EmptyPeriods = soldOut && seen.Sold == 0 ? EmptyPeriods + 1 : 0;
        if (EmptyPeriods > 0)
        {
            Unserved = Unit * mean;
            WaitForStock(calendar, prior, season);
            return;
        }

        bool promoted = Launch is not { Periods: 0 } && (seen.Planned > Promotion * mean || seen.Planned < mean / Promotion);
        PromotionPeriods = promoted ? PromotionPeriods + 1 : 0;
        if (promoted && PromotionPeriods <= LongestPromotionDays / calendar.Days())
            return;

        Age = Age is { } years ? Math.Min(Mature, years + calendar.Days() / 365) : seen.Sold > 0 ? 0 : null;
        if (!StartsLevel(calendar, seen.Sold, season))
        {
            (double Mean, double Variance) demand = soldOut ? Uncensor(prior, seen.Sold, mean, divisible) : (seen.Sold, 0);
            (Unserved, Surprise) = (Unit * (demand.Mean - seen.Sold), 0.6 * Surprise + 0.4 * (demand.Mean - mean) / Math.Sqrt(Variance(prior, mean) + 1));
            Learn(calendar, prior, period, season, demand);
        }

        Periods++;
    }

    /// <summary>Expected demand around a period, whatever the weekday, in the fit's whole units.</summary>
    public double UsualDemand(Prior prior, PeriodCalendar calendar, int period) => Unit * Math.Round(Mean(prior) * (prior.Season with { Weekdays = null }).At(calendar, period));

    /// <summary>The demand of the tick's period and those after it.</summary>
    public Demand[] Forecast(TickInput input, int periods)
    {
        var demand = new Demand[periods];
        double level = Mean(input.Prior), gain = Level.Gain();
        for (int t = 0, next = 0; t < periods; t++)
        {
            int period = input.Period + t;
            while (next < input.Forecasts.Length && input.Forecasts[next].Period < period)
                next++;
            Forecast? given = next < input.Forecasts.Length && input.Forecasts[next].Period == period ? input.Forecasts[next] : null;
            double own = input.Shut.Contains(period) ? 0 : level * Drift.Factor(gain, t) * input.Prior.Season.At(input.Calendar, period) * OwnSeason.At(input.Calendar, period);
            double mean = given is { } part ? part.Mean + (1 - part.Share) * own * Unit : own * Unit;

            double sd = given is { Share: 1, Sd: { } stated } ? stated : Unit * Math.Sqrt(Variance(input.Prior, mean / Unit)) * Widening(input.Prior, gain, t);
            demand[t] = input.Item.Divisible && mean > 1e-9 ? Demand.Gamma(mean, Math.Max(sd, 1e-6 * mean)) : Demand.Whole(mean, sd);
        }

        return demand;
    }

    /// <summary>
    /// How much dearer stock is than its holding cost says. A forecast that falls cannot send units back, and they
    /// linger longest where customers are few, which is where variance is large beside the mean squared.
    /// </summary>
    public double HoldingFactor(Prior prior) => Mean(prior) is > 0 and var mean ? 1 + 0.6 / (1 + mean * mean / Variance(prior, mean)) : 1;

    // An error in the level repeats in every period. Projection takes periods as independent, so the covariance with the
    // periods before is put into this one's spread: 1 + gain · t for exponential smoothing, here levelling off as the
    // fast speeds fade. Where customers are few, an error is mostly chance and says less of the level.
    private double Widening(Prior prior, double gain, int ahead)
    {
        double mean = Mean(prior), steadiness = mean > 0 ? 1 / (1 + 4 * Variance(prior, mean) / (mean * mean)) : 0;
        return 1 + (0.25 + 0.75 * steadiness) * gain * ahead / (1 + gain * ahead / 4);
    }

    // The very first period is no error of the fit, and after a launch the level starts from the sales since.
    private bool StartsLevel(PeriodCalendar calendar, double sold, double season)
    {
        if (Launch?.After(sold, season) is not { } launch)
            return false;
        if (!launch.IsEvident() && launch.Periods + launch.Idle > 1)
        {
            Launch = launch.IsMoot() ? null : launch;
            return false;
        }

        if (launch.Idle > 0)
            Level.Forget(0);
        Level.Add(calendar, launch.Demand, launch.Exposure);
        (Launch, HeldBack) = (launch.Periods > 0 ? null : launch, 0);
        return true;
    }

    private void Learn(PeriodCalendar calendar, Prior prior, int period, double season, (double Mean, double Variance) seen)
    {
        double demand = seen.Mean, mean = Mean(prior) * season, variance = Variance(prior, mean), error = Math.Min(demand, Ceiling(prior, mean)) - mean;
        LearnSpread(calendar, prior, mean, error * error + seen.Variance);

        // A surprise on the flank of a season more likely means that the season came early or late than that the level moved.
        if (mean > 0 && Math.Abs(demand - mean) > Spike * Math.Sqrt(variance) && Slip(calendar, prior, period) is var (least, most))
        {
            double slip = Math.Clamp(demand / mean, least, most);
            (season, mean) = (season * slip, mean * slip);
        }

        // One spike is shrugged off. A second in a row is a new level: the first counts after all, and after a doubling the past hardly does.
        double ceiling = Ceiling(prior, mean), counted = Math.Min(demand, ceiling);
        bool confirmed = demand > ceiling && HeldBack > 0;
        Level.Score(calendar, counted, season, ErrorScale(prior, season));
        Drift = Drift.After(counted - mean, mean, Variance(prior, mean));
        if (confirmed && demand > 2 * mean)
        {
            Level.Forget(season);
            Level.Add(calendar, 2 * demand, 2 * season);
            Drift = default;
        }
        else
        {
            Level.Add(calendar, confirmed ? demand + HeldBack : counted, season);
        }

        HeldBack = confirmed ? 0 : demand - counted;

        // A silence that chance cannot explain means that the item is dying, faster than any speed would follow.
        Silence = demand > 0 || mean <= 0 ? 0 : Silence + Math.Min(2, mean * mean / Math.Max(variance, mean)) * Math.Min(1, season);
        if (Silence > Dead)
            Level.Forget(0.7 * Level.Exposure[^1]);
        Level.Reweigh(prior.Constants, sweeps: 2);
    }

    private (double Least, double Most) Slip(PeriodCalendar calendar, Prior prior, int period) =>
        (prior.Season.Slip(calendar, period), OwnSeason.Slip(calendar, period)) is var (pooled, own) ? (pooled.Least * own.Least, pooled.Most * own.Most) : default;

    // An item that is not stocked cannot prove its forecast wrong, so a run of bad luck would delist it for good.
    // After a month without news the level rises towards its kin's, the further the less was seen of the item itself.
    private void WaitForStock(PeriodCalendar calendar, Prior prior, double season)
    {
        double longRun = Level.At(Level.Speeds - 1);
        if (Periods > 0 && EmptyPeriods * calendar.Days() > 31)
            Level.Add(calendar, season * Math.Clamp(1.5 * prior.Level / Unit, longRun, Math.Max(1.5 * longRun, 2.0 / Periods)), season);
    }

    // Sales that equal the stock in the books may be chance. The books are believed once that has become twenty times less likely than a limit.
    private bool BelieveBooks(double sold, double mean, double variance)
    {
        if (BooksEvidence < Believe && mean > 0)
        {
            double atLeast = Overshoot.OfGamma(mean, variance, sold - 0.5).Probability, above = Overshoot.OfGamma(mean, variance, sold + 0.5).Probability;
            BooksEvidence += atLeast > 1e-9 ? -Math.Log(Math.Max(1e-9, 1 - above / atLeast)) : 0;
        }

        return BooksEvidence >= Believe;
    }

    // A period's weight grows with the customers expected in it, up to 1, so that a slow mover's empty periods do not pass for evidence.
    private void LearnSpread(PeriodCalendar calendar, Prior prior, double mean, double squaredError)
    {
        double expected = prior.Constants.Variance(mean), weight = 1 / (expected + 1), discount = Level.SlowDiscount(calendar);
        (SquaredErrors, ExpectedErrors) = (discount * SquaredErrors + weight * squaredError, discount * ExpectedErrors + weight * expected);
    }
}
