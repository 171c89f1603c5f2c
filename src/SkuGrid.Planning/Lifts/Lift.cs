namespace SkuGrid.Planning.Lifts;

/// <summary>What a period's ordinary demand is multiplied by.</summary>
/// <param name="OfOffer">For its promotion and price, and for those just before it.</param>
/// <param name="OfRivals">For the prices of the rest of its group.</param>
/// <param name="OfEvent">For the event that it is in or near.</param>
/// <param name="Promoted">The share of the period that is promoted.</param>
internal readonly record struct Lift(double OfOffer, double OfRivals, double OfEvent, double Promoted)
{
    // A promotion may do far more than expected, even where little is.
    private const double SizeOfPromotion = 0.4;

    public static readonly Lift None = new(1, 1, 1, 0);

    public double Factor => OfOffer * OfRivals * OfEvent;

    /// <summary>How far the period is from an ordinary one, which is what the doubt about it grows with.</summary>
    public double Size() =>
        this == None
            ? 0
            : Math.Abs(Math.Log(OfOffer * OfRivals)) + Math.Abs(Math.Log(OfEvent)) + SizeOfPromotion * Promoted;

    /// <summary>The lift at an index of a list that is empty where nothing was announced.</summary>
    public static Lift At(ReadOnlySpan<Lift> lifts, int index) => lifts.IsEmpty ? None : lifts[index];
}
