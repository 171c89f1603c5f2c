using MathNet.Numerics.LinearAlgebra;

namespace SkuGrid.Planning.Lifts;

/// <summary>How far the coefficients of promotions stray from one step of the pool to the next, as variances.</summary>
internal static class Kinship
{
    // Standard deviations between products: of a promotion, a cut, the dip, the wearing off, and the rivals' cut.
    private static readonly double[] OfCommonTerms = [0.25, 0.8, 0.1, 0.15, 1];
    private const double OfKind = 0.25;

    // Shares of those.
    private const double BetweenLocations = 0.6;
    private const double BetweenGroups = 0.7;
    private const double BetweenRetailers = 2;

    public static Vector<double> OfFleet(int terms) => Variances(terms, BetweenRetailers);

    /// <summary>For a group within the one above it, and for a product within its group.</summary>
    public static Vector<double> OfNode(int terms) => Variances(terms, BetweenGroups);

    /// <summary>For a product at one location, against its nearest kin.</summary>
    public static Vector<double> OfSku(int terms, bool kinIsSameProduct) =>
        Variances(terms, kinIsSameProduct ? BetweenLocations : 1);

    public static Vector<double> OfSku(LiftPrior prior) => OfSku(prior.Coefficients.Length, prior.IsOfSameProduct);

    private static Vector<double> Variances(int terms, double share) =>
        Vector<double>.Build.Dense(terms, term => Math.Pow(share * StandardDeviation(term), 2));

    private static double StandardDeviation(int term) => term < PromotionTerms.Common ? OfCommonTerms[term] : OfKind;
}
