using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>
/// Once a SKU has had a receipt, its goods arrive only by receipts, and an order without one is overdue.
/// </summary>
internal sealed class ArrivalsByReceipt
{
    private const double Tolerance = 1e-9;

    private readonly SkuPeriod now;
    private readonly int patience;
    private readonly Pipeline start;
    private readonly Receipt[] newReceipts;
    private readonly List<Settlement> settled;

    private ArrivalsByReceipt(SkuPeriod now, Pipeline start, DeliveryNews news)
    {
        bool WasBooked(Receipt receipt) => start.PreviousTick is { } previousTick && receipt.Known < previousTick;

        this.now = now;
        this.start = start;
        patience = Math.Max(UsualPatience(now), news.LongestDelay);
        newReceipts = [.. news.Receipts.Where(receipt => !WasBooked(receipt) && receipt.Known < now.Period)];
        settled = [.. start.Settled.Where(each => WasBooked(each.Receipt) && !IsTooLongAgo(each.Receipt.Period))];
    }

    /// <summary>Whether the SKU goes by receipts in this tick.</summary>
    public bool Apply => WentByReceipts || newReceipts.Length > 0;

    private bool WentByReceipts => start.ReceiptedSince is { } since && since < now.Period;

    /// <param name="now">The SKU and the period being planned.</param>
    /// <param name="start">The pipeline that the tick starts from.</param>
    /// <param name="news">Its receipts that the previous tick had booked are passed over.</param>
    public static ArrivalsByReceipt Prepare(SkuPeriod now, Pipeline start, DeliveryNews news) => new(now, start, news);

    /// <param name="open">The orders, in the order in which they are due. The receipts are taken off them.</param>
    /// <param name="shelf">The stock book, which shows what was booked without a receipt.</param>
    public Arrivals Book(List<OpenOrder> open, Shelf shelf)
    {
        var receiving = new Receiving(open, settled);

        // Corrections downwards go first, so that a receipt whose date is mended finds its order open again.
        foreach (Receipt receipt in newReceipts.OrderBy(receipt => receipt.Quantity >= 0))
        {
            if (receipt.Quantity > 0 && CameSincePreviousTick(receipt))
                TakeBackLateOrders(receipt, receiving, open, shelf);

            if (WentByReceipts || CameSincePreviousTick(receipt))
                receiving.Take(receipt);
            else
                receiving.PassOver(receipt);
        }

        double givenUp = open.Where(order => IsTooLongAgo(order.Due)).Sum(order => order.Quantity);
        OpenOrder[] stillOpen = [.. open.Where(order => !IsDelivered(order) && !IsTooLongAgo(order.Due))];
        return new(receiving.Arrived, stillOpen, givenUp);
    }

    public Period? ReceiptedSince()
    {
        if (WentByReceipts)
            return start.ReceiptedSince;
        return newReceipts.Length > 0 ? now.Period : null;
    }

    public Settlement[] RecentSettlements() => [.. settled.Where(each => !IsTooLongAgo(each.Receipt.Period))];

    // An order is given up when it is late by more than its lead time, and by more than a week.
    private static int UsualPatience(SkuPeriod now)
    {
        int week = (int)Math.Ceiling(PeriodCalendar.DaysInWeek / now.Calendar.Days());
        return Math.Max(now.Item.LeadTime, week);
    }

    private bool IsTooLongAgo(Period period) => now.Period - period > patience;

    // A cancelled order stays, since the cancellation may be undone.
    private static bool IsDelivered(OpenOrder order) => order.Quantity <= Tolerance && order.Overcancelled is null;

    private bool CameSincePreviousTick(Receipt receipt) =>
        start.PreviousTick is { } previousTick && receipt.Period >= previousTick;

    private void TakeBackLateOrders(Receipt receipt, Receiving receiving, List<OpenOrder> open, Shelf shelf)
    {
        bool isCorrection = settled.Exists(each => each.Receipt.Day == receipt.Day);
        if (isCorrection || start.PreviousTick is not { } previousTick)
            return;

        Period firstByReceipt = Period.Earlier(previousTick, start.ReceiptedSince ?? previousTick);
        IEnumerable<PresumedArrival> booked = shelf.ArrivedBetween(receipt.Period - patience, firstByReceipt);
        PresumedArrival[] presumed = [.. booked.Where(arrival => !IsAccountedFor(arrival.Period, open))];
        NamedShare[] named = receipt.Named ?? [];
        foreach (NamedShare share in named)
        {
            foreach (PresumedArrival late in presumed.Where(arrival => arrival.Period == share.Due))
                receiving.TakeBack(late, receipt.Period);
        }

        Receipt unnamed = receipt with { Quantity = receipt.Quantity - named.Sum(share => share.Quantity) };
        if (named.Length > 0 && unnamed.Quantity <= Tolerance)
            return;
        PresumedArrival[] others = [.. presumed.Where(arrival => !named.Any(share => share.Due == arrival.Period))];
        foreach (PresumedArrival late in FirstReceipts.LateOrders(unnamed, open, others))
            receiving.TakeBack(late, receipt.Period);
    }

    /// <summary>Whether what the book shows for a period rests on a receipt, or has been taken back already.</summary>
    private bool IsAccountedFor(Period period, List<OpenOrder> open)
    {
        IEnumerable<OpenOrder> known = open.Concat(settled.SelectMany(each => each.Orders ?? []));
        return settled.Exists(each => each.Receipt.Period == period) || known.Any(order => order.Due == period);
    }
}
