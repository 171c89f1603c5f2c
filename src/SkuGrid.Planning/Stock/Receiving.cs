namespace SkuGrid.Planning;

/// <summary>Goods that were put on the shelf when due, without a receipt. A count since then has already shown whether they came.</summary>
internal readonly record struct Presumed(int Period, double Quantity, bool Counted);

/// <summary>What a day's receipt took off which orders, kept for a while so that a correction can start again.</summary>
/// <param name="Receipt">With the day's whole quantity.</param>
/// <param name="Orders">Null if it came before the SKU went by receipts.</param>
internal sealed record Settlement(Receipt Receipt, OpenOrder[]? Orders);

/// <summary>Matches one tick's receipts to the orders that they settle.</summary>
/// <param name="open">The orders, oldest first, which this changes.</param>
/// <param name="settled">The recent settlements, oldest first, which this adds to.</param>
internal sealed class Receiving(List<OpenOrder> open, List<Settlement> settled)
{
    private const double Tolerance = 1e-9;

    public List<OpenOrder> Arrivals { get; } = [];

    /// <summary>
    /// A SKU's first receipt may be for the last orders that were booked when due, come late. They are then opened again, so
    /// that they do not come twice. A wrong guess would take real goods off the shelf, so the quantity must speak for it.
    /// </summary>
    public void TakeBack(Receipt first, Presumed[] booked)
    {
        double beyondDue = first.Quantity - open.Where(order => order.Due <= first.Period).Sum(order => order.Quantity);
        OpenOrder next = open.Find(order => order.Quantity > 0);
        bool IsLate(int count) => Math.Abs(beyondDue - booked[^count..].Sum(each => each.Quantity)) is var miss
            && (beyondDue < first.Quantity || count > 1 ? miss < Tolerance : miss <= booked[^1].Quantity / 2)
            && (beyondDue < first.Quantity || (miss, first.Period - booked[^1].Period).CompareTo((Math.Abs(first.Quantity - next.Quantity), next.Due - first.Period)) <= 0);
        foreach (Presumed late in booked[^Enumerable.Range(1, booked.Length).FirstOrDefault(IsLate)..])
        {
            Reopen(new(late.Period, late.Quantity));
            Arrivals.AddRange(late.Counted ? [] : [new(first.Period, -late.Quantity)]);
        }
    }

    /// <summary>Notes a receipt for a period whose orders were booked when due, which is no news.</summary>
    public void PassOver(Receipt receipt) => settled.Add(new(receipt, null));

    /// <summary>A correction undoes what its day had settled, and settles the day's new total.</summary>
    public void Take(Receipt receipt)
    {
        Arrivals.Add(new(receipt.Period, receipt.Quantity));
        Settlement? earlier = settled.FindLast(each => each.Receipt.Day == receipt.Day);
        Array.ForEach(earlier?.Orders ?? [], Reopen);
        Receipt whole = receipt with { Quantity = receipt.Quantity + (earlier?.Receipt.Quantity ?? 0) };
        settled.Add(new(whole, earlier is { Orders: null } ? null : Settle(whole)));
    }

    private void Reopen(OpenOrder part)
    {
        if (open.FindIndex(order => order.FirstDue() == part.FirstDue()) is >= 0 and var at)
            open[at] = open[at].Plus(part.Quantity);
        else
            open.Insert(open.Count(order => order.Due <= part.Due), part);
    }

    // A receipt settles the orders that are due, oldest first; if none is, it is the next one come early. An excess settles nothing.
    private OpenOrder[] Settle(Receipt receipt)
    {
        (double rest, List<OpenOrder> parts) = (receipt.Quantity, []);
        for (int i = 0; i < open.Count && rest > 0 && (open[i].Due <= receipt.Period || rest == receipt.Quantity); i++)
        {
            double taken = Math.Min(rest, open[i].Quantity);
            parts.AddRange(taken > 0 ? [open[i] with { Quantity = taken }] : []);
            (open[i], rest) = (open[i] with { Quantity = open[i].Quantity - taken }, rest - taken);
        }

        return [.. parts];
    }
}
