using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Estimation;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Lifts;

/// <summary>
/// The sales in and near events, of one SKU or of many, against those of the same weekday in the weeks around.
/// </summary>
internal sealed class EventTally
{
    // Not zero, since factors are divided by.
    private const double LeastFactor = 0.01;

    // Beyond this, the ordinary periods have sold too little to measure anything against.
    private const double GreatestFactor = 25;

    // Ordinary periods are sought so many weeks, or months, to each side.
    private const int Reach = 6;

    // How far even a large fleet's sales in one period stray by chance, as a variance.
    private const double PeriodNoise = 0.01;

    // Where the ordinary periods sell less than this share of the SKU's mean, the shop hardly trades.
    private const double LeastShareOfOverall = 0.15;

    // The usual variance counts as this many of the SKU's own.
    private const double UsualComparisons = 2;
    private const int Decimals = 3;

    private readonly Dictionary<string, Sums> byTerm = [];

    /// <param name="past">One SKU's history.</param>
    /// <param name="lifts">Those of its promotions and prices.</param>
    /// <param name="marks">Its location's events.</param>
    public static EventTally Of(ComparablePeriods past, Lift[] lifts, EventMark[] marks)
    {
        Period first = past.Start.Period;
        EventMark[] inHistory = [.. EventMark.Between(marks, first, first + past.Count)];
        bool[] isMarked = new bool[past.Count];
        foreach (EventMark mark in inHistory)
            isMarked[mark.Period - first] = true;

        double overall = past.MeanSold();
        List<(EventMark Mark, Usual Usual)> compared = [];
        foreach (EventMark mark in inHistory.Where(mark => past.IsUsable(mark.Period - first)))
        {
            // A Sunday on which a shop opens for once is no multiple of those on which it is shut.
            Usual? around = UsualAround(mark.Period - first, past, lifts, isMarked);
            if (around is { } usual && usual.Mean + 1 >= LeastShareOfOverall * overall)
                compared.Add((mark, usual));
        }

        double dispersion = Dispersion(compared.Select(each => each.Usual));
        var tally = new EventTally();
        foreach ((EventMark mark, Usual usual) in compared)
        {
            int t = mark.Period - first;
            double mean = usual.Mean * lifts[t].Factor;
            double demand = past.Demand(t, mean, dispersion * FitConstants.UsualVariance(mean)).Mean;
            double precision = 1 / (dispersion * FitConstants.UsualVarianceOverMean(Math.Max(mean, overall)));
            tally.byTerm[mark.Term] = tally
                .byTerm.GetValueOrDefault(mark.Term)
                .Plus(precision * demand, precision * mean);
        }

        return tally;
    }

    public static double Bounded(double factor) => Math.Clamp(factor, LeastFactor, GreatestFactor);

    public void Add(EventTally other)
    {
        foreach ((string term, Sums sums) in other.byTerm)
            byTerm[term] = byTerm.GetValueOrDefault(term).Beside(sums);
    }

    /// <summary>The factors that the sales show beyond those known; null where they show none.</summary>
    /// <param name="known">The factor of a term so far.</param>
    /// <param name="margin">By how many times its noise a squared effect must exceed that noise.</param>
    public Dictionary<string, float>? Estimate(Func<string, double> known, double margin)
    {
        Dictionary<string, float> factors = [];
        foreach ((string term, Sums sums) in byTerm.OrderBy(each => each.Key, StringComparer.Ordinal))
        {
            double soFar = Bounded(known(term));
            double factor = Math.Round(Bounded(soFar * sums.FactorBeyond(soFar, margin)) / soFar, Decimals);
            if (factor != 1)
                factors[term] = (float)factor;
        }

        return factors.Count > 0 ? factors : null;
    }

    /// <returns>Null where fewer than two ordinary periods are near.</returns>
    private static Usual? UsualAround(int period, ComparablePeriods past, Lift[] lifts, bool[] isMarked)
    {
        int count = 0;
        double sum = 0;
        double squares = 0;
        for (int t = period - Reach * past.Week; t <= period + Reach * past.Week; t += past.Week)
        {
            if (!past.IsUsable(t) || isMarked[t])
                continue;
            double ordinary = past.Sold(t) / lifts[t].Factor;
            count++;
            sum += ordinary;
            squares += ordinary * ordinary;
        }

        return count < 2 ? null : new(sum / count, Math.Max(0, squares - sum * sum / count) / (count - 1));
    }

    /// <summary>The variance of the ordinary periods, as a multiple of the usual one.</summary>
    private static double Dispersion(IEnumerable<Usual> compared)
    {
        double[] ratios =
        [
            .. compared
                .Where(usual => usual.Mean > 0)
                .Select(usual => usual.Variance / FitConstants.UsualVariance(usual.Mean)),
        ];
        return (ratios.Sum() + UsualComparisons) / (ratios.Length + UsualComparisons);
    }

    private readonly record struct Usual(double Mean, double Variance);

    /// <summary>Sales and what was expected, both in units of their Poisson-like precision.</summary>
    private readonly record struct Sums(double Sold, double Expected, int Occasions)
    {
        public Sums Plus(double sold, double expected) =>
            new(Sold + sold, Expected + expected, sold + expected > 0 ? Occasions + 1 : Occasions);

        /// <summary>With another SKU's, which had the same days.</summary>
        public Sums Beside(Sums other) =>
            new(Sold + other.Sold, Expected + other.Expected, Math.Max(Occasions, other.Occasions));

        // Most events leave most goods alone, so each keeps only what exceeds its noise.
        public double FactorBeyond(double known, double margin)
        {
            double mean = Expected * known;
            if (mean <= 0)
                return 1;

            double deviation = Sold / mean - 1;
            double growth = Math.Max(1, 1 + deviation);
            double noise = (1 + margin) * (growth * growth * PeriodNoise / Occasions + growth / mean);
            return deviation * deviation > noise ? 1 + deviation - noise / deviation : 1;
        }
    }
}
