using System.Runtime.InteropServices;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Doubting;

/// <summary>
/// A steady seller that stops dead and is counted at 0 has run out or been delisted. Taken at their word, its sales
/// would see to it that it is never ordered again.
/// </summary>
/// <param name="input">An input with counts.</param>
/// <param name="calendar">The periods.</param>
/// <param name="salesPeriods">Those for which there are sales.</param>
/// <param name="period">The one that the counts are for.</param>
internal sealed class StoppedSellers(
    Input input,
    PeriodCalendar calendar,
    IReadOnlySet<Period> salesPeriods,
    Period period
)
{
    private const int ShortestSilenceDays = 5;

    // Up to the first it is taken for a stock-out, and up to the second the user is asked. After that it has gone.
    private const int LongestStockoutDays = 62;
    private const int LongestDoubtedDays = 183;

    private const int PeriodsCompared = 56;
    private const double SteadyShare = 0.7;
    private const double Unlikely = 0.001;
    private const int FewestFastPeriods = 4;
    private const double FastUnits = 10;

    /// <summary>The first period whose sales can matter.</summary>
    public Period Since => period - (int)(LongestDoubtedDays / calendar.Days()) - PeriodsCompared;

    /// <summary>The SKUs whose history is worth a look.</summary>
    /// <param name="items">A SKU's item.</param>
    /// <param name="wasEmpty">
    /// Whether the count before was 0 too, so that the stock book knows of the stock-out.
    /// </param>
    public SkuId[] Suspects(Func<SkuId, Item?> items, Func<SkuId, bool> wasEmpty)
    {
        DateOnly lately = calendar.Start(period).AddDays(-ShortestSilenceDays);
        bool IsExplained(SkuId id) =>
            input
                .Sales.GetValueOrDefault(id, [])
                .BackTo(lately)
                .Any(entry => entry.Sold > 0 || entry.InStock is not null);

        IEnumerable<SkuId> empty = input.Counts.Where(count => count.Value <= 0).Select(count => count.Key);
        IEnumerable<SkuId> losingSales = empty.Where(id =>
            items(id) is { Active: true } item && !item.TakesBackorders()
        );
        return [.. losingSales.Where(id => !wasEmpty(id) && !IsExplained(id))];
    }

    public void Review(SkuId[] suspects, Func<SkuId, List<SalesEntry>> storedSales)
    {
        input.Reviewed.Add(DoubtKind.StoppedDead);
        List<SkuId> outOfStock = [];
        List<SkuId> longGone = [];
        foreach (SkuId id in suspects)
        {
            SalesList given = input.Sales.GetValueOrDefault(id, []);
            List<SalesEntry> history = SalesEntry.Merge(CollectionsMarshal.AsSpan(storedSales(id)), given.ToArray());
            Period[] silence = DeadStop(history);
            if (silence.Length == 0)
                continue;

            if (DaysSince(silence[0]) > LongestStockoutDays)
            {
                longGone.Add(id);
                continue;
            }

            outOfStock.Add(id);
            input.Sales[id] = SalesList.Sum(
                given,
                [.. silence.Select(each => SalesEntry.OfFlag(calendar.Start(each), inStock: false))]
            );
        }

        input.Doubt(
            DoubtKind.StoppedDead,
            outOfStock,
            "sold steadily, stopped dead and are counted at 0. They are taken to be out of stock, and ordered again. "
                + "If they were delisted, set active to false in items.csv.",
            "Its sales stopped dead and its shelf is empty so it is taken to be out of stock."
        );
        input.Doubt(
            DoubtKind.StoppedDead,
            longGone,
            "sold steadily until over two months ago, and are counted at 0. They are taken to be delisted. "
                + "If they only ran out, say so in in_stock.csv.",
            "Its sales stopped dead long ago and its shelf is empty so it is taken to be delisted."
        );
    }

    private double DaysSince(Period earlier) => (period - earlier) * calendar.Days();

    /// <summary>The periods since the last sale, if chance does not explain them; else none.</summary>
    private Period[] DeadStop(List<SalesEntry> history)
    {
        HashSet<Period> selling =
        [
            .. history.Where(entry => entry.Sold > 0).Select(entry => calendar.PeriodOf(entry.Date)),
        ];
        if (selling.Count == 0)
            return [];

        Period lastSale = selling.Max();
        Period[] silence = [.. Period.Range(lastSale + 1, period).Where(salesPeriods.Contains)];
        bool isSaidToBeInStock = history.Exists(entry =>
            entry.InStock is true && calendar.PeriodOf(entry.Date) > lastSale
        );
        bool isOfNotableLength =
            silence.Length * calendar.Days() >= ShortestSilenceDays && DaysSince(lastSale) <= LongestDoubtedDays;
        if (isSaidToBeInStock || !isOfNotableLength)
            return [];

        Period from = Period.Later(selling.Min(), lastSale - PeriodsCompared);
        Period[] earlier = [.. Period.Range(from, lastSale + 1).Where(salesPeriods.Contains)];
        int sold = earlier.Count(selling.Contains);
        if (sold < SteadyShare * earlier.Length)
            return [];

        // A few weeks or months say little by their number, but much by what each of them sold.
        double units = history.Where(entry => calendar.PeriodOf(entry.Date) >= from).Sum(entry => entry.Sold);
        bool wasFast = sold == earlier.Length && sold >= FewestFastPeriods && units >= FastUnits * sold;
        bool isUnlikely = Chance.OfSilence(silence.Length, sold, earlier.Length) < Unlikely;
        return isUnlikely || (wasFast && silence.Length > 1) ? silence : [];
    }
}
