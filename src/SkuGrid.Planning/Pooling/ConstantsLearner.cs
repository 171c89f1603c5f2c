using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using System.Text.Json.Serialization;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Seasons;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Pooling;

/// <summary>Runs the fit over past sales, and learns <see cref="FitConstants"/> from its errors.</summary>
/// <param name="calendar">The periods.</param>
/// <param name="ages">
/// Whether the fit already corrects for its level, so that what remains can be put down to age.
/// </param>
internal sealed class ConstantsLearner(PeriodCalendar calendar, bool ages)
{
    private const int Speeds = Level.Speeds;

    // Orders rest on forecasts a few periods ahead, where a fast level is worth less than it is for the next.
    private const int Ahead = 2;

    // Last year's errors count half.
    private const double YearlyFade = 0.5;

    // A fit is scored only once it has learned from this many periods.
    private const int PeriodsBeforeScoring = 4;

    // Added to a mean, so that errors at a mean of zero are not divided by zero.
    private const double LeastMean = 0.02;

    // How many periods of evidence each default counts for.
    private const double PriorForErrorProducts = 100;
    private const double PriorForCorrections = 50;
    private const double PriorForAgeing = 500;
    private const double PriorForSpreads = 20;

    private const int Decimals = 6;

    private readonly double[] errorProducts = new double[Speeds * Speeds];
    private readonly Curve corrections = new();
    private readonly Curve ageing = new();
    private readonly Curve spreads = new();
    private readonly LoneUnits loneUnits = new();
    private readonly LiftDoubtTally liftDoubts = new();

    // No part of the sums: it serves only while one history is gone through.
    [JsonIgnore]
    private readonly PastForecast[] recent = new PastForecast[Ahead];

    private double totalWeight;

    /// <summary>Takes one SKU's history, which ends at the cut of the prior's window.</summary>
    /// <param name="history">Its sales.</param>
    /// <param name="lifts">Their lifts, or none.</param>
    /// <param name="prior">What the pool lends it.</param>
    /// <param name="learned">Told the index of each period, with the fit that has just learned from it.</param>
    public void Add(
        ReadOnlySpan<Observation> history,
        ReadOnlySpan<Lift> lifts,
        Prior prior,
        Action<int, DemandFit>? learned
    )
    {
        var fit = DemandFit.Start(prior, Season.Flat);
        var learner = new FitLearner(fit, calendar, prior, divisible: false);
        double fadePerPeriod = Math.Pow(YearlyFade, calendar.Days() / Age.DaysInYear);
        double weight = Math.Pow(fadePerPeriod, history.Length);
        int scored = 0;
        for (int index = 0; index < history.Length; index++)
        {
            Observation seen = history[index];
            Lift lift = Lift.At(lifts, index);
            Period period = prior.Window.Cut - history.Length + index;
            if (seen.ShowsDemand() && seen.Planned is null && fit.Periods >= PeriodsBeforeScoring)
            {
                Score(fit, prior, period, seen, lift, weight, scored);
                scored++;
            }

            learner.Observe(period, seen, lift);
            learned?.Invoke(index, fit);
            weight /= fadePerPeriod;
        }
    }

    /// <summary>Takes what another has learned from other SKUs.</summary>
    public void Add(ConstantsLearner other)
    {
        TensorPrimitives.Add(errorProducts, other.errorProducts, errorProducts);
        corrections.Add(other.corrections);
        ageing.Add(other.ageing);
        spreads.Add(other.spreads);
        loneUnits.Add(other.loneUnits);
        liftDoubts.Add(other.liftDoubts);
        totalWeight += other.totalWeight;
    }

    public FitConstants Learned()
    {
        double[] products = new double[errorProducts.Length];
        for (int cell = 0; cell < products.Length; cell++)
        {
            double sum = errorProducts[cell] + PriorForErrorProducts * FitConstants.Default.ErrorProducts[cell];
            products[cell] = Math.Round(sum / (totalWeight + PriorForErrorProducts), Decimals);
        }

        return new(
            products,
            corrections.Shrunk(usual: 0, PriorForCorrections),
            ageing.Shrunk(usual: 0, PriorForAgeing),
            LearnedSpreads()
        )
        {
            LiftDoubts = liftDoubts.Learned(),
        };
    }

