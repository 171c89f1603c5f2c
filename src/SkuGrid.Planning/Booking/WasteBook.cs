using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>The stock of fresh goods at the start of one period of the book.</summary>
/// <param name="Lots">Oldest first.</param>
/// <param name="Unreported">Units that have expired by the books, and that staff may still report as thrown away.</param>
internal sealed record AgeEntry(StockLot[] Lots, double Unreported);

/// <summary>The part of a stock book that knows of ages, expiry and what was thrown away.</summary>
internal sealed class WasteBook
{
    // Under a long life, so many lots are told apart. That keeps a SKU's state small.
    private const int MostLots = 16;

    private const int RecentPeriods = 14;

    private readonly SkuPeriod now;
    private readonly Period first;
    private readonly ShelfNews news;
    private readonly double[] arrived;
    private readonly AgedStock? stock;
    private readonly AgeEntry?[] entries;
    private AgeGuess? guess;

    /// <param name="now">The SKU and the period being planned.</param>
    /// <param name="first">The first period of the book.</param>
    /// <param name="before">The entries after the last tick, from that period on.</param>
    /// <param name="arrived">What arrives in each period of the book.</param>
    /// <param name="news">Dated counts, and reports of waste.</param>
    public WasteBook(SkuPeriod now, Period first, AgeEntry?[] before, double[] arrived, ShelfNews news)
    {
        this.now = now;
        this.first = first;
        this.arrived = arrived;
        this.news = news;
        stock = AgedStock.Of(now.Item);
        entries = new AgeEntry?[stock is null ? 0 : arrived.Length];
        if (stock is not null)
            before.CopyTo(entries, 0);
    }

    private AgeGuess Guess => guess ??= new(Deliveries(), RecentSales(), whole: !now.Item.Divisible);

    /// <summary>The units of a count that are past their date.</summary>
    public double ExpiredIn(StockCount count) =>
        stock is null ? 0 : DatedLots(count.Period).Where(lot => lot.Dated <= count.Period).Sum(lot => lot.Quantity);

    /// <summary>Books the ages of the stock with which the book is taken up again.</summary>
    public void Open(Period period, double opening)
    {
        if (stock is null)
            return;
        AgeEntry? entry = entries[period - first];
        stock.Reset(entry?.Lots ?? []);
        Book(period, opening, entry?.Unreported ?? 0, keepsAges: false);
    }

    /// <summary>Takes a period's arrivals, sales and waste through the lots.</summary>
    /// <returns>The units that leave the books as waste, and those of them that nobody has reported yet.</returns>
    public (double Wasted, double Unreported) Pass(Period period, double sold)
    {
        double reported = news
            .Discarded.Where(row => now.Calendar.PeriodOf(row.Date) == period)
            .Sum(row => row.Quantity);
        if (stock is null)
            return (reported, Unreported: 0);

        // Goods that expire overnight are thrown away on the next day of trade, and must not leave the books twice.
        double expiredBefore = entries[period - first]?.Unreported ?? 0;
        double further = Math.Max(0, reported - expiredBefore);
        double stillOnShelf = sold == 0 && reported == 0 ? expiredBefore : 0;

        stock.Receive(period, arrived[period - first]);
        stock.Sell(period, sold);
        stock.TakeOldest(further);
        double expired = stock.ExpireBefore(period + 1);
        return (further + expired, stillOnShelf + expired);
    }

    /// <summary>Books the ages at the start of the period after one that has been passed.</summary>
    public void Carry(Period period, double opening, double unreported, Observation before, bool isCounted)
    {
        if (stock is null)
            return;

        stock.Add(new(period - 1, before.Returned));
        bool isOldCount = isCounted && !news.Counts.Any(count => count.Period == period);
        Book(period, opening, unreported, keepsAges: isOldCount);
    }

    /// <summary>The entries without those of the first so many periods; none for goods that keep.</summary>
    public AgeEntry?[] Entries(int dropped) => stock is null ? [] : entries[dropped..];

    // The two lots that are nearest in age become one, with the earlier end.
    private static StockLot[] Thinned(AgedStock stock)
    {
        List<StockLot> lots = [.. stock.Lots];
        while (lots.Count > MostLots)
        {
            int GapAfter(int index) => lots[index + 1].Expires(stock.Life) - lots[index].Expires(stock.Life);
            int older = Enumerable.Range(0, lots.Count - 1).Reverse().MinBy(GapAfter);
            lots[older] = lots[older] with { Quantity = lots[older].Quantity + lots[older + 1].Quantity };
            lots.RemoveAt(older + 1);
        }

        return [.. lots];
    }

    private void Book(Period period, double opening, double unreported, bool keepsAges)
    {
        if (stock is null)
            return;

        StockLot[] dated = [.. DatedLots(period)];
        if (dated.Length > 0)
            stock.Reset(dated.Where(lot => lot.Dated > period));
        else if (keepsAges && entries[period - first] is { } counted)
            stock.Reset(counted.Lots);

        Guess.Reconcile(stock, opening, period);
        StockLot[] lots = Thinned(stock);
        stock.Reset(lots);
        entries[period - first] = new(lots, unreported);
    }

    private IEnumerable<StockLot> DatedLots(Period counted) =>
        news
            .Lots.Where(lot => lot.Counted == counted)
            .Select(lot => new StockLot(counted, lot.Quantity, lot.Expires(now.Calendar)));

    private IEnumerable<Arrival> Deliveries() =>
        news
            .Received.Where(receipt => receipt.Period < first)
            .Concat(arrived.Select((quantity, index) => new Arrival(first + index, quantity)));

    private double RecentSales()
    {
        IEnumerable<Period> recent = Period.Range(
            Period.Later(news.Sales.First, now.Period - RecentPeriods),
            now.Period
        );
        return recent.Select(period => news.Sales[period].Sold).DefaultIfEmpty().Average();
    }
}
