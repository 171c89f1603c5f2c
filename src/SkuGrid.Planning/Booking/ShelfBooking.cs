using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>
/// Rolls a stock book forward to the period being planned, from as far back as the sales and the book reach.
/// </summary>
internal sealed class ShelfBooking
{
    private const double Tolerance = 1e-6;
    private const int Decimals = 6;

    private readonly SkuPeriod now;
    private readonly Period first;
    private readonly double[] opening;
    private readonly double[] arrived;
    private readonly StockBasis[] basis;
    private readonly WasteBook waste;
    private readonly bool isReplay;
    private PeriodSet soldOut;
    private double wastedLast;

    private ShelfBooking(SkuPeriod now, Shelf before, Period first, ShelfNews news)
    {
        int periods = now.Period - first + 1;
        this.now = now;
        this.first = first;
        opening = Lengthened(before.Opening, periods);
        arrived = Lengthened(before.Arrived, periods);
        basis = Lengthened(before.Basis, periods);
        soldOut = before.SoldOut;
        isReplay = news.IsReplay;
        waste = new(now, first, before.Ages, arrived, news);
    }

    private bool GoesOff => now.Item.ShortLife(now.Calendar) is not null;

    // Stock below zero is a backlog, which only a SKU that takes backorders has.
    private double LeastStock => now.Item.TakesBackorders() ? double.NegativeInfinity : 0;

    /// <param name="now">The SKU and the period being planned.</param>
    /// <param name="before">The book after the last tick.</param>
    /// <param name="previousTick">The period of the tick before this period's.</param>
    /// <param name="arrivals">What has arrived since.</param>
    /// <param name="news">Counts and sales.</param>
    public static Shelf Advance(
        SkuPeriod now,
        Shelf before,
        Period? previousTick,
        List<Arrival> arrivals,
        ShelfNews news
    )
    {
        var booking = new ShelfBooking(now, before, FirstPeriod(before, news.Counts, now.Period), news);
        booking.BookCounts(news.Counts);
        booking.BookArrivals(arrivals, previousTick);
        booking.BookSales(news.Sales, news.UsualSales);
        return booking.Close(before.FirstCount) with { LastChecked = LastChecked(now, before, news) };
    }

    private static Period? LastChecked(SkuPeriod now, Shelf before, ShelfNews news)
    {
        if (now.Item.ShelfLife is null || news.IsReplay)
            return null;

        IEnumerable<Period> reports = news.Discarded.Select(row =>
            Period.Earlier(now.Period, now.Calendar.PeriodOf(row.Date))
        );
        return news.Counts.Select(count => count.Period).Concat(reports).Append(before.LastChecked ?? now.Period).Max();
    }

    // A new book begins at the latest count.
    private static Period FirstPeriod(Shelf before, StockCount[] counts, Period period)
    {
        if (before.Opening.Length > 0)
            return before.First;
        return counts.Length > 0 ? counts.Max(count => count.Period) : period;
    }

    private static T[] Lengthened<T>(T[] values, int length)
    {
        var lengthened = new T[length];
        values.CopyTo(lengthened, 0);
        return lengthened;
    }

    private void BookCounts(StockCount[] counts)
    {
        foreach (StockCount count in counts)
        {
            if (count.Period < first)
                continue;
            opening[count.Period - first] = Math.Max(LeastStock, count.OnHand - waste.ExpiredIn(count));
            basis[count.Period - first] = StockBasis.Counted;
        }
    }

    private void BookArrivals(List<Arrival> arrivals, Period? previousTick)
    {
        // A replan settles the same orders again, so their periods are set, not added to.
        Period firstNew = Period.Later(first, previousTick ?? now.Period);
        arrived.AsSpan(firstNew - first).Clear();

        // Goods whose receipt comes late are booked now, unless the stock holds them already.
        Period? heldBefore = StockHoldsArrivalsBefore(firstNew, previousTick);
        foreach (Arrival arrival in arrivals)
        {
            if (heldBefore is null || arrival.Period >= heldBefore)
                arrived[Period.Later(firstNew, arrival.Period) - first] += arrival.Quantity;
        }
    }

    // A count has found all that came before it. So has the book's first opening stock, in a replan after a long gap.
    private Period? StockHoldsArrivalsBefore(Period firstNew, Period? previousTick)
    {
        int lastCount = Array.LastIndexOf(basis, StockBasis.Counted, firstNew - first);
        if (lastCount >= 0)
            return first + lastCount;
        bool afterLongGap = previousTick is { } previous && previous < first;
        return afterLongGap ? first : null;
    }

    private void BookSales(SalesSeries sales, double usualSales)
    {
        Period from = Period.Later(first, sales.First);
        waste.Open(from, opening[from - first]);
        for (Period period = from; period < now.Period; period++)
        {
            int index = period - first;
            Observation seen = sales[period];
            double sold = seen.Trading == Trading.Missing ? usualSales : seen.Sold;
            double left = opening[index] + arrived[index] - sold;
            (double wasted, double unreported) = waste.Pass(period, sold);

            // Fresh goods that the books still have on an empty shelf went off sooner than was thought.
            bool isCounted = basis[index + 1] == StockBasis.Counted;
            bool isFoundEmpty = GoesOff && !isCounted && !isReplay && seen.InStock == false;
            wastedLast = Math.Max(0, isFoundEmpty ? left : Math.Min(wasted, left));
            if (!isCounted)
                CarryForward(index, left - wastedLast, seen);
            waste.Carry(period + 1, opening[index + 1], unreported, seen, isCounted);

            // A shelf that was cleared of its waste had not sold out.
            soldOut = soldOut.With(period, wasted == 0 && RanEmpty(index, left, seen));
        }
    }

    private void CarryForward(int index, double left, Observation seen)
    {
        bool oversold = left < LeastStock - Tolerance;

        // The books of fresh goods are often a unit out, and an error in them expires with its lot.
        bool wasContradicted = basis[index] == StockBasis.Contradicted && !GoesOff;
        bool contradicted = oversold || seen.Trading == Trading.Missing || wasContradicted;
        opening[index + 1] = Math.Round(Math.Max(LeastStock, left) + seen.Returned, Decimals);
        basis[index + 1] = contradicted ? StockBasis.Contradicted : StockBasis.Rolled;
    }

    private bool RanEmpty(int index, double left, Observation seen)
    {
        if (now.Item.TakesBackorders())
            return false;
        return basis[index + 1] switch
        {
            StockBasis.Counted => opening[index + 1] <= seen.Returned,
            StockBasis.Rolled => left <= Tolerance,
            _ => false,
        };
    }

    /// <summary>The book without the periods that no correction and no fit can reach any more.</summary>
    private Shelf Close(Period? firstCountBefore)
    {
        int dropped = Math.Max(0, now.Period - first - Shelf.Periods);
        Period oldestFitted = now.Period - HistoryWindow.Longest(now.Calendar);
        return new(
            first + dropped,
            opening[dropped..],
            arrived[dropped..],
            basis[dropped..],
            soldOut.Since(oldestFitted),
            firstCountBefore ?? FirstCount()
        )
        {
            Ages = waste.Entries(dropped),
            Wasted = wastedLast,
        };
    }

    private Period? FirstCount()
    {
        int index = Array.IndexOf(basis, StockBasis.Counted);
        return index < 0 ? null : first + index;
    }
}
