using SkuGrid.Inventory;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Sales;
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
    public Demand[] Next(int periods)
    {
        DemandFit fit = input.Fit;
        double level = fit.Mean(input.Prior);
        double gain = fit.Level.Gain();
        double steadiness = Steadiness(level);

        var demand = new Demand[periods];
        ReadOnlySpan<RetailerForecast> coming = input.Future.Forecasts;
        for (int ahead = 0; ahead < periods; ahead++)
        {
            Period period = input.Now.Period + ahead;
            while (!coming.IsEmpty && coming[0].Period < period)
                coming = coming[1..];
            RetailerForecast? given = !coming.IsEmpty && coming[0].Period == period ? coming[0] : null;

            double ownMean = OwnMean(level * fit.Drift.Factor(gain, ahead), period);
            demand[ahead] = Distribution(ownMean, given, Widening(steadiness, gain, ahead));
        }

        return demand;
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
    private Demand Distribution(double ownMean, RetailerForecast? given, double widening)
    {
        double unit = input.Fit.Unit;
        double mean = given is { } part ? part.Mean + (1 - part.Share) * ownMean * unit : ownMean * unit;
        double sd = given is { Share: 1, Sd: { } stated }
            ? stated
            : unit * Math.Sqrt(input.Fit.Variance(input.Prior, mean / unit)) * widening;

        if (input.Now.Item.Divisible && mean > LeastGammaMean)
            return Demand.Gamma(mean, Math.Max(sd, LeastGammaCv * mean));
        return Demand.Whole(mean, sd);
    }
}