    // Variance grows with the mean. At a volume that is seldom seen, a few gross errors would else set that of all SKUs.
    private double[] LearnedSpreads()
    {
        static double UsualAt(int knot) => FitConstants.UsualVariance(FitConstants.MeanAt(knot));

        double[] ratios = spreads.Plus(loneUnits.Shortfall).Shrunk(usual: 1, PriorForSpreads);
        for (int knot = ratios.Length - 2; knot > 0; knot--)
        {
            for (int higher = knot + 1; higher < ratios.Length; higher++)
            {
                bool isBetterKnown = spreads.At(higher).Weight > spreads.At(knot).Weight;
                double sameVariance = Math.Round(ratios[higher] * UsualAt(higher) / UsualAt(knot), Decimals);
                if (isBetterKnown)
                    ratios[knot] = Math.Min(ratios[knot], sameVariance);
            }
        }

        return ratios;
    }

    private void Score(
        DemandFit fit,
        Prior prior,
        Period period,
        Observation seen,
        Lift lift,
        double weight,
        int scoredBefore
    )
    {
        double season = prior.Season.At(calendar, period);
        double level = fit.Mean(prior);
        double mean = level * season;

        Expectation expected = fit.Expect(prior, mean, lift);
        bool soldOut = seen.InStock == false;
        DemandEstimate demand = soldOut
            ? fit.Uncensor(expected.Lifted, seen.Sold, divisible: false)
            : DemandEstimate.Exactly(seen.Sold);
        double ceiling = fit.Ceiling(prior, mean);
        var outcome = new Outcome(Math.Min(expected.ForLevel(demand.Mean), ceiling), season, weight);
        if (lift != Lift.None)
        {
            var withoutDoubt = new DemandEstimate(expected.Lifted.Mean, fit.Variance(prior, expected.Lifted.Mean));
            liftDoubts.Add(lift.Size(), withoutDoubt, demand, weight);
        }

        DemandEstimate strayed = expected.ForSpread(demand);
        ScoreSpread(seen, mean, outcome with { Demand = Math.Min(strayed.Mean, ceiling) }, strayed.Variance);

        recent[scoredBefore % Ahead] = new(
            fit.Level.AtEachSpeed(),
            fit.Level.Blend(),
            fit.ErrorScale(prior, level, season)
        );
        for (int slot = Math.Min(scoredBefore, Ahead - 1); slot >= 0; slot--)
        {
            ScoreLevel(recent[slot].Blend, outcome, fit.Age, prior.Constants);
            ScoreSpeeds(recent[slot], outcome);
            totalWeight += weight;
        }
    }

    private void ScoreSpread(Observation seen, double mean, Outcome outcome, double unseenVariance)
    {
        double error = outcome.Demand - mean;
        double squaredError = error * error + unseenVariance;
        double scale = FitConstants.UsualVariance(mean + LeastMean);
        double expected = FitConstants.UsualVariance(mean);
        spreads.Add(mean, outcome.Weight * squaredError / scale, outcome.Weight * expected / scale);
        loneUnits.Add(seen, mean, squaredError, outcome.Weight, scale);
    }

    private void ScoreLevel(double level, Outcome outcome, Age age, FitConstants known)
    {
        double size = FitConstants.Size(level);
        double excess = (outcome.Demand - outcome.Season * level) / size;
        double exposure = outcome.Weight * outcome.Season / Ahead;
        corrections.Add(level, outcome.Weight * excess / Ahead, exposure);
        if (!ages || age.Years is not { } years)
            return;

        double explainedByLevel = outcome.Season * (known.Corrected(level, age: null) - level) / size;
        ageing.Add(years, outcome.Weight * (excess - explainedByLevel) / Ahead, exposure);
    }

    private void ScoreSpeeds(in PastForecast forecast, Outcome outcome)
    {
        Vector256<double> errors = Vector256.Create(outcome.Demand) - outcome.Season * forecast.Levels;
        SpeedErrors.Add(errorProducts, kept: 1, errors, outcome.Weight / forecast.Scale);
    }

    /// <summary>A period's demand with any spike cut off, its season factor, and how much it counts.</summary>
    private readonly record struct Outcome(double Demand, double Season, double Weight);

    /// <summary>The level as it stood before a recent period, and what its errors are divided by.</summary>
    private readonly record struct PastForecast(Vector256<double> Levels, double Blend, double Scale);
}
