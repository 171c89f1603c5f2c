using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>
/// With the retailer's list of open orders, an order has arrived when it was due unless the list still shows it: under
/// its own date, or postponed, whole or in part.
/// </summary>
internal static class ArrivalsByList
{
    /// <param name="open">The orders that the SKU knew of, in the order in which they are due.</param>
    /// <param name="listed">The retailer's list.</param>
    /// <param name="period">The period being planned.</param>
    public static Arrivals Book(List<OpenOrder> open, OpenOrder[] listed, Period period)
    {
        bool namesAll = listed.Length > 0 && listed.All(order => order.Placed is not null);
        return namesAll ? ByName(open, listed, period) : ByQuantity(open, listed, period);
    }

    // What the list no longer shows of an order that was due has come.
    private static Arrivals ByName(List<OpenOrder> open, OpenOrder[] listed, Period period)
    {
        List<Arrival> arrived = [];
        foreach (IGrouping<Period?, OpenOrder> order in open.GroupBy(order => order.Placed))
        {
            double stillListed = listed.Where(line => line.Placed == order.Key).Sum(line => line.Quantity);
            double gone = order.Sum(part => part.Quantity) - stillListed;
            foreach (OpenOrder part in order.Where(part => part.Due < period))
            {
                double came = Math.Clamp(gone, 0, part.Quantity);
                arrived.Add(new(part.Due, came));
                gone -= came;
            }
        }

        return new(arrived, listed);
    }

    private static Arrivals ByQuantity(List<OpenOrder> open, OpenOrder[] listed, Period period)
    {
        OpenOrder[] listedAhead = [.. listed.Where(order => order.Due >= period)];
        double knownAhead = open.Where(order => order.Due >= period).Sum(order => order.Quantity);

        // What the list shows for coming periods beyond what was known: in all, and line by line.
        double unexplained = listedAhead.Sum(order => order.Quantity) - knownAhead;
        List<double> additions = [.. listedAhead.Select(order => order.Quantity - DueIn(open, order.Due))];

        // A line that only differs from a known order is that order changed, and no remainder of another.
        List<double> newLines =
        [
            .. listedAhead.Where(order => DueIn(open, order.Due) == 0).Select(order => order.Quantity),
        ];

        List<Arrival> arrived = [];
        foreach (Arrival due in ArrivalsWhenDue.Book(open, period).Arrived)
        {
            double gone = Math.Max(0, due.Quantity - DueIn(listed, due.Period));
            bool isPostponedWhole = gone <= unexplained && additions.Contains(gone);
            double postponed = isPostponedWhole ? gone : Remainder(newLines, gone, unexplained);
            additions.Remove(postponed);
            newLines.Remove(postponed);
            unexplained -= postponed;
            if (!isPostponedWhole)
                arrived.Add(new(due.Period, gone - postponed));
        }

        return new(arrived, listed);
    }

    /// <summary>The first new line that is small enough to be the rest of an order; 0 if none is.</summary>
    private static double Remainder(List<double> newLines, double order, double unexplained) =>
        newLines.Find(line => line > 0 && line < order && line <= unexplained);

    private static double DueIn(IEnumerable<OpenOrder> orders, Period due) =>
        orders.Where(order => order.Due == due).Sum(order => order.Quantity);
}
