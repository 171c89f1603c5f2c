using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Booking;

/// <summary>
/// A SKU's first receipts may be for the last orders that were booked when due, come late. They must then be opened
/// again, or they would come twice. A wrong guess would take real goods off the shelf, so the quantity must speak for
/// it.
/// </summary>
internal static class FirstReceipts
{
    private const double Tolerance = 1e-9;

    /// <summary>
    /// The last presumed arrivals, as far back as is needed to explain the receipt; none if that does not.
    /// </summary>
    /// <param name="receipt">One of the first receipts.</param>
    /// <param name="open">The orders still open, in the order in which they are due.</param>
    /// <param name="presumed">What was recently booked when due, oldest first.</param>
    public static PresumedArrival[] LateOrders(Receipt receipt, List<OpenOrder> open, PresumedArrival[] presumed)
    {
        PresumedArrival[] exact = FromOrderOfSameQuantity(receipt, open, presumed);
        if (exact.Length > 0)
            return exact;

        for (int count = 1; count <= presumed.Length; count++)
        {
            PresumedArrival[] candidates = presumed[^count..];
            if (Explain(candidates, receipt, open))
                return candidates;
        }

        return [];
    }

    // Orders come in turn, so if an earlier one has only now come, those after it have not come either.
    private static PresumedArrival[] FromOrderOfSameQuantity(
        Receipt receipt,
        List<OpenOrder> open,
        PresumedArrival[] presumed
    )
    {
        bool IsReceived(double quantity) => Math.Abs(quantity - receipt.Quantity) < Tolerance;

        bool fitsOpenOrders = IsReceived(DueBy(receipt, open)) || open.Exists(order => IsReceived(order.Quantity));
        int match = Array.FindLastIndex(presumed, arrival => IsReceived(arrival.Quantity));
        return match < 0 || fitsOpenOrders ? [] : presumed[match..];
    }

    private static double DueBy(Receipt receipt, List<OpenOrder> open) =>
        open.Where(order => order.Due <= receipt.Period).Sum(order => order.Quantity);

    private static bool Explain(PresumedArrival[] candidates, Receipt receipt, List<OpenOrder> open)
    {
        double beyondDue = receipt.Quantity - DueBy(receipt, open);
        double miss = Math.Abs(beyondDue - candidates.Sum(candidate => candidate.Quantity));
        bool addsUp = miss < Tolerance;

        bool othersAreDue = beyondDue < receipt.Quantity;
        if (othersAreDue)
            return addsUp;

        // One order alone may have come short or over.
        PresumedArrival last = candidates[^1];
        bool isClose = candidates.Length == 1 ? miss <= last.Quantity / 2 : addsUp;
        return isClose && FitsBetterThanNextOrder(last, miss, receipt, open);
    }

    // The receipt could also be the next order, come early. The nearer quantity decides, and then the nearer date.
    private static bool FitsBetterThanNextOrder(
        PresumedArrival last,
        double miss,
        Receipt receipt,
        List<OpenOrder> open
    )
    {
        int nextIndex = open.FindIndex(order => order.Quantity > 0);
        if (nextIndex < 0)
            return miss < receipt.Quantity;

        OpenOrder next = open[nextIndex];
        double missOfNext = Math.Abs(receipt.Quantity - next.Quantity);
        if (miss != missOfNext)
            return miss < missOfNext;

        int periodsLate = receipt.Period - last.Period;
        int periodsEarly = next.Due - receipt.Period;
        return periodsLate <= periodsEarly;
    }
}
