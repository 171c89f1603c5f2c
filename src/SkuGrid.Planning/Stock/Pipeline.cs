namespace SkuGrid.Planning;

/// <param name="Due">The period in which it arrives.</param>
/// <param name="Quantity">Units.</param>
/// <param name="Placed">The period in which SkuGrid placed it; null where the retailer's list is the source.</param>
internal readonly record struct OpenOrder(int Due, double Quantity, int? Placed = null);

/// <summary>A SKU's orders on their way, as they stand after a tick.</summary>
/// <param name="Open">Not yet arrived.</param>
/// <param name="FellDue">Those that came due since the tick before, kept so that a replan can settle them again.</param>
/// <param name="Arrivals">What of these arrived, and when.</param>
internal sealed record Pipeline(OpenOrder[] Open, OpenOrder[] FellDue, OpenOrder[] Arrivals)
{
    public static Pipeline Empty { get; } = new([], [], []);

    /// <summary>Moves to the tick's period. An order arrives when due, unless the retailer's list still shows it.</summary>
    public Pipeline Advance(int? lastPlanned, TickInput input)
    {
        int period = input.Period;
        OpenOrder[] known = lastPlanned == period ? [.. FellDue, .. Open.Where(order => order.Due >= period && order.Placed != period)] : Open;
        OpenOrder[] fellDue = [.. known.Where(order => order.Due < period)];
        OpenOrder[] open = input.OpenOrders ?? [.. known.Where(order => order.Due >= period)];
        OpenOrder[] arrivals =
        [
            .. fellDue.GroupBy(order => order.Due).Select(due => new OpenOrder(
                due.Key,
                Math.Max(0, due.Sum(order => order.Quantity) - open.Where(order => order.Due == due.Key).Sum(order => order.Quantity)))),
        ];
        return new(open, fellDue, arrivals);
    }

    public Pipeline Place(OpenOrder order) => order.Quantity > 0 ? this with { Open = [.. Open, order] } : this;

    /// <summary>
    /// What arrives in each of the coming periods. Overdue orders count as arriving now. Orders due later are left out,
    /// so that they cannot hide a shortage before them.
    /// </summary>
    public double[] Schedule(int period, int periods)
    {
        double[] arrivals = new double[periods];
        foreach (OpenOrder order in Open.Where(order => order.Due < period + periods))
            arrivals[Math.Max(0, order.Due - period)] += order.Quantity;
        return arrivals;
    }
}
