using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Announcing;

/// <summary>One SKU's promotion and price in one period.</summary>
/// <param name="Kind">That of the promotion with most days in the period; null if there is none.</param>
/// <param name="PromotedShare">The share of the period's days that are promoted.</param>
/// <param name="PricedShare">The share that have a price.</param>
/// <param name="LogPrice">The mean logarithm of those prices.</param>
internal readonly record struct Offer(string? Kind, double PromotedShare, double PricedShare, double LogPrice)
{
    /// <param name="period">The period.</param>
    /// <param name="spans">The SKU's, in order.</param>
    /// <param name="calendar">The periods.</param>
    public static Offer In(Period period, PromotionSpan[] spans, PeriodCalendar calendar)
    {
        DateOnly first = calendar.Start(period);
        DateOnly last = calendar.End(period);
        string? kind = null;
        int daysOfKind = 0;
        int promotedDays = 0;
        int pricedDays = 0;
        double logPrices = 0;
        foreach (PromotionSpan span in spans.AsSpan(PromotionSpans.FirstEndingFrom(spans, first)))
        {
            int days = span.DaysWithin(first, last);
            if (days == 0)
                break;

            if (span.IsPromoted && days > daysOfKind)
            {
                kind = span.Kind;
                daysOfKind = days;
            }

            promotedDays += span.IsPromoted ? days : 0;
            if (span.Price is { } price)
            {
                pricedDays += days;
                logPrices += days * Math.Log(price);
            }
        }

        double length = last.DayNumber - first.DayNumber + 1;
        return new(kind, promotedDays / length, pricedDays / length, logPrices / Math.Max(1, pricedDays));
    }
}
