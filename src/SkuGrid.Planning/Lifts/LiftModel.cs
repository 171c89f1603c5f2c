using System.Numerics.Tensors;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Lifts;

/// <summary>Turns one SKU's promotions, prices and events into the lift of each period.</summary>
internal sealed class LiftModel(LiftPrior prior, OwnLifts own)
{
    // The terms are linear only within what has been seen, so no offer moves demand by more than this multiple.
    private static readonly double GreatestLogLift = Math.Log(40);

    private readonly double[] coefficients = Sum(prior.Coefficients, own.Coefficients);
    private readonly double[] row = new double[prior.Coefficients.Length];

    /// <summary>Whether every period of a SKU is ordinary, which spares most SKUs the walk.</summary>
    public static bool IsIdle(Announcements announced, OfferMemory memory) => announced.IsEmpty() && memory == default;

    /// <summary>The lifts of a whole history by the pool alone; none if nothing was announced.</summary>
    public static Lift[] OfHistory(
        SkuPeriod start,
        ReadOnlySpan<Observation> history,
        Announcements announced,
        LiftPrior prior
    )
    {
        if (announced.IsEmpty())
            return [];
        PromotionTerms[] terms = new OfferWalk(start, announced, default).Through(history);
        return new LiftModel(prior, OwnLifts.None).Over(start.Period, terms, announced.Events);
    }

    /// <param name="first">The first period.</param>
    /// <param name="terms">Those of that period and the next.</param>
    /// <param name="marks">The location's events.</param>
    public Lift[] Over(Period first, PromotionTerms[] terms, EventMark[] marks)
    {
        Lift[] lifts = Array.ConvertAll(terms, OfOffers);
        foreach (EventMark mark in EventMark.Between(marks, first, first + lifts.Length))
        {
            int index = mark.Period - first;
            lifts[index] = lifts[index] with { OfEvent = OfEvent(mark.Term) };
        }

        return lifts;
    }

    private static double[] Sum(float[] ofPool, float[]? own) =>
        [.. ofPool.Select((coefficient, term) => (double)coefficient + (own?.ElementAtOrDefault(term) ?? 0))];

    private static double Bounded(double logLift) => Math.Exp(Math.Clamp(logLift, -GreatestLogLift, GreatestLogLift));

    private Lift OfOffers(PromotionTerms terms)
    {
        if (terms == default)
            return Lift.None;

        terms.WriteTo(row, prior.Kinds);
        double ofAll = TensorPrimitives.Dot<double>(row, coefficients);
        double ofRivals = terms.RivalCut * coefficients[PromotionTerms.RivalCutIndex];
        return new(Bounded(ofAll - ofRivals), Bounded(ofRivals), OfEvent: 1, terms.Promoted);
    }

    private double OfEvent(string term) =>
        EventTally.Bounded(prior.EventFactor(term) * (own.Events?.GetValueOrDefault(term, 1) ?? 1));
}
