using MathNet.Numerics.Distributions;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Demands;

/// <summary>
/// A constant shift plus K exponential phases of one rate, where K is <c>few</c> with the weight <c>fewWeight</c>,
/// and otherwise <c>many</c>.
/// </summary>
internal sealed class MixedErlangDemand(
    double mean,
    double variance,
    double shift,
    double rate,
    long few,
    long many,
    double fewWeight
) : Demand(mean, variance)
{
    private const double PhaseLimit = 1e15;
    private const double NegligibleWeight = 1e-14;

    private ProbabilityTable? phases;

    public double Shift => shift;

    public double Rate => rate;

    public long MostPhases => many;

    /// <summary>The distribution of K. Built on first use: only a projection that counts phases needs it.</summary>
    public ProbabilityTable Phases => phases ??= CountPhases();

    /// <summary>The fits of Tijms, as in de Kok and Meijer, A.2 and A.3.</summary>
    public static MixedErlangDemand Fit(double mean, double sd, double shift)
    {
        double meanAboveShift = mean - shift;
        double cvSquared = sd * sd / (meanAboveShift * meanAboveShift);
        Mixture mixture = cvSquared <= 1 ? FitSteady(cvSquared) : FitErratic(cvSquared);
        if (mixture.Many > PhaseLimit)
        {
            throw new ArgumentOutOfRangeException(
                nameof(sd),
                sd,
                "The standard deviation is too far from the mean for a mixed Erlang."
            );
        }

        bool isPlainErlang = mixture.FewWeight > 1 - 1e-12;
        double few = mixture.Few;
        double many = isPlainErlang ? few : mixture.Many;
        double fewWeight = isPlainErlang ? 1 : Math.Max(0, mixture.FewWeight);
        double meanPhases = fewWeight * few + (1 - fewWeight) * many;
        return new(mean, sd * sd, shift, meanPhases / meanAboveShift, (long)few, (long)many, fewWeight);
    }

    public override double Sample(Random random)
    {
        long count = random.NextDouble() < fewWeight ? few : many;
        return shift + new Erlang(count, rate).Sample(random);
    }

    internal override Overshoot Beyond(double stock)
    {
        Overshoot withFew = new Erlang(few, rate).Beyond(stock - shift);
        Overshoot withMany = new Erlang(many, rate).Beyond(stock - shift);
        return Overshoot.Mix(fewWeight, withFew, withMany);
    }

    internal override Demand Sum(int periods)
    {
        if (periods <= 1)
            return base.Sum(periods);

        // The number of periods with few phases is binomial.
        List<ErlangSumDemand.Part> parts = [];
        for (int withFew = 0; withFew <= periods; withFew++)
        {
            double count = (double)withFew * few + (double)(periods - withFew) * many;
            double weight = Binomial.PMF(fewWeight, periods, withFew);
            if (weight > NegligibleWeight)
                parts.Add(new(new Erlang(count, rate), weight));
        }

        return new ErlangSumDemand(periods * Mean, periods * Variance, periods * shift, [.. parts]);
    }

    /// <summary>A.2: k − 1 or k phases.</summary>
    private static Mixture FitSteady(double cvSquared)
    {
        double k = Math.Floor(1 / cvSquared) + 1;
        double root = Math.Sqrt(Math.Max(0, k * (1 + cvSquared - k * cvSquared)));
        return new(k - 1, k, (k * cvSquared - root) / (1 + cvSquared));
    }

    /// <summary>
    /// A.3: 1 or k phases. The paper prints c² under the root of k, where c⁴ is needed to keep the weight real.
    /// </summary>
    private static Mixture FitErratic(double cvSquared)
    {
        double k = Math.Max(3, Math.Ceiling(2 * cvSquared + 2 * Math.Sqrt(cvSquared * cvSquared - 1)));
        double root = Math.Sqrt(Math.Max(0, k * k + 4 - 4 * k * cvSquared));
        return new(1, k, (2 * k * cvSquared + k - 2 - root) / (2 * (k - 1) * (1 + cvSquared)));
    }

    private ProbabilityTable CountPhases()
    {
        double[] weights = new double[many - few + 1];
        weights[0] = fewWeight;
        weights[^1] += 1 - fewWeight;
        return new(few, weights);
    }

    private readonly record struct Mixture(double Few, double Many, double FewWeight);
}
