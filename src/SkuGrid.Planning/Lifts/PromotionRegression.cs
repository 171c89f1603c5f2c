using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Lifts;

/// <summary>
/// Fits one SKU's sales as a level times exp(coefficients · terms), by negative binomial quasi-likelihood. Each weekday
/// of each quarter has a level of its own, so that neither the seasons nor a trend pass for a lift.
/// </summary>
internal sealed class PromotionRegression(ComparablePeriods past, PromotionTerms[] terms, LiftPrior prior)
{
    private const int PeriodsCompared = 13;
    private const int MostSteps = 10;

    // A step changes no coefficient by more than this, since scoring overshoots from afar. The search ends at a small
    // one.
    private const double LongestStep = 1;
    private const double SmallStep = 0.03;

    // Last year's promotions count this much.
    private const double YearlyFade = 0.7;

    // The usual variance counts as this many periods of the SKU's own errors.
    private const double UsualPeriods = 8;

    // Even a period that sold out early counts for this much, which keeps the steps from growing without bound.
    private const double LeastShareShown = 0.2;

    private readonly int width = prior.Coefficients.Length;
    private double dispersion = 1;

    /// <returns>Null where no offer differs from those of the periods around it.</returns>
    public Likelihood? Fit()
    {
        List<Stratum> strata = Strata();
        if (strata.Count == 0)
            return null;

        Vector<double> ofPool = Likelihood.VectorOf(prior.Coefficients);
        Vector<double> variances = Kinship.OfSku(prior);
        Vector<double> coefficients = ofPool;
        for (int steps = 1; ; steps++)
        {
            Likelihood likelihood = Around(coefficients, strata);
            Vector<double> step = likelihood.Best(ofPool, variances) - coefficients;
            double length = step.AbsoluteMaximum();
            if (length < SmallStep || steps == MostSteps)
                return likelihood;
            coefficients += step * Math.Min(1, LongestStep / length);
        }
    }

    /// <summary>The sets of periods that share a level, without those that show nothing of the terms.</summary>
    private List<Stratum> Strata()
    {
        List<Stratum> strata = [];
        int blockLength = PeriodsCompared * past.Week;
        for (int end = past.Count; end > 0; end -= blockLength)
        {
            double yearsAgo = (past.Count - end) * past.Start.Calendar.Days() / PeriodCalendar.DaysInYear;
            for (int last = end - 1; last >= end - past.Week; last--)
            {
                int[] periods =
                [
                    .. Enumerable.Range(0, PeriodsCompared).Select(i => last - i * past.Week).Where(past.IsUsable),
                ];
                bool varies = periods.Any(t => terms[t] != terms[periods[0]]);
                if (varies && periods.Any(t => past.Sold(t) > 0))
                    strata.Add(new(periods, RowsOf(periods), Math.Pow(YearlyFade, yearsAgo)));
            }
        }

        return strata;
    }

    private double[] RowsOf(int[] periods)
    {
        double[] rows = new double[periods.Length * width];
        for (int i = 0; i < periods.Length; i++)
            terms[periods[i]].WriteTo(rows.AsSpan(i * width, width), prior.Kinds);
        return rows;
    }

    /// <summary>The quadratic that matches the likelihood at these coefficients.</summary>
    private Likelihood Around(Vector<double> coefficients, List<Stratum> strata)
    {
        var sums = new Sums(width);
        double[] values = coefficients.ToArray();
        foreach (Stratum stratum in strata)
            Add(stratum, values, sums);

        dispersion = (sums.SquaredErrors + UsualPeriods) / (sums.DegreesOfFreedom + UsualPeriods);
        Matrix<double> precision = Matrix<double>.Build.Dense(width, width, sums.Products);
        Vector<double> pull = Vector<double>.Build.Dense(sums.Scores) + precision * coefficients;
        return new Likelihood(precision, pull).Times(1 / dispersion);
    }

    private void Add(Stratum stratum, double[] coefficients, Sums sums)
    {
        int count = stratum.Periods.Length;
        ReadOnlySpan<double> Row(int i) => stratum.Rows.AsSpan(i * width, width);

        Span<double> means = stackalloc double[count];
        double sold = 0;
        for (int i = 0; i < count; i++)
        {
            means[i] = Math.Exp(TensorPrimitives.Dot(Row(i), coefficients));
            sold += past.Sold(stratum.Periods[i]);
        }

        TensorPrimitives.Multiply(means, stratum.DemandOverSales * sold / TensorPrimitives.Sum<double>(means), means);

        Span<Outcome> outcomes = stackalloc Outcome[count];
        Span<double> centre = stackalloc double[width];
        double information = 0;
        double weight = 0;
        double weightedRatios = 0;
        for (int i = 0; i < count; i++)
        {
            outcomes[i] = OutcomeOf(stratum.Periods[i], means[i]);
            TensorPrimitives.MultiplyAdd(Row(i), outcomes[i].Information, centre, centre);
            information += outcomes[i].Information;
            weight += outcomes[i].Weight;
            weightedRatios += outcomes[i].Weight * outcomes[i].Ratio;
        }

        // Measuring terms and sales from their weighted means takes the level out of the problem.
        double meanRatio = weightedRatios / weight;
        stratum.DemandOverSales *= meanRatio;
        TensorPrimitives.Divide(centre, information, centre);
        Span<double> centred = stackalloc double[width];
        for (int i = 0; i < count; i++)
        {
            double error = outcomes[i].Ratio / meanRatio - 1;
            TensorPrimitives.Subtract(Row(i), centre, centred);
            sums.Add(centred, stratum.Weight * outcomes[i].Weight * error, stratum.Weight * outcomes[i].Information);
            sums.SquaredErrors += outcomes[i].Weight * error * error;
        }

        sums.DegreesOfFreedom += count - 1;
    }

    private Outcome OutcomeOf(int period, double mean)
    {
        double variance = FitConstants.UsualVariance(mean);
        DemandEstimate demand = past.Demand(period, mean, dispersion * variance);
        double weight = mean * mean / variance;
        double shareShown = Math.Max(LeastShareShown, 1 - demand.Variance / (dispersion * variance));
        return new(demand.Mean / mean, weight, shareShown * weight);
    }

    /// <param name="Ratio">A period's demand over its mean.</param>
    /// <param name="Weight">One over the variance of that ratio.</param>
    /// <param name="Information">The same, less what a stock-out has hidden.</param>
    private readonly record struct Outcome(double Ratio, double Weight, double Information);

    /// <param name="Periods">Those that share a level.</param>
    /// <param name="Rows">Their terms, one period after another.</param>
    /// <param name="Weight">How much they still count.</param>
    private sealed record Stratum(int[] Periods, double[] Rows, double Weight)
    {
        /// <summary>What stock-outs have hidden of the level, as each step finds it.</summary>
        public double DemandOverSales { get; set; } = 1;
    }

    private sealed class Sums(int width)
    {
        public double[] Products { get; } = new double[width * width];

        public double[] Scores { get; } = new double[width];

        public double SquaredErrors { get; set; }

        public double DegreesOfFreedom { get; set; }

        public void Add(ReadOnlySpan<double> terms, double score, double information)
        {
            for (int term = 0; term < width; term++)
            {
                if (terms[term] == 0)
                    continue;
                Span<double> products = Products.AsSpan(term * width, width);
                TensorPrimitives.MultiplyAdd(terms, information * terms[term], products, products);
                Scores[term] += terms[term] * score;
            }
        }
    }
}
