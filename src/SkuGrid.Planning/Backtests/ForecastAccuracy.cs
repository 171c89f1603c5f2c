namespace SkuGrid.Planning.Backtests;

/// <summary>How good the forecasts were that each order had for the period of its arrival.</summary>
/// <param name="Error">The sum of the absolute errors of the mean, over the sum of demand.</param>
/// <param name="Bias">The sum of the errors over that of demand; above 0 where the forecasts were too high.</param>
/// <param name="BandHeld">
/// The share of periods whose demand lay from the 10% to the 90% quantile, both included.
/// </param>
/// <param name="NaiveError">The error of the seasonal naive forecast.</param>
/// <param name="NaiveBias">Its bias.</param>
internal sealed record ForecastAccuracy(double Error, double Bias, double BandHeld, double NaiveError, double NaiveBias)
{
    /// <returns>Null where no forecast met any demand.</returns>
    public static ForecastAccuracy? Of(ForecastScore[] skus)
    {
        double demand = skus.Sum(sku => sku.Demand);
        if (demand == 0)
            return null;

        return new(
            Error: skus.Sum(sku => sku.Own.Absolute) / demand,
            Bias: skus.Sum(sku => sku.Own.Signed) / demand,
            BandHeld: skus.Sum(sku => (double)sku.InBand) / skus.Sum(sku => (double)sku.Periods),
            NaiveError: skus.Sum(sku => sku.Naive.Absolute) / demand,
            NaiveBias: skus.Sum(sku => sku.Naive.Signed) / demand
        );
    }
}
