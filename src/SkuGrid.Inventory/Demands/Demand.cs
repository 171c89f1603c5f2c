using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory;

/// <summary>The distribution of one period's demand, in units. Instances are immutable and safe to share.</summary>
public abstract class Demand
{
    /// <summary>A mean below this counts as no demand.</summary>
    private protected const double NegligibleMean = 1e-9;

    private protected Demand(double mean, double variance)
    {
        Mean = mean;
        Variance = variance;
    }

    /// <summary>No demand at all, as on a day when the shop is shut.</summary>
    public static Demand None { get; } = Table([1]);

    /// <summary>The mean, in units.</summary>
    public double Mean { get; }

    /// <summary>The variance, in units squared.</summary>
    public double Variance { get; }

    /// <summary>Whether demand, and so every order, comes in whole units.</summary>
    public bool IsWhole => this is WholeDemand;

    /// <summary>Poisson demand.</summary>
    public static Demand Poisson(double mean) => new CountDemand(Require.Positive(mean), mean);

    /// <summary>Geometric demand on 0, 1, 2, …, whose variance is mean · (1 + mean).</summary>
    public static Demand Geometric(double mean) => new CountDemand(Require.Positive(mean), mean * (1 + mean));

    /// <summary>
    /// Negative binomial demand. The variance must be at least the mean; where they are equal it is Poisson.
    /// </summary>
    public static Demand NegativeBinomial(double mean, double sd)
    {
        Require.Positive(sd);
        Require.Positive(mean);
        double variance = sd * sd;
        if (variance < mean * (1 - 1e-9))
        {
            throw new ArgumentOutOfRangeException(
                nameof(sd),
                sd,
                "A negative binomial's standard deviation is at least the square root of its mean."
            );
        }

        return new CountDemand(mean, Math.Max(mean, variance));
    }

    /// <summary>
    /// Whole-number demand with these moments: negative binomial where the variance is at least the mean, otherwise
    /// the binomial with this mean and the nearest variance that is not smaller.
    /// </summary>
    public static Demand Whole(double mean, double sd)
    {
        Require.NotNegative(mean);
        if (mean < NegligibleMean)
            return None;

        Require.NotNegative(sd);
        double variance = sd * sd;
        if (variance >= 0.999 * mean)
            return new CountDemand(mean, Math.Max(mean, variance));

        double trials = Math.Ceiling(mean / (1 - variance / mean) - 1e-9);
        bool isConstant = trials - mean < 1e-6;
        return isConstant ? TableDemand.Of([1], (long)trials) : new CountDemand(mean, mean * (1 - mean / trials));
    }

    /// <summary>Whole-number demand with P(D = k) = probabilities[k]. They must sum to 1.</summary>
    public static Demand Table(IReadOnlyList<double> probabilities) => TableDemand.Of(probabilities);

    /// <summary>
    /// Normal demand in whole units: the density at 1, 2, …, and the rest of the mass at 0. Its moments stray from
    /// those given where the mean is within two standard deviations of 0, or the standard deviation is below a half.
    /// </summary>
    public static Demand Normal(double mean, double sd) =>
        NormalDemand.Of(Require.Positive(mean), Require.Positive(sd) * sd);

    /// <summary>Gamma demand with the given moments.</summary>
    public static Demand Gamma(double mean, double sd) =>
        new GammaDemand(Require.Positive(mean), Require.Positive(sd) * sd);

    /// <summary>
    /// The two-moment fit to a mixture of two Erlangs with one rate: of k − 1 and k phases where sd ≤ mean,
    /// of 1 and k phases otherwise. With a shift, demand is that constant plus such a mixture.
    /// </summary>
    public static Demand MixedErlang(double mean, double sd, double shift = 0)
    {
        Require.NotNegative(shift);
        Require.Positive(mean);
        if (shift >= mean)
            throw new ArgumentOutOfRangeException(nameof(shift), shift, "The shift must be below the mean.");
        return MixedErlangDemand.Fit(mean, Require.Positive(sd), shift);
    }

    /// <summary>The constant mean − sd plus an exponential. The standard deviation must not exceed the mean.</summary>
    public static Demand ShiftedExponential(double mean, double sd)
    {
        Require.Positive(sd);
        Require.Positive(mean);
        if (sd > mean)
        {
            throw new ArgumentOutOfRangeException(
                nameof(sd),
                sd,
                "A shifted exponential's standard deviation is at most its mean."
            );
        }

        return new MixedErlangDemand(mean, sd * sd, shift: mean - sd, rate: 1 / sd, few: 1, many: 1, fewWeight: 1);
    }

    /// <summary>
    /// A mixture of two exponentials with the first three moments of the gamma. The standard deviation must be at
    /// least the mean.
    /// </summary>
    public static Demand Hyperexponential(double mean, double sd)
    {
        Require.Positive(sd);
        Require.Positive(mean);
        if (sd < mean)
        {
            throw new ArgumentOutOfRangeException(
                nameof(sd),
                sd,
                "A hyperexponential's standard deviation is at least its mean."
            );
        }

        return HyperexponentialDemand.Fit(mean, sd * sd);
    }

    /// <summary>Draws one period's demand.</summary>
    public abstract double Sample(Random random);

    /// <summary>Negative binomial or gamma demand with these moments.</summary>
    internal static Demand Fit(double mean, double variance, bool whole)
    {
        double sd = Math.Sqrt(variance);
        return whole || mean < NegligibleMean ? Whole(mean, sd) : Gamma(mean, Math.Max(sd, 1e-6 * mean));
    }

    /// <summary>How far demand exceeds the given stock.</summary>
    internal abstract Overshoot Beyond(double stock);

    /// <summary>E[(stock − D)⁺], what is expected to be left of the stock.</summary>
    internal double Left(double stock) => stock <= 0 ? 0 : Math.Max(0, stock - Mean + Beyond(stock).Mean);

    /// <summary>The demand of several independent periods together; a two-moment fit if no better is known.</summary>
    internal virtual Demand Sum(int periods) => periods == 1 ? this : Over(periods);

    /// <summary>
    /// Demand of the same kind, with mean and variance multiplied by a length of time that need not be whole.
    /// </summary>
    internal virtual Demand Over(double periods) => Fit(periods * Mean, periods * Variance, IsWhole);

    /// <summary>The least stock, whole where demand is, that demand exceeds with at most this probability.</summary>
    internal double Fractile(double shortage) =>
        Search.Least(stock => Beyond(stock).Probability <= shortage, Mean, Math.Sqrt(Variance), IsWhole);
}
