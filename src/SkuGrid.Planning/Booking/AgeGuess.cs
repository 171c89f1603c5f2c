using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>Gives ages to stock of which only the total is known.</summary>
/// <param name="deliveries">What is known to have arrived.</param>
/// <param name="salesPerPeriod">What has lately sold in a period.</param>
/// <param name="whole">Whether units are whole.</param>
internal sealed class AgeGuess(IEnumerable<Arrival> deliveries, double salesPerPeriod, bool whole)
{
    private const double Tolerance = 1e-6;

    // Stock of unknown age is spread over at most so many lots.
    private const int MostLots = 7;

    /// <summary>
    /// Makes the lots add up to the stock at the start of a period. What is missing was the oldest. What is found is of the
    /// latest deliveries, as far as those can hold it.
    /// </summary>
    public void Reconcile(AgedStock stock, double total, Period period)
    {
        double found = total - stock.Total;
        if (Math.Abs(found) < Tolerance)
            return;

        stock.TakeOldest(-found);
        IEnumerable<Arrival> stillFresh = deliveries.Where(each =>
            each.Period < period && each.Period + stock.Life > period
        );
        foreach (
            IGrouping<Period, Arrival> delivery in stillFresh
                .GroupBy(each => each.Period)
                .OrderByDescending(each => each.Key)
        )
        {
            double booked = stock
                .Lots.Where(lot => lot.Expires(stock.Life) == delivery.Key + stock.Life)
                .Sum(lot => lot.Quantity);
            double refilled = Math.Min(found, delivery.Sum(each => each.Quantity) - booked);
            if (refilled <= 0)
                continue;
            stock.Add(new(delivery.Key, refilled));
            found -= refilled;
        }

        if (found > Tolerance)
            Spread(stock, found, period);
    }

    // It came in about as many periods as it would take to sell, and has at least half of its life left.
    private void Spread(AgedStock stock, double units, Period period)
    {
        double periodsToSell = salesPerPeriod > 0 ? Math.Ceiling(units / salesPerPeriod) : 1;
        int oldest = (int)Math.Min(periodsToSell, stock.Life / 2);
        int lots = Math.Clamp(oldest, 1, MostLots);
        for (int lot = 1; lot <= lots; lot++)
        {
            double share = units / (lots - lot + 1);
            double quantity = whole ? Math.Min(units, Math.Ceiling(share)) : share;
            stock.Add(new(period - oldest * lot / lots, quantity));
            units -= quantity;
        }
    }
}
