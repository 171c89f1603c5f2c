namespace SkuGrid.Planning;

/// <summary>
/// Notices a level that lags, as it does behind steady growth or decline, from errors that keep one sign.
/// All three are discounted sums.
/// </summary>
internal readonly record struct Drift(double Errors, double Forecasts, double Variance)
{
    private const double Discount = 0.9, StandardErrors = 2.75, Damping = 0.9;

    public Drift After(double error, double forecast, double variance) =>
        new(Discount * Errors + error, Discount * Forecasts + forecast, Discount * Discount * Variance + variance);

    /// <summary>
    /// What to multiply the level by, so many periods ahead; 1 unless the errors exceed chance. A level that lags by a
    /// share b, and moves by <paramref name="gain"/> of each error, is following a trend of b · gain a period.
    /// </summary>
    public double Factor(double gain, int ahead)
    {
        double chance = StandardErrors * StandardErrors * Variance;
        double lag = Errors * Errors > chance && Forecasts > 0 ? (Errors - chance / Errors) / Forecasts : 0;
        return Math.Clamp(1 + lag * (1 + gain * (1 - Math.Pow(Damping, ahead)) / (1 - Damping)), 0.5, 1.5);
    }
}
