using SkuGrid.Inventory.Projections;

namespace SkuGrid.Inventory.Backorders;

/// <summary>A backorder system that faces a forecast in place of its steady demand.</summary>
internal sealed class BacklogForecast(BackorderSystem system, Demand[] forecast)
{
    // Demand counts as going on while its later periods keep this share of what the order covers.
    private const double LastingShare = 0.5;

    public static BacklogForecast Checked(BackorderSystem system, IReadOnlyList<Demand> forecast)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        int needed = system.LeadTime + system.ReviewPeriod;
        if (forecast.Count < needed)
        {
            throw new ArgumentException(
                $"The forecast must reach through the lead time and a review period, which is {needed} periods.",
                nameof(forecast)
            );
        }

        if (forecast.Any(period => period is null))
            throw new ArgumentException("A period's demand is null. Use Demand.None for none.", nameof(forecast));
        if (system.Demand.IsWhole && !forecast.All(period => period.IsWhole))
            throw new ArgumentException("With whole-number demand, the forecast must be whole too.", nameof(forecast));
        return new(system, [.. forecast]);
    }

    public BacklogOrders Orders()
    {
        int cover = system.ReviewPeriod;
        ReadOnlySpan<Demand> fromArrival = forecast.AsSpan(system.LeadTime);
        double covered = Outlook.Of(fromArrival[..cover]).TotalMean;
        double remaining = Outlook.Of(fromArrival[cover..]).TotalMean;
        bool lasts = remaining >= LastingShare * covered / cover * (fromArrival.Length - cover);

        double costRatio = system.BackorderCost / system.HoldingCost;
        var outlook = BacklogOutlook.Covering(DemandThrough, cover, fromArrival.Length, costRatio);
        Outlook leadTimeDemand = Outlook.Of(forecast.AsSpan(0, system.LeadTime));
        var orders = new BacklogOrders(outlook, system.Rules, system.Demand.IsWhole, lasts, leadTimeDemand);
        double eoq = OrderRules.Eoq(system.OrderCost, system.HoldingCost, covered / cover);
        return orders.WithOrderCost(eoq, covered, remaining);
    }

    private Demand DemandThrough(int afterArrival)
    {
        int periods = system.LeadTime + 1 + afterArrival;
        if (periods == 1)
            return forecast[0];

        Outlook total = Outlook.Of(forecast.AsSpan(0, periods));
        return Demand.Fit(total.TotalMean, total.TotalSd * total.TotalSd, system.Demand.IsWhole);
    }
}
