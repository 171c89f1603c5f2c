namespace SkuGrid.Inventory;

/// <summary>Turns a balancing policy's level into an order that is worth its fixed cost, and that the supplier and the shelf allow.</summary>
/// <param name="Outlook">The costs that the order settles.</param>
/// <param name="Rules">The quantities allowed.</param>
/// <param name="Whole">Whether orders are whole units.</param>
/// <param name="Lasts">Whether demand goes on, so that a unit too many will still be sold.</param>
/// <param name="LeadTimeDemand">Demand until the order arrives.</param>
internal sealed record BacklogOrders(BacklogOutlook Outlook, OrderRules Rules, bool Whole, bool Lasts, Outlook LeadTimeDemand)
{
    private const int FewReviews = 6;

    /// <summary>How far the position must lie below the level before an order is placed.</summary>
    public double Wait { get; private init; }

    /// <summary>How far an order goes beyond the level.</summary>
    public double Batch { get; private init; }

    /// <summary>
    /// The best (s,S) keeps the position where a period costs less than the long-run average.
    /// That average is about the hypotenuse of the newsvendor's cost and that of the economic order quantity.
    /// Where demand is steady and an order lasts only a few reviews, covering exactly so many is cheaper still.
    /// </summary>
    /// <param name="eoq">The economic order quantity.</param>
    /// <param name="covered">Mean demand from one review to the next. The position steps down by as much, so S lies half of it below the upper end.</param>
    /// <param name="remaining">All the demand that is forecast after that.</param>
    public BacklogOrders WithOrderCost(double eoq, double covered, double remaining = double.PositiveInfinity)
    {
        if (eoq == 0)
            return this;
        (double best, double mean, double ratio) = (Outlook.MyopicLevel, Outlook.Arrival.Mean, Outlook.CostRatio);
        double average = double.Hypot(Outlook.Cost(best), eoq * Math.Sqrt(ratio / (1 + ratio)));
        double level = Search.Root(position => Outlook.Cost(position) - average, best, mean + average) - covered / 2;
        for (int reviews = 1; reviews <= Math.Min(eoq / covered + 1, FewReviews); reviews++)
        {
            BacklogOutlook together = Outlook.Over(reviews);
            if (together.Cost(together.MyopicLevel) + eoq * eoq / (2 * covered * reviews) is var cost && cost < average)
                (average, level) = (cost, together.MyopicLevel);
        }

        return this with { Wait = best - Search.Root(position => average - Outlook.Cost(position), mean - average / ratio, best), Batch = Math.Clamp(level - best, 0, remaining) };
    }

    public AllowedOrder For(double level, double position)
    {
        // A slow mover's balanced level is a fraction of a unit, which rounding to the nearest would drop in every period.
        level = Whole && Lasts && level > position + 1e-6 && level < Outlook.MyopicLevel ? Math.Ceiling(level - 1e-6) : level;
        double need = level - position > Wait ? level - position + Batch : 0;
        double room = Rules.MaxStock > 0 ? Rules.MaxStock - position + LeadTimeDemand.LowTotal : double.PositiveInfinity;
        return Rules.Apply(
            Whole ? Math.Floor(need + 0.5) : need, Whole ? Math.Floor(room + 1e-9) : room, Batch > 0 ? null : (low, high) => Outlook.Cost(position + high) < Outlook.Cost(position + low));
    }
}
