using SkuGrid.Planning.Announcing;

namespace SkuGrid.Planning.Lifts;

/// <summary>What customers remember of a SKU's past offers, which they judge the next one by.</summary>
/// <param name="UsualLogPrice">A moving mean of the logarithm of its prices; null until one is given.</param>
/// <param name="Lately">A moving mean of the share of time that it was promoted.</param>
/// <param name="UsualRivalCut">A moving mean of the cut in its rivals' prices.</param>
internal readonly record struct OfferMemory(double? UsualLogPrice, double Lately, double UsualRivalCut)
{
    private const double PriceMemoryDays = 180;
    private const double PromotionMemoryDays = 3;

    // A promoted price says this much of the usual one.
    private const double WeightOfPromotedPrice = 0.25;

    // Below this, a fading mean is dropped, so that periods become ordinary again.
    private const double Forgotten = 0.001;

    /// <param name="offer">A period's offer.</param>
    /// <param name="listPrice">The item's price, which holds on the days that have no other.</param>
    /// <param name="rivalCut">The cut in its rivals' prices.</param>
    public PromotionTerms TermsOf(Offer offer, double? listPrice, double rivalCut) =>
        new(offer.PromotedShare, CutOf(offer, listPrice), Lately, rivalCut - UsualRivalCut, offer.Kind);

    public OfferMemory After(Offer offer, double? listPrice, double rivalCut, double days) =>
        new(
            UsualAfter(offer, listPrice, days),
            Moved(Lately, towards: offer.PromotedShare, Gain(days, PromotionMemoryDays)),
            Moved(UsualRivalCut, towards: rivalCut, Gain(days, PriceMemoryDays))
        );

    private static double Gain(double days, double memoryDays) => days / (days + memoryDays);

    private static double Moved(double mean, double towards, double gain) =>
        towards == 0 && mean < Forgotten ? 0 : double.Lerp(mean, towards, gain);

    private double CutOf(Offer offer, double? listPrice) =>
        offer.PricedShare == 0
            ? 0
            : offer.PricedShare
                * Math.Clamp(
                    UsualOr(offer, listPrice) - offer.LogPrice,
                    -PromotionSpan.DeepestCut,
                    PromotionSpan.DeepestCut
                );

    // A first price is taken as the usual one, unless it is below the item's own.
    private double UsualOr(Offer offer, double? listPrice) =>
        UsualLogPrice ?? (listPrice is { } listed ? Math.Max(Math.Log(listed), offer.LogPrice) : offer.LogPrice);

    private double? UsualAfter(Offer offer, double? listPrice, double days)
    {
        if (UsualLogPrice is null && offer.PricedShare == 0)
            return null;

        double usual = UsualOr(offer, listPrice);
        double weight = double.Lerp(1, WeightOfPromotedPrice, offer.PromotedShare);
        double towardsGiven = -weight * CutOf(offer, listPrice);
        double towardsList = listPrice is { } listed ? (1 - offer.PricedShare) * (Math.Log(listed) - usual) : 0;
        return usual + Gain(days, PriceMemoryDays) * (towardsGiven + towardsList);
    }
}
