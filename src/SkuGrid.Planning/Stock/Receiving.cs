namespace SkuGrid.Planning;

/// <summary>Goods that were put on the shelf when due, without a receipt. A count since then has already shown whether they came.</summary>
internal readonly record struct Presumed(int Period, double Quantity, bool Counted);

/// <summary>Matches one tick's receipts to the orders that they settle.</summary>
/// <param name="open">The orders, oldest first, which this changes.</param>
/// <param name="excess">What earlier receipts brought beyond their orders, which this adds to.</param>
internal sealed class Receiving(List<OpenOrder> open, List<Receipt> excess)
{
    private const double Tolerance = 1e-9;

    public List<OpenOrder> Arrivals { get; } = [];

    /// <summary>A SKU's first receipt may be for a late order that was booked when due. That order is then opened again, so that it does not come twice.</summary>
    public void TakeBack(Receipt first, IEnumerable<Presumed> booked)
    {
        double due = open.Where(order => order.Due <= first.Period).Sum(order => order.Quantity);
        double Miss(double quantity) => Math.Abs(first.Quantity - due - quantity);
        double early = open.Where(order => order.Quantity > 0).Select(order => Miss(order.Quantity)).FirstOrDefault(double.PositiveInfinity);
        if (booked.Where(each => Miss(each.Quantity) <= (due > 0 ? Tolerance : Math.Min(early, each.Quantity / 2))).ToArray() is not [.., var late])
            return;
        open.Insert(0, new(late.Period, late.Quantity));
        Arrivals.AddRange(late.Counted ? [] : [new(first.Period, -late.Quantity)]);
    }

    /// <summary>A receipt settles the orders that are due, oldest first; if none is, it is the next one come early. An excess settles nothing.</summary>
    public void Take(Receipt receipt, bool recent)
    {
        Arrivals.Add(new(receipt.Period, receipt.Quantity));
        double rest = receipt.Quantity;
        for (int i = 0; i < open.Count && rest > 0 && (open[i].Due <= receipt.Period || rest == receipt.Quantity); i++)
        {
            double taken = Math.Min(rest, open[i].Quantity);
            (open[i], rest) = (open[i] with { Quantity = open[i].Quantity - taken }, rest - taken);
        }

        // A correction downwards takes back the excess first. The rest of it is on order again.
        rest = Math.Max(rest, -excess.Where(earlier => earlier.Period == receipt.Period).Sum(earlier => earlier.Quantity));
        if (recent && rest - receipt.Quantity > Tolerance)
            open.Insert(open.Count(order => order.Due <= receipt.Period), new(receipt.Period, rest - receipt.Quantity));
        if (recent && Math.Abs(rest) > Tolerance)
            excess.Add(receipt with { Quantity = rest });
    }
}
