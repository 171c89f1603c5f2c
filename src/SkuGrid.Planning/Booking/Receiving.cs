using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>
/// What a day's receipt took off which orders, kept for a while so that a correction can start again.
/// </summary>
/// <param name="Receipt">With the day's whole quantity.</param>
/// <param name="Orders">Null if it came before the SKU went by receipts.</param>
internal sealed record Settlement(Receipt Receipt, OpenOrder[]? Orders)
{
    /// <summary>The purchase orders that it was taken to be for without naming them, and how much went to each.</summary>
    public IEnumerable<(Period Placed, double Quantity)> Guesses()
    {
        NamedShare[] named = Receipt.Named ?? [];
        IEnumerable<OpenOrder> guessed = (Orders ?? []).Where(order => !named.Any(share => share.IsFor(order)));
        foreach (IGrouping<Period?, OpenOrder> parts in guessed.GroupBy(order => order.Placed))
        {
            if (parts.Key is { } placed)
                yield return (placed, parts.Sum(part => part.Quantity));
        }
    }
}

/// <summary>Matches one tick's receipts to the orders that they settle.</summary>
/// <param name="open">The orders, oldest first, which this changes.</param>
/// <param name="settled">The recent settlements, oldest first, which this adds to.</param>
internal sealed class Receiving(List<OpenOrder> open, List<Settlement> settled)
{
    private const double Tolerance = 1e-9;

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
        int index = open.FindIndex(order => order.FirstDue() == part.FirstDue() && order.Placed == part.Placed);
        if (index >= 0)
            open[index] = open[index].Plus(part.Quantity);
        else
            open.Insert(open.Count(order => order.Due <= part.Due), part);
    }

    private OpenOrder[] Settle(Receipt receipt)
    {
        List<OpenOrder> parts = [];
        double unnamed = receipt.Quantity;
        foreach (NamedShare share in receipt.Named ?? [])
        {
            unnamed -= share.Quantity;
            double rest = share.Quantity;
            for (int i = 0; i < open.Count; i++)
                rest -= share.IsFor(open[i]) ? TakeOff(i, rest, parts) : 0;
        }

        SettleInTurn(unnamed, receipt.Period, parts);
        return [.. parts];
    }

    // Goods that name no order settle those that are due, oldest first; if none is, they are the next one come early. An
    // excess settles nothing.
    private void SettleInTurn(double quantity, Period received, List<OpenOrder> parts)
    {
        double rest = quantity;
        for (int i = 0; i < open.Count && rest > Tolerance; i++)
        {
            bool hasSettledSome = rest != quantity;
            if (open[i].Due > received && hasSettledSome)
                break;
            rest -= TakeOff(i, rest, parts);
        }
    }

    /// <returns>How much of the quantity the order took.</returns>
    private double TakeOff(int index, double quantity, List<OpenOrder> parts)
    {
        OpenOrder order = open[index];
        double taken = Math.Min(quantity, order.Quantity);
        if (taken > 0)
            parts.Add(order with { Quantity = taken });
        open[index] = order with { Quantity = order.Quantity - taken };
        return taken;
    }
}
