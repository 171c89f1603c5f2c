using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>
/// What a day's receipt took off which orders, kept for a while so that a correction can start again.
/// </summary>
/// <param name="Receipt">With the day's whole quantity.</param>
/// <param name="Orders">Null if it came before the SKU went by receipts.</param>
internal sealed record Settlement(Receipt Receipt, OpenOrder[]? Orders);

/// <summary>Matches one tick's receipts to the orders that they settle.</summary>
/// <param name="open">The orders, oldest first, which this changes.</param>
/// <param name="settled">The recent settlements, oldest first, which this adds to.</param>
internal sealed class Receiving(List<OpenOrder> open, List<Settlement> settled)
{
    public List<Arrival> Arrived { get; } = [];

    /// <summary>Opens an order again that was booked when due, but had not come.</summary>
    /// <param name="late">What was booked.</param>
    /// <param name="period">When to take it off the shelf, unless a count has done so.</param>
    public void TakeBack(PresumedArrival late, Period period)
    {
        Reopen(new(late.Period, late.Quantity));
        if (!late.CountedSince)
            Arrived.Add(new(period, -late.Quantity));
    }

    /// <summary>Notes a receipt for a period whose orders were booked when due, which is no news.</summary>
    public void PassOver(Receipt receipt) => settled.Add(new(receipt, Orders: null));

    /// <summary>A correction undoes what its day had settled, and settles the day's new total.</summary>
    public void Take(Receipt receipt)
    {
        Arrived.Add(new(receipt.Period, receipt.Quantity));

        Settlement? earlier = settled.FindLast(each => each.Receipt.Day == receipt.Day);
        foreach (OpenOrder part in earlier?.Orders ?? [])
            Reopen(part);

        double receivedEarlier = earlier?.Receipt.Quantity ?? 0;
        Receipt wholeDay = receipt with { Quantity = receipt.Quantity + receivedEarlier };
        bool wasPassedOver = earlier is { Orders: null };
        settled.Add(new(wholeDay, wasPassedOver ? null : Settle(wholeDay)));
    }

    private void Reopen(OpenOrder part)
    {
        int index = open.FindIndex(order => order.FirstDue() == part.FirstDue());
        if (index >= 0)
            open[index] = open[index].Plus(part.Quantity);
        else
            open.Insert(open.Count(order => order.Due <= part.Due), part);
    }

    // A receipt settles the orders that are due, oldest first; if none is, it is the next one come early. An excess
    // settles nothing.
    private OpenOrder[] Settle(Receipt receipt)
    {
        List<OpenOrder> parts = [];
        double rest = receipt.Quantity;
        for (int i = 0; i < open.Count && rest > 0; i++)
        {
            OpenOrder order = open[i];
            bool hasSettledSome = rest != receipt.Quantity;
            if (order.Due > receipt.Period && hasSettledSome)
                break;

            double taken = Math.Min(rest, order.Quantity);
            if (taken > 0)
                parts.Add(order with { Quantity = taken });
            open[i] = order with { Quantity = order.Quantity - taken };
            rest -= taken;
        }

        return [.. parts];
    }
}
