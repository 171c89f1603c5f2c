namespace SkuGrid.Inventory.Exact;

/// <summary>One review cycle from a known stock and delivery.</summary>
/// <param name="LeastStock">The stock at the next review that the first of the chances belongs to.</param>
/// <param name="Chances">The distribution of that stock.</param>
/// <param name="Totals">What happens on the way.</param>
internal sealed record CycleStep(int LeastStock, double[] Chances, StretchTotals Totals)
{
    /// <summary>A chance that is not worth following.</summary>
    public const double Negligible = 1e-14;

    public static CycleStep From(ReviewCycle cycle, int stock, int delivery)
    {
        int least = Math.Max(0, stock - cycle.Before.Reach - cycle.After.Reach);
        double[] chances = new double[stock + delivery + 1 - least];
        StretchTotals totals = cycle.Before.From(stock);
        for (int soldBefore = 0; soldBefore <= Math.Min(stock, cycle.Before.Reach); soldBefore++)
        {
            double chance = cycle.Before.ChanceOfSelling(soldBefore, stock);
            int restocked = stock - soldBefore + delivery;
            totals = totals.Plus(cycle.After.From(restocked), chance);
            for (int soldAfter = 0; soldAfter <= Math.Min(restocked, cycle.After.Reach); soldAfter++)
                chances[restocked - soldAfter - least] += chance * cycle.After.ChanceOfSelling(soldAfter, restocked);
        }

        int first = Array.FindIndex(chances, chance => chance > Negligible);
        int last = Array.FindLastIndex(chances, chance => chance > Negligible);
        return new(least + first, chances[first..(last + 1)], totals);
    }
}
