using SkuGrid.Inventory.Delays;
using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Proposing;

/// <summary>An uncertain lead time, for the methods that take it as a certain one and more uncertain demand.</summary>
/// <param name="Delay">The periods by which orders are taken to be late; below 0 if they are early.</param>
/// <param name="Variance">That of the lead time, as far as stock can make up for it.</param>
internal readonly record struct Lateness(int Delay, double Variance)
{
    private const double Half = 0.5;

    public static Lateness Of(ProposeInput input)
    {
        if (input.LeadTimes is not { } leadTimes)
            return default;

        Item item = input.Now.Item;
        Lateness lateness = item.ShortLife(input.Now.Calendar) is { } life
            ? OfFresh(leadTimes, item.LeadTime, spareLife: Math.Max(0, life - input.Timing.Cover))
            : new((int)Math.Round(input.MeanDelay), leadTimes.Variance);
        return lateness with { Delay = Math.Max(-input.Timing.LeadTime, lateness.Delay) };
    }

    // Fresh goods are bought for the day on which they usually come, and bridge a delay only while they keep.
    private static Lateness OfFresh(LeadTimes leadTimes, int stated, int spareLife)
    {
        int median = leadTimes.Quantile(Half);
        return new(median - stated, leadTimes.VarianceWithin(spareLife, of: median));
    }
}
