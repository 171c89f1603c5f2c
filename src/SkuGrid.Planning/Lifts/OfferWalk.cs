using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Lifts;

/// <summary>Goes through a SKU's promotions and prices a period at a time.</summary>
/// <param name="start">The SKU and the first period.</param>
/// <param name="announced">Its promotions and prices, and those of its rivals.</param>
/// <param name="memory">What is remembered of the periods before.</param>
internal sealed class OfferWalk(SkuPeriod start, Announcements announced, OfferMemory memory)
{
    private Period period = start.Period;
    private readonly double? listPrice = start.Item.ListPrice();

    /// <summary>After the periods that were walked.</summary>
    public OfferMemory Memory { get; private set; } = memory;

    /// <summary>The terms of the next period.</summary>
    /// <param name="trading">Where its sales are not on record, its offer is not remembered either.</param>
    public PromotionTerms Next(Trading trading = Trading.Open)
    {
        PeriodCalendar calendar = start.Calendar;
        var offer = Offer.In(period, announced.Promotions, calendar);
        double rivalCut = announced.Rivals.In(period);
        period++;

        PromotionTerms terms = Memory.TermsOf(offer, listPrice, rivalCut);
        if (trading is Trading.Open or Trading.Shut)
            Memory = Memory.After(offer, listPrice, rivalCut, calendar.Days());
        return terms;
    }

    /// <summary>The terms of the next periods, whose sales are given.</summary>
    public PromotionTerms[] Through(ReadOnlySpan<Observation> sales)
    {
        var terms = new PromotionTerms[sales.Length];
        for (int t = 0; t < terms.Length; t++)
            terms[t] = Next(sales[t].Trading);
        return terms;
    }
}
