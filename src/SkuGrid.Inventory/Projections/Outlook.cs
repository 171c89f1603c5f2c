namespace SkuGrid.Inventory.Projections;

/// <summary>The demand that an order faces: that of its arrival period, and the total from now through it.</summary>
internal readonly record struct Outlook(double ArrivalMean, double TotalMean, double TotalSd, double ArrivalSd)
{
    /// <summary>The total if it runs two standard deviations low, which is what a shelf's limit allows for.</summary>
    public double LowTotal => Math.Max(0, TotalMean - 2 * TotalSd);

    public static Outlook Of(ReadOnlySpan<Demand> demand)
    {
        if (demand.IsEmpty)
            return default;

        double mean = 0;
        double variance = 0;
        foreach (Demand period in demand)
        {
            mean += period.Mean;
            variance += period.Variance;
        }

        Demand arrival = demand[^1];
        return new(arrival.Mean, mean, Math.Sqrt(variance), Math.Sqrt(arrival.Variance));
    }
}
