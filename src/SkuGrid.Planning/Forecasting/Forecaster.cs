using SkuGrid.Inventory;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Forecasting;

/// <summary>
/// Turns a fit, the seasons and the retailer's own forecasts into a distribution for each coming period.
/// </summary>
internal sealed class Forecaster(ForecastInput input)
{
    // The share of the widening that every SKU gets, and the share that only steady sellers do.
    private const double WideningForAll = 0.25;
    private const double WideningForSteady = 0.75;

    // A seller is half steady where its standard deviation is half its mean, since 4 · ½² = 1.
    private const double UnsteadinessOverSquaredCv = 4;

    // The widening levels off at this many times the one-period spread, as the fast speeds fade.
    private const double GreatestWidening = 4;

    // A gamma needs a mean and a spread above zero.
    private const double LeastGammaMean = 1e-9;
    private const double LeastGammaCv = 1e-6;

    public bool HasRetailerForecasts => input.Future.Forecasts.Length > 0;

    /// <summary>The demand of the period being planned and those after it.</summary>
    public Demand[] Next(int periods) => Array.ConvertAll(Moments(periods), Distribution);

    /// <summary>The mean and variance of that demand.</summary>
    public DemandEstimate[] Moments(int periods)
    {
        double gain = input.Fit.Level.Gain();
        double steadiness = Steadiness(input.Fit.Mean(input.Prior));
        ComingPeriod[] coming = Coming(first: 0, periods);
        var moments = new DemandEstimate[periods];
        for (int ahead = 0; ahead < periods; ahead++)
            moments[ahead] = MomentsOf(coming[ahead], Widening(steadiness, gain, ahead));
        return moments;
    }

    /// <summary>
    /// The demand of each of these periods by itself, as its quantiles are shown. Its spread leaves out what it shares
    /// with the periods before it.
    /// </summary>
    /// <param name="first">How far ahead the first of them lies.</param>
    /// <param name="periods">How many there are.</param>
    public DemandEstimate[] Singly(int first, int periods)
    {
        double gain = input.Fit.Level.Gain();
        double steadiness = Steadiness(input.Fit.Mean(input.Prior));
        double WideningAlone(int ahead) => Math.Sqrt(1 + gain * (Widening(steadiness, gain, ahead) - 1));
        return [.. Coming(first, periods).Select((period, index) => MomentsOf(period, WideningAlone(first + index)))];
    }

    /// <summary>The promotions, prices and events that bear on an order, a sentence each.</summary>
    public IEnumerable<string> Causes(OrderTiming timing)
    {
        Lift[] lifts = Lifts(timing.Horizon);
        return lifts.Length == 0
            ? []
            : new LiftCauses(input.Now, input.Future, lifts).Sentences(input.Now.Period + timing.LeadTime);
    }

    public Demand Distribution(DemandEstimate demand)
    {
        double sd = Math.Sqrt(demand.Variance);
        if (input.Now.Item.Divisible && demand.Mean > LeastGammaMean)
            return Demand.Gamma(demand.Mean, Math.Max(sd, LeastGammaCv * demand.Mean));
        return Demand.Whole(demand.Mean, sd);
    }

    /// <summary>Only the means, which is quicker.</summary>
    public double[] Means(int first, int periods) => Array.ConvertAll(Coming(first, periods), MeanInBurst);

    private ComingPeriod[] Coming(int first, int periods)
    {
        DemandFit fit = input.Fit;
        double level = fit.Mean(input.Prior);
        double gain = fit.Level.Gain();
        Lift[] lifts = Lifts(first + periods);
        var coming = new ComingPeriod[periods];
        ReadOnlySpan<RetailerForecast> forecasts = input.Future.Forecasts;
        for (int ahead = first; ahead < first + periods; ahead++)
        {
            Period period = input.Now.Period + ahead;
            while (!forecasts.IsEmpty && forecasts[0].Period < period)
                forecasts = forecasts[1..];
            RetailerForecast? given = !forecasts.IsEmpty && forecasts[0].Period == period ? forecasts[0] : null;
            double ordinary = OwnMean(level * fit.Drift.Factor(gain, ahead), period);
            coming[ahead - first] = new(ahead, ordinary, Lift.At(lifts, ahead), given);
        }

        return coming;
    }

    /// <summary>Those of the period being planned and the next; none if all are ordinary.</summary>
    private Lift[] Lifts(int periods)
    {
        if (input.Future.Lifts is { } known)
            return known;

        Announcements announced = input.Future.Announced;
        if (LiftModel.IsIdle(announced, input.Fit.Offers))
            return [];

        var walk = new OfferWalk(input.Now, announced, input.Fit.Offers);
        var terms = new PromotionTerms[periods];
        for (int ahead = 0; ahead < periods; ahead++)
            terms[ahead] = walk.Next();
        return new LiftModel(input.Prior.Lifts, input.Fit.OwnLifts).Over(input.Now.Period, terms, announced.Events);
    }

    // An error in the level repeats in every period. Projection takes periods as independent, so the covariance with
    // the periods before is put into this one's spread: 1 + gain · t for exponential smoothing, here levelling off.
    // Where customers are few, an error is mostly chance and says less of the level.
    private static double Widening(double steadiness, double gain, int ahead)
    {
        double share = WideningForAll + WideningForSteady * steadiness;
        return 1 + share * gain * ahead / (1 + gain * ahead / GreatestWidening);
    }

    /// <summary>From 0 where demand is all chance, to 1 where it is the same in every period.</summary>
    private double Steadiness(double level)
    {
        if (level <= 0)
            return 0;
        double variance = input.Fit.Variance(input.Prior, level);
        return 1 / (1 + UnsteadinessOverSquaredCv * variance / (level * level));
    }

    /// <summary>The fit's mean for a period, in its own units.</summary>
    private double OwnMean(double level, Period period)
    {
        if (input.Future.Shut.Contains(period))
            return 0;
        PeriodCalendar calendar = input.Now.Calendar;
        return level * input.Prior.Season.At(calendar, period) * input.Fit.OwnSeason.At(calendar, period);
    }

    // The retailer's forecast stands for the days that it covers, and the fit's for the rest.
    private double MeanOf(ComingPeriod period)
    {
        double own = period.Ordinary * period.Lift.Factor * input.Fit.Unit;
        return period.Given is { } part ? part.Mean + (1 - part.Share) * own : own;
    }

    // A burst that is under way moves the mean. The spread already holds what bursts do.
    private double MeanInBurst(ComingPeriod period) =>
        period.Given is null ? MeanOf(period) * input.Fit.Bursts.Factor(period.Ahead) : MeanOf(period);

    private DemandEstimate MomentsOf(ComingPeriod period, double widening)
    {
        double mean = MeanOf(period);
        if (period.Given is { Share: 1, Sd: { } stated })
            return new(mean, stated * stated);

        double unit = input.Fit.Unit;
        double scale = unit * widening;
        double variance = input.Fit.Variance(input.Prior, mean / unit) * scale * scale;
        if (period.Given is not null)
            return new(mean, variance);

        double ofLift = input.Prior.Constants.LiftVariance(period.Lift.Size(), mean);
        return new(MeanInBurst(period), variance + ofLift);
    }

    /// <param name="Ahead">How many periods after the one being planned it lies.</param>
    /// <param name="Ordinary">The fit's mean without the lift, in its own units.</param>
    /// <param name="Lift">The lift.</param>
    /// <param name="Given">The retailer's forecast, if there is one.</param>
    private readonly record struct ComingPeriod(int Ahead, double Ordinary, Lift Lift, RetailerForecast? Given);
}
