using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Booking;

/// <summary>
/// A SKU's first receipt may be for the last orders that were booked when due, come late. They must then be opened
/// again, or they would come twice. A wrong guess would take real goods off the shelf, so the quantity must speak for
/// it.
/// </summary>
internal static class FirstReceipt
{
    private const double Tolerance = 1e-9;

    /// <summary>
    /// The fewest of the last presumed arrivals that explain the receipt; none if no number of them does.
    /// </summary>
    /// <param name="receipt">The first receipt.</param>
    /// <param name="open">The orders still open, in the order in which they are due.</param>
    /// <param name="presumed">What was recently booked when due, oldest first.</param>
    public static PresumedArrival[] LateOrders(Receipt receipt, List<OpenOrder> open, PresumedArrival[] presumed)
    {
        for (int count = 1; count <= presumed.Length; count++)
        {
            PresumedArrival[] candidates = presumed[^count..];
            if (Explain(candidates, receipt, open))
                return candidates;
        }

        return [];
    }

    private static bool Explain(PresumedArrival[] candidates, Receipt receipt, List<OpenOrder> open)
    {
        double due = open.Where(order => order.Due <= receipt.Period).Sum(order => order.Quantity);
        double beyondDue = receipt.Quantity - due;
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
