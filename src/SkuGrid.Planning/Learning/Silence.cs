namespace SkuGrid.Planning.Learning;

/// <summary>
/// A silence that chance cannot explain means that the item is dying, faster than any speed would follow.
/// </summary>
/// <param name="MissedCustomers">How many orders of customers were expected since the last sale.</param>
internal readonly record struct Silence(double MissedCustomers)
{
    /// <summary>The share of its memory that the level keeps in each period while the item is dying.</summary>
    public const double ShareKept = 0.7;

    // Chance leaves out this many customers once in e^8, or three thousand, times.
    private const double Dying = 8;

    // So that a few empty periods of a fast mover, which more likely have another cause, do not settle it.
    private const double MostCustomersPerPeriod = 2;

    public bool MeansDying => MissedCustomers > Dying;

    public Silence After(double demand, double mean, double variance, double season)
    {
        if (demand > 0 || mean <= 0)
            return new(0);

        double customers = Math.Min(MostCustomersPerPeriod, mean * mean / Math.Max(variance, mean));
        double shareInSeason = Math.Min(1, season);
        return new(MissedCustomers + customers * shareInSeason);
    }
}
