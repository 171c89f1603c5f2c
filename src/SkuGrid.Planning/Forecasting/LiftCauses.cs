using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Planning.Forecasting;

/// <summary>Names the promotions, prices and events behind the lifts of the coming periods.</summary>
/// <param name="now">The SKU and the first period.</param>
/// <param name="future">What was announced.</param>
/// <param name="lifts">Those of the periods that an order looks at.</param>
internal sealed class LiftCauses(SkuPeriod now, KnownFuture future, Lift[] lifts)
{
    private const int MostTold = 3;

    // A promotion is always told, and so is an event that has any effect. Anything else must move demand by about a
    // tenth.
    private const double LeastSize = 0.1;

    /// <summary>For each of the strongest causes, the period in which it is strongest, by date.</summary>
    /// <param name="arrival">What the order itself is for, from this period on, goes before what precedes it.</param>
    public IEnumerable<string> Sentences(Period arrival)
    {
        // Where the retailer has forecast a period itself, no lift is applied.
        IEnumerable<Cause> applied = OfOffers()
            .Concat(OfEvents())
            .Where(cause => !future.Forecasts.Any(given => given.Period == cause.Period && given.Share == 1));
        IEnumerable<Cause> strongest = applied
            .OrderByDescending(cause => (cause.Period >= arrival, cause.Size))
            .DistinctBy(cause => cause.Subject);
        return strongest.Take(MostTold).OrderBy(cause => cause.Period).Select(Sentence);
    }

    private static string SubjectOf(Offer offer)
    {
        string price = Invariant($"{Math.Exp(offer.LogPrice):0.00}");
        if (offer.Kind is null)
        {
            return offer.PricedShare > 0
                ? $"The price of {price} after the offers before it"
                : "The end of a promotion";
        }

        string promotion = offer.Kind == PromotionSpan.Flagged ? "The promotion" : $"The promotion '{offer.Kind}'";
        return offer.PricedShare > 0 ? $"{promotion} at {price}" : promotion;
    }

    private static string SubjectOf(EventMark mark) =>
        mark.Offset switch
        {
            < 0 => $"The run-up to '{mark.Name}'",
            0 => $"The event '{mark.Name}'",
            _ => $"The time after '{mark.Name}'",
        };

    private IEnumerable<Cause> OfOffers()
    {
        foreach ((int ahead, Lift lift) in lifts.Index())
        {
            Period period = now.Period + ahead;
            if (future.Shut.Contains(period))
                continue;

            var own = new Cause(
                period,
                SubjectOf(Offer.In(period, future.Announced.Promotions, now.Calendar)),
                lift.OfOffer
            );
            if (lift.Promoted > 0 || own.Size >= LeastSize)
                yield return own;

            var ofRivals = new Cause(period, "The pricing of the rest of its group", lift.OfRivals);
            if (ofRivals.Size >= LeastSize)
                yield return ofRivals;
        }
    }

    private IEnumerable<Cause> OfEvents()
    {
        EventMark[] coming = [.. EventMark.Between(future.Announced.Events, now.Period, now.Period + lifts.Length)];
        foreach (EventMark mark in coming)
        {
            bool isShut = future.Shut.Contains(mark.Period);
            double factor = isShut ? 0 : lifts[mark.Period - now.Period].OfEvent;
            var cause = new Cause(mark.Period, SubjectOf(mark), factor);

            // The event itself is named for any effect, and the days around it only for a clear one.
            bool isEventItself = mark.Offset == 0;
            bool isClear = !isShut && cause.Size >= LeastSize;
            if (isEventItself ? factor != 1 : isClear)
                yield return cause;
        }
    }

    private string Sentence(Cause cause)
    {
        string date = now.Calendar.Name(cause.Period);
        string when = now.Calendar.Kind == PeriodKind.Day ? $"on {date}" : $"in the {now.Calendar.Noun()} of {date}";
        return cause.Factor == 0
            ? $"{cause.Subject} should find the location shut {when}."
            : Invariant($"{cause.Subject} multiplies demand by {cause.Factor:0.0#} {when}.");
    }

    private readonly record struct Cause(Period Period, string Subject, double Factor)
    {
        public double Size => Math.Abs(Math.Log(Factor));
    }
}
