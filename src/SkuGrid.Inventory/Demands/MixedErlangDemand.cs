namespace SkuGrid.Inventory;

/// <summary>A constant shift plus K exponential phases of one rate, where K is <c>few</c> with weight <c>fewWeight</c>, else <c>many</c>.</summary>
internal sealed class MixedErlangDemand(double mean, double variance, double shift, double rate, long few, long many, double fewWeight)
    : Demand(mean, variance)
{
    private ProbabilityTable? phases;

    public double Shift => shift;

    public double Rate => rate;

    public long MostPhases => many;

    /// <summary>The distribution of K. Built on first use, since only a projection that counts phases needs it.</summary>
    public ProbabilityTable Phases => phases ??= CountPhases();

    /// <summary>
    /// The fits of Tijms, as in de Kok and Meijer, A.2 and A.3. The printed A.3 has c² under the root of k,
    /// where c⁴ is needed to keep the weight real.
    /// </summary>
    public static MixedErlangDemand Fit(double mean, double sd, double shift)
    {
        double rest = mean - shift, cv2 = sd * sd / (rest * rest);
        double many, few, weight;
        if (cv2 <= 1)
        {
            many = Math.Floor(1 / cv2) + 1;
            few = many - 1;
            weight = (many * cv2 - Math.Sqrt(Math.Max(0, many * (1 + cv2 - many * cv2)))) / (1 + cv2);
        }
        else
        {
            many = Math.Max(3, Math.Ceiling(2 * cv2 + 2 * Math.Sqrt(cv2 * cv2 - 1)));
            few = 1;
            weight = (2 * many * cv2 + many - 2 - Math.Sqrt(Math.Max(0, many * many + 4 - 4 * many * cv2))) / (2 * (many - 1) * (1 + cv2));
        }

        if (many > 1e15)
            throw new ArgumentOutOfRangeException(nameof(sd), sd, "The standard deviation is too far from the mean for a mixed Erlang.");
        if (weight > 1 - 1e-12)
            (many, weight) = (few, 1);
        weight = Math.Max(0, weight);
        return new(mean, sd * sd, shift, (weight * few + (1 - weight) * many) / rest, (long)few, (long)many, weight);
    }

    public override double Sample(Random random) =>
        shift + MathNet.Numerics.Distributions.Gamma.Sample(random, random.NextDouble() < fewWeight ? few : many, rate);

    internal override Overshoot Beyond(double stock) => Overshoot.Mix(
        fewWeight,
        Overshoot.OfGamma(few / rate, few / (rate * rate), stock - shift),
        Overshoot.OfGamma(many / rate, many / (rate * rate), stock - shift));

    // The number of periods with few phases is binomial.
    internal override Demand Sum(int periods) => periods <= 1 ? base.Sum(periods) : new ErlangSumDemand(
        periods * Mean,
        periods * Variance,
        periods * shift,
        rate,
        [
            .. Enumerable.Range(0, periods + 1)
                .Select(n => (Phases: (double)n * few + (double)(periods - n) * many, Weight: MathNet.Numerics.Distributions.Binomial.PMF(fewWeight, periods, n)))
                .Where(part => part.Weight > 1e-14),
        ]);

    private ProbabilityTable CountPhases()
    {
        double[] weights = new double[many - few + 1];
        weights[0] = fewWeight;
        weights[^1] += 1 - fewWeight;
        return new(few, weights);
    }
}
