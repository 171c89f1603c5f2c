namespace SkuGrid.Inventory;

/// <summary>The demand that an order faces: the mean of its arrival period, and the total from now through that period.</summary>
internal readonly record struct Outlook(double ArrivalMean, double TotalMean, double TotalSd, double ArrivalSd)
{
    /// <summary>The total if it runs two standard deviations low, which is what a shelf's limit allows for.</summary>
    public double LowTotal => Math.Max(0, TotalMean - 2 * TotalSd);

    public static Outlook Of(ReadOnlySpan<Demand> demand)
    {
        double mean = 0, variance = 0;
        foreach (Demand period in demand)
            (mean, variance) = (mean + period.Mean, variance + period.Variance);
        return demand.IsEmpty ? default : new(demand[^1].Mean, mean, Math.Sqrt(variance), Math.Sqrt(demand[^1].Variance));
    }
}
