namespace SkuGrid.Planning.Learning;

/// <summary>
/// Notices a level that lags, as it does behind steady growth or decline, from errors that keep one sign.
/// All three are discounted sums.
/// </summary>
internal readonly record struct Drift(double Errors, double Forecasts, double Variance)
{
    // About the last ten periods count.
    private const double Discount = 0.9;

    // Chance alone takes the sum of errors this far less than once in a hundred times.
    private const double StandardErrors = 2.75;

    // Each period ahead carries on this share of the trend of the one before, since few trends last.
    private const double Damping = 0.9;

    // A trend never moves a forecast by more than half.
    private const double LeastFactor = 0.5;
    private const double GreatestFactor = 1.5;

    public Drift After(double error, double forecast, double variance) =>
        new(Discount * Errors + error, Discount * Forecasts + forecast, Discount * Discount * Variance + variance);

    /// <summary>
    /// What to multiply the level by, so many periods ahead; 1 unless the errors exceed chance. A level that lags by a
    /// share b, and moves by <paramref name="gain"/> of each error, is following a trend of b · gain a period.
    /// </summary>
    public double Factor(double gain, int ahead)
    {
        double squareByChance = StandardErrors * StandardErrors * Variance;
        bool exceedsChance = Errors * Errors > squareByChance && Forecasts > 0;
        if (!exceedsChance)
            return 1;

        double lag = (Errors - squareByChance / Errors) / Forecasts;
        double trend = gain * (1 - Math.Pow(Damping, ahead)) / (1 - Damping);
        return Math.Clamp(1 + lag * (1 + trend), LeastFactor, GreatestFactor);
    }
}
