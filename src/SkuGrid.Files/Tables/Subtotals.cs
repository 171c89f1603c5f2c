using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Files;

/// <summary>
/// Tells the subtotals of a wide table from products with such names, as "Dairy Total" from "Colgate Total": a subtotal
/// is, on every date, the sum of the rows just above it.
/// </summary>
internal sealed class Subtotals
{
    private const double Thousandths = 1000;

    // Each row is reduced to one number, so that the number of a sum is the sum of the numbers.
    private readonly HashSet<long> sumsBeforeEachRow = [];
    private long sum;

    public bool IsSubtotal(SkuId id, List<SalesEntry> entries)
    {
        long own = Reduce(entries);
        bool isLabelled = TotalLabels.IsSubtotal(id.Sku) || TotalLabels.Is(id.Sku);
        if (isLabelled && sumsBeforeEachRow.Contains(unchecked(sum - own)))
            return true;

        sumsBeforeEachRow.Add(sum);
        sum = unchecked(sum + own);
        return false;
    }

    private static long Reduce(List<SalesEntry> entries)
    {
        long number = 0;
        foreach (SalesEntry entry in entries)
        {
            long weight = (long)HashCode.Combine(entry.Date) << 1 | 1;
            number = unchecked(number + weight * (long)Math.Round(entry.Net * Thousandths));
        }

        return number;
    }
}
