using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Learning;

/// <summary>A stretch in which the retailer's own forecast has differed widely from the fit's.</summary>
/// <param name="Periods">How long it has lasted; 0 outside one.</param>
internal readonly record struct Promotion(int Periods)
{
    // What lasts longer than two months is the new level.
    private const double LongestDays = 62;

    /// <param name="planned">The retailer's forecast for the period, if there was one.</param>
    /// <param name="mean">The fit's.</param>
    public Promotion After(double? planned, double mean)
    {
        const double Ratio = RetailerForecast.PromotionRatio;
        bool promoted = planned is { } given && (given > Ratio * mean || given < mean / Ratio);
        return new(promoted ? Periods + 1 : 0);
    }

    /// <summary>Whether the latest period says nothing of the level.</summary>
    public bool HidesLevel(PeriodCalendar calendar) => Periods > 0 && Periods <= LongestDays / calendar.Days();
}
