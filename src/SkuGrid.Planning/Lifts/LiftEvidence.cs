using MathNet.Numerics.LinearAlgebra;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Planning.Lifts;

/// <summary>What one SKU's history shows of its lifts.</summary>
/// <param name="Promotions">On the coefficients of promotions and price; null if it had neither.</param>
/// <param name="OwnCoefficients">What that adds to the pool's coefficients, for this SKU.</param>
/// <param name="Events">On events, with the lift of promotions taken out.</param>
/// <param name="Kinds">The kinds of promotion that it had.</param>
internal sealed record LiftEvidence(Likelihood? Promotions, float[]? OwnCoefficients, EventTally Events, string[] Kinds)
{
    /// <param name="start">The SKU and the first period of its history.</param>
    /// <param name="history">Its sales.</param>
    /// <param name="announced">Its promotions and events.</param>
    /// <param name="prior">What is known so far.</param>
    public static LiftEvidence Of(
        SkuPeriod start,
        ReadOnlySpan<Observation> history,
        Announcements announced,
        LiftPrior prior
    )
    {
        PromotionTerms[] terms = new OfferWalk(start, announced, default).Through(history);
        var past = new ComparablePeriods(start, history);
        Likelihood? likelihood = new PromotionRegression(past, terms, prior).Fit();
        float[]? own = likelihood is null ? null : OwnPart(likelihood, prior);

        Lift[] lifts = new LiftModel(prior, new(own, Events: null)).Over(start.Period, terms, marks: []);
        string[] kinds = [.. terms.Select(each => each.Kind).OfType<string>().Distinct()];
        return new(likelihood, own, EventTally.Of(past, lifts, announced.Events), kinds);
    }

    private static float[] OwnPart(Likelihood likelihood, LiftPrior prior)
    {
        Vector<double> ofPool = Likelihood.VectorOf(prior.Coefficients);
        return Likelihood.Rounded(likelihood.Best(ofPool, Kinship.OfSku(prior)) - ofPool);
    }
}
