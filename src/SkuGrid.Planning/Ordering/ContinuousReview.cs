using SkuGrid.Inventory;

namespace SkuGrid.Planning;

/// <summary>Fits compound Poisson demand to a SKU, and finds its base-stock level.</summary>
/// <param name="Totals">How many periods sold 0, 1, 2, … units, where the kind of size needs that. The last entry also counts all larger totals.</param>
/// <param name="LastSaleOrder">The latest period in which a sale was reordered at once.</param>
internal sealed record ContinuousReview(int[]? Totals = null, int? LastSaleOrder = null)
{
    private const int LargestTotal = 500, SalesNeeded = 8;

    public static ContinuousReview None { get; } = new();

    /// <summary>What brings the position back to the level of the latest tick. A planner's change to that tick's order is not undone.</summary>
    /// <param name="item">The SKU's settings.</param>
    /// <param name="latest">The tick's order.</param>
    /// <param name="since">What has been reordered at sales since, less what was sold.</param>
    public static double Reorder(Item item, Order latest, double since)
    {
        double position = latest.OnHand + latest.InTransit + (latest.Proposed ?? latest.Quantity) + since;
        if (position < 0)
            throw new InputException("quantity", "this is more than the SKU has on hand and on order. If the sale is right, the next tick reorders it.");
        double need = latest.Pause is null ? Math.Max(0, Math.Floor(latest.Target - position + 1e-9)) : 0;
        return item.Rules().Apply(need, Math.Floor(item.MaxStock - position ?? double.PositiveInfinity), (low, high) => high - need <= need - low || position + low <= 0).Quantity;
    }

    public ContinuousReview After(TickInput input, ReadOnlySpan<Observation> history)
    {
        List<int>? totals = !input.Item.TalliesSizes() ? null : input.Refit ? [] : [.. Totals ?? []];
        foreach (Observation seen in totals is null ? [] : history)
        {
            int units = (int)Math.Min(Math.Round(seen.Sold), LargestTotal);
            if (totals is null || seen.Trading != Trading.Open || seen is { InStock: false, Sold: 0 })
                continue;
            totals.AddRange(new int[Math.Max(0, units + 1 - totals.Count)]);
            totals[units]++;
        }

        int? last = input.Amendments.Where(amendment => amendment.AtSale && amendment.Period < input.Period).Select(amendment => (int?)amendment.Period).Append(LastSaleOrder).Max();
        return new(totals?.ToArray(), last >= input.Period - Shelf.Periods ? last : null);
    }

    /// <summary>Periods in which nothing can be ordered count as lead time, and so does the half period that a sale waits for the next tick.</summary>
    public int Level(Item item, LostSalesSystem like)
    {
        OrderSize size = Size(item.OrderSize ?? SizeKind.Geometric, like.Demand.Variance / like.Demand.Mean);
        double leadTime = like.LeadTime + like.ReviewPeriod - (LastSaleOrder is null ? 0.5 : 1);
        return new CompoundPoissonSystem(like.Demand.Mean / size.Units.Mean, size, leadTime, like.HoldingCost, like.Goal, item.Rejection ?? Rejection.Partial).Best(CancellationToken.None).Level;
    }

    /// <summary>
    /// Sales come as totals of periods. Their variance over their mean settles one parameter of the sizes, and the share of
    /// periods without a sale, e^−λ, a second. Until there are enough of both kinds of period, sizes are geometric.
    /// </summary>
    public OrderSize Size(SizeKind kind, double dispersion)
    {
        if (kind is not (SizeKind.NegativeBinomial or SizeKind.Empirical) || Totals is not [>= SalesNeeded, ..] totals || totals.Length > LargestTotal || totals.Sum() - totals[0] < SalesNeeded)
            return OrderSize.WithDispersion(kind, dispersion);
        double periods = totals.Sum(), rate = -Math.Log(totals[0] / periods);
        if (kind == SizeKind.NegativeBinomial)
        {
            double mean = Math.Max(1, totals.Select((count, units) => (double)count * units).Sum() / periods / rate);
            return OrderSize.Of(kind, mean, Math.Sqrt(Math.Clamp(mean * (dispersion - mean), mean - 1, 200 * (mean - 1))));
        }

        // Panjer's recursion, solved for the sizes: n g(n) = λ Σ i f(i) g(n − i). Chance can make a term negative.
        double[] chances = new double[totals.Length];
        for (int n = 1; n < chances.Length; n++)
            chances[n] = Math.Max(0, (totals[n] / rate - Enumerable.Range(1, n - 1).Sum(i => i * chances[i] * totals[n - i]) / n) / totals[0]);
        return OrderSize.Empirical(chances[1..]);
    }
}
