using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>With no word on deliveries, each order is taken to have arrived when it was due.</summary>
internal static class ArrivalsWhenDue
{
    /// <param name="open">The orders, in the order in which they are due.</param>
    /// <param name="period">The period being planned. What is due in it has not arrived yet.</param>
    public static Arrivals Book(List<OpenOrder> open, Period period)
    {
        List<Arrival> arrived = [];
        List<OpenOrder> stillOpen = [];
        foreach (OpenOrder order in open)
        {
            if (order.Due >= period)
                stillOpen.Add(order);
            else if (arrived is [.., var last] && last.Period == order.Due)
                arrived[^1] = last with { Quantity = last.Quantity + order.Quantity };
            else
                arrived.Add(new(order.Due, order.Quantity));
        }

        return new(arrived, [.. stillOpen]);
    }
}
