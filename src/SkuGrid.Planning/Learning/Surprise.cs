namespace SkuGrid.Planning.Learning;

/// <summary>
/// How far the last few periods were from their forecasts. It changes no forecast, and only raises alerts.
/// </summary>
/// <param name="Score">
/// A moving mean of the errors, in their standard deviations. By chance alone its own is about a half.
/// </param>
internal readonly record struct Surprise(double Score)
{
    // Two or three periods carry most of the weight, so that a change shows at once.
    private const double WeightOfPast = 0.6;
    private const double WeightOfLatest = 0.4;

    /// <summary>
    /// The standard deviation that errors are measured in. It is at least 1, so one unit is no surprise.
    /// </summary>
    public static double Scale(double variance) => Math.Sqrt(variance + 1);

    public Surprise After(double error, double variance) =>
        new(WeightOfPast * Score + WeightOfLatest * error / Scale(variance));
}
