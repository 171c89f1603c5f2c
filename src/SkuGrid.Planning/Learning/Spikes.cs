using SkuGrid.Planning.Estimation;

namespace SkuGrid.Planning.Learning;

/// <param name="Counted">The demand that the level should take in.</param>
/// <param name="IsNewLevel">Whether demand has more than doubled for good, so that the past hardly counts.</param>
/// <param name="Spikes">What to remember for the next period.</param>
internal readonly record struct SpikeVerdict(double Counted, bool IsNewLevel, Spikes Spikes);

/// <summary>One spike is shrugged off. A second in a row is a new level, and the first then counts after all.</summary>
/// <param name="HeldBack">What was cut off the last period's demand.</param>
internal readonly record struct Spikes(double HeldBack)
{
    // Demand beyond the mean by this many standard deviations, and as many customers' orders, is a spike.
    private const double Threshold = 2.5;

    // Variance over mean stands for one customer's order, which is taken as at least this.
    private const double SmallestCustomerOrder = 0.5;

    // Gives a mean of zero a variance to go by.
    private const double LeastMean = 0.01;

    private const double Doubling = 2;

    /// <summary>The most that one period's demand counts for, unless the next confirms it.</summary>
    public static double Ceiling(double mean, Spread spread, FitConstants pool)
    {
        double variance = spread.Variance(pool, mean + LeastMean);
        double customerOrder = Math.Max(SmallestCustomerOrder, variance / (mean + LeastMean));
        return mean + Threshold * Math.Sqrt(variance) + Threshold * customerOrder;
    }

    /// <summary>Whether a forecast error, up or down, is more than chance readily gives.</summary>
    public static bool IsSurprising(double error, double variance) => Math.Abs(error) > Threshold * Math.Sqrt(variance);

    public SpikeVerdict Judge(double demand, double mean, double ceiling)
    {
        bool isSecondInARow = demand > ceiling && HeldBack > 0;
        if (isSecondInARow)
            return new(demand + HeldBack, IsNewLevel: demand > Doubling * mean, new Spikes(HeldBack: 0));

        double counted = Math.Min(demand, ceiling);
        return new(counted, IsNewLevel: false, new Spikes(HeldBack: demand - counted));
    }
}
