namespace SkuGrid.Planning.Lifts;

/// <summary>What the pool lends one SKU about promotions and events.</summary>
/// <param name="Kinds">The kinds of promotion that have a coefficient of their own.</param>
/// <param name="Coefficients">Those of the SKU's nearest kin, for the <see cref="PromotionTerms"/>.</param>
/// <param name="IsOfSameProduct">Whether that kin is the same product at other locations.</param>
/// <param name="Events">For each node above the SKU, its factors by the term of an event mark.</param>
internal sealed record LiftPrior(
    string[] Kinds,
    float[] Coefficients,
    bool IsOfSameProduct,
    Dictionary<string, float>[] Events
)
{
    /// <summary>
    /// For a retailer without history: a promotion sells 35% more, and a tenth off the price 17% more.
    /// </summary>
    public static LiftPrior Default { get; } = new([], [0.3f, 1.5f, 0, 0, 0], IsOfSameProduct: false, []);

    public double EventFactor(string term)
    {
        double factor = 1;
        foreach (Dictionary<string, float> node in Events)
            factor *= node.GetValueOrDefault(term, 1);
        return factor;
    }
}
