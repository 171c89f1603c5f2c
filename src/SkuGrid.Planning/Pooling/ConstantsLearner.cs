namespace SkuGrid.Planning;

/// <summary>Runs the fit over past sales, and learns <see cref="FitConstants"/> from its errors.</summary>
/// <param name="calendar">The periods.</param>
/// <param name="ages">Whether the fit already corrects for its level, so that what remains can be put down to age.</param>
internal sealed class ConstantsLearner(PeriodCalendar calendar, bool ages)
{
    private const int Speeds = Level.Speeds;

    // Forecasts are scored this many periods ahead, and last year's errors count half.
    private const int Ahead = 2;
    private const double YearlyFade = 0.5;

    private readonly double[] errorProducts = new double[Speeds * Speeds];
    private readonly Curve corrections = new(), ageing = new(), spreads = new();
    private double count;

    public void Add(ReadOnlySpan<Observation> history, Prior prior)
    {
        var fit = DemandFit.Start(prior, Season.Flat);
        Span<double> levels = stackalloc double[Speeds * Ahead], blends = stackalloc double[Ahead], scales = stackalloc double[Ahead], errors = stackalloc double[Speeds];
        for (int t = 0, scored = 0; t < history.Length; t++)
        {
            (int period, Observation seen) = (prior.Window.Cut - history.Length + t, history[t]);
            if (seen is { Trading: Trading.Open, Planned: null } and not { InStock: false, Sold: 0 } && fit.Periods >= 4)
            {
                double season = prior.Season.At(calendar, period), mean = fit.Mean(prior) * season, weight = Math.Pow(YearlyFade, (history.Length - t) * calendar.Days() / 365);
                (double demand, double unseen) = seen.InStock == false ? fit.Uncensor(prior, seen.Sold, mean, divisible: false) : (seen.Sold, 0);
                double counted = Math.Min(demand, fit.Ceiling(prior, mean)), usual = FitConstants.UsualVariance(mean + 0.02);
                spreads.Add(mean, weight * (Math.Pow(counted - mean, 2) + unseen) / usual, weight * FitConstants.UsualVariance(mean) / usual);

                for (int k = 0; k < Speeds; k++)
                    levels[scored % Ahead * Speeds + k] = fit.Level.At(k);
                (blends[scored % Ahead], scales[scored % Ahead]) = (fit.Level.Blend(), fit.ErrorScale(prior, season));

                // Orders rest on forecasts a few periods ahead, where a fast level is worth less than it is for the next.
                for (int lag = Math.Min(scored++, Ahead - 1); lag >= 0; lag--, count += weight)
                {
                    double size = FitConstants.Size(blends[lag]), excess = (counted - season * blends[lag]) / size;
                    corrections.Add(blends[lag], weight * excess / Ahead, weight * season / Ahead);
                    if (fit.Age is { } age && ages)
                        ageing.Add(age, weight * (excess - season * (prior.Constants.Corrected(blends[lag], null) - blends[lag]) / size) / Ahead, weight * season / Ahead);
                    for (int k = 0; k < Speeds; k++)
                        errors[k] = counted - season * levels[lag * Speeds + k];
                    for (int i = 0; i < errorProducts.Length; i++)
                        errorProducts[i] += weight * errors[i / Speeds] * errors[i % Speeds] / scales[lag];
                }
            }

            fit.Observe(calendar, prior, period, seen, divisible: false);
        }
    }

    public FitConstants Learned()
    {
        const double Pseudo = 100;
        double[] products = [.. errorProducts.Select((sum, i) => Math.Round((sum + Pseudo * FitConstants.Default.ErrorProducts[i]) / (count + Pseudo), 6))];
        return new(products, corrections.Shrunk(0, periods: 50), ageing.Shrunk(0, periods: 500), spreads.Shrunk(1, periods: 20));
    }

    /// <summary>Ratios of two sums at each knot.</summary>
    private sealed class Curve
    {
        private readonly double[] sums = new double[FitConstants.Knots], weights = new double[FitConstants.Knots];

        public void Add(double at, double sum, double weight)
        {
            (int knot, double share) = FitConstants.Locate(at);
            (sums[knot], weights[knot]) = (sums[knot] + (1 - share) * sum, weights[knot] + (1 - share) * weight);
            (sums[knot + 1], weights[knot + 1]) = (sums[knot + 1] + share * sum, weights[knot + 1] + share * weight);
        }

        /// <summary>The ratios, each drawn by so many periods towards those of its neighbours and the usual value.</summary>
        public double[] Shrunk(double usual, double periods) =>
        [
            .. sums.Select((sum, j) =>
            {
                double Near(double[] values) => values.Select((value, i) => i == j ? 0 : value * Math.Pow(0.1, Math.Abs(i - j) - 1)).Sum();
                return Math.Round((sum + periods * (Near(sums) + periods * usual) / (Near(weights) + periods)) / (weights[j] + periods), 5);
            }),
        ];
    }
}
