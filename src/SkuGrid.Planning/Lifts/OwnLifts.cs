using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Planning.Lifts;

/// <summary>What one SKU's own history adds to the pool's lifts. A null part adds nothing.</summary>
/// <param name="Coefficients">To add to the pool's.</param>
/// <param name="Events">To multiply the pool's factors by.</param>
internal sealed record OwnLifts(float[]? Coefficients, Dictionary<string, float>? Events)
{
    // By how many times its noise a SKU's own effect of an event must differ from the pool's.
    private const double EventMargin = 3;

    public static OwnLifts None { get; } = new(null, null);

    /// <param name="start">The SKU and the first period of its history.</param>
    /// <param name="history">Its sales.</param>
    /// <param name="announced">Its promotions and events.</param>
    /// <param name="prior">What the pool lends it.</param>
    public static OwnLifts Learn(
        SkuPeriod start,
        ReadOnlySpan<Observation> history,
        Announcements announced,
        LiftPrior prior
    )
    {
        if (announced.IsEmpty())
            return None;
        var evidence = LiftEvidence.Of(start, history, announced, prior);
        return new(evidence.OwnCoefficients, evidence.Events.Estimate(prior.EventFactor, EventMargin));
    }
}
