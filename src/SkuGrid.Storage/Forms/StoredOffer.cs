using MessagePack;
using SkuGrid.Inventory.Demands;
using SkuGrid.Planning.Settling;

namespace SkuGrid.Storage;

/// <summary>The stored form of a <see cref="LineOffer"/>.</summary>
[MessagePackObject]
internal sealed record StoredOffer(
    [property: Key(0)] double Proposed,
    [property: Key(1)] double Position,
    [property: Key(2)] double SoldMean,
    [property: Key(3)] double SoldVariance,
    [property: Key(4)] double LeadTime,
    [property: Key(5)] double LeadTimeVariance,
    [property: Key(6)] float[] Means,
    [property: Key(7)] float[] Variances,
    [property: Key(8)] int[] Covers,
    [property: Key(9)] double HoldingFactor,
    [property: Key(10)] string ShortageKind,
    [property: Key(11)] double Shortage,
    [property: Key(12)] double Leaning,
    [property: Key(13)] double Most
)
{
    public static StoredOffer Of(LineOffer offer) =>
        new(
            offer.Proposed,
            offer.Position,
            offer.SoldUntilArrival.Mean,
            offer.SoldUntilArrival.Variance,
            offer.LeadTime,
            offer.LeadTimeVariance,
            Array.ConvertAll(offer.Demand, period => (float)period.Mean),
            Array.ConvertAll(offer.Demand, period => (float)period.Variance),
            offer.Covers,
            offer.HoldingFactor,
            StoredNames.ShortageKinds.Name(offer.Shortage.Kind),
            offer.Shortage.Value,
            offer.Shortage.Leaning,
            offer.Most
        );

    public LineOffer ToOffer() =>
        new()
        {
            Proposed = Proposed,
            Position = Position,
            SoldUntilArrival = new(SoldMean, SoldVariance),
            LeadTime = LeadTime,
            LeadTimeVariance = LeadTimeVariance,
            Demand = [.. Means.Zip(Variances, (mean, variance) => new Moments(mean, variance))],
            Covers = Covers,
            HoldingFactor = HoldingFactor,
            Shortage = new(StoredNames.ShortageKinds.Member(ShortageKind), Shortage, Leaning),
            Most = Most,
        };
}
