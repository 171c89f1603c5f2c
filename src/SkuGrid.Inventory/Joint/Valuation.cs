namespace SkuGrid.Inventory.Joint;

/// <summary>What a supplier's lines are worth in each quantity, and what it costs to order nothing now.</summary>
/// <remarks>
/// Each SKU must last for the supplier's cycle, and waiting costs what the next period will above the cycle's average. But
/// where a few SKUs make up a frequent order, each can call for the next when it needs to. It is then valued as if it
/// ordered alone, at its share of the delivery. And where an order goes at every chance, each policy's own quantity is best.
/// </remarks>
/// <param name="Cycle">Null where the supplier asks nothing of the whole.</param>
/// <param name="IsOnCycle">Whether the lines must last for longer than until their next chance to order.</param>
/// <param name="Lines">Their costs.</param>
internal sealed record Valuation(OrderCycle? Cycle, bool IsOnCycle, LineChoice[] Lines)
{
    private const double FewLines = 2.5;

    // In a longer cycle one SKU's empty shelf would never seem worth a whole delivery.
    private const int ChancesInShortCycle = 5;

    /// <summary>How much less the SKUs cost in a period when they are stocked than when their shelves are empty.</summary>
    public double GainOfStock => Lines.Sum(line => Math.Max(0, line.Costs.RateWhenEmpty - line.Costs.Rate));

    public static Valuation Of(JointLine[] lines, SupplierTerms terms, int longestCycle)
    {
        if (!terms.AreJoint())
            return new(Cycle: null, IsOnCycle: false, Array.ConvertAll(lines, ByPolicy));

        OrderCycle cycle = new CycleSearch(lines, terms, longestCycle).Best();
        bool isShort = lines.All(line => cycle.Periods <= ChancesInShortCycle * line.Covers[0]);
        if (isShort && !cycle.IsEveryChance && EffectiveCount(lines) <= FewLines)
            return new(cycle, IsOnCycle: false, EachAlone(lines, cycle));

        LineChoice ForCycle(JointLine line)
        {
            int cover = line.CoverOf(cycle.Periods);
            return cover == line.Covers[0]
                ? ByPolicy(line)
                : new(line, new(line, cover, cycle.Periods, shareOfDelivery: 0), followsPolicy: false);
        }

        LineChoice[] choices = Array.ConvertAll(lines, ForCycle);
        return new(cycle, IsOnCycle: lines.Any(line => line.Covers[0] < cycle.Periods), choices);
    }

    /// <summary>
    /// What a unit of value and of size is charged for its effect on later orders. What goes on this truck need not go on
    /// a later one, and what is bought now cannot count towards a later minimum.
    /// </summary>
    public Load Prices(SupplierTerms terms)
    {
        if (Cycle is null)
            return default;

        if (terms.TruckSize > 0 && Cycle.Load.Size > terms.TruckSize)
            return new(Value: 0, Size: -Cycle.DeliveryCost / Cycle.Load.Size);

        double excess = Cycle.AsIfCost - Cycle.DeliveryCost;
        if (excess < 0 && terms.TruckSize > 0)
            return new(Value: 0, Size: excess / terms.TruckSize);

        // On a cycle, the cost of waiting holds that of the minimum.
        bool chargesValue = excess > 0 && !IsOnCycle && Cycle.Load.Value > 0;
        return chargesValue ? new(Value: excess / Cycle.Load.Value, Size: 0) : default;
    }

    /// <summary>It is to be compared with an order's delivery cost and its lines' regrets, at those prices.</summary>
    public double CostOfWaiting(Load prices)
    {
        if (!IsOnCycle || Cycle is null)
            return Lines.Sum(line => line.RegretOfNone());

        double periods = Lines.Min(line => line.Line.Covers[0]);
        double ofLines = Lines.Where(line => line.Best > 0).Sum(line => line.Costs.OfPostponing());

        // However long the cycle that a minimum calls for, empty shelves must still be worse.
        double ofDelivery = Math.Min(Cycle.AsIfCost, Cycle.DeliveryCost) / Cycle.Periods;
        double ofMinimum = Math.Max(0, Cycle.AsIfCost - Cycle.DeliveryCost) / Cycle.Periods;
        double savedEachPeriod = ofDelivery + Math.Min(ofMinimum, GainOfStock / 2);
        double usualOrder = Cycle.DeliveryCost + prices.Size * Cycle.Load.Size;
        return usualOrder + ofLines - periods * savedEachPeriod;
    }

    private static LineChoice ByPolicy(JointLine line) =>
        new(line, new(line, line.Covers[0], line.Covers[0], shareOfDelivery: 0), followsPolicy: true);

    private static LineChoice[] EachAlone(JointLine[] lines, OrderCycle cycle)
    {
        double heldByAll = Math.Max(lines.Sum(CycleSearch.HeldEachPeriod), double.Epsilon);
        LineChoice Alone(JointLine line)
        {
            double share = CycleSearch.HeldEachPeriod(line) / heldByAll * cycle.AsIfCost;
            return new(line, new(line, line.Covers[0], cycle.Periods, share), followsPolicy: false);
        }

        return Array.ConvertAll(lines, Alone);
    }

    /// <summary>How many SKUs of equal weight would share the order as these do.</summary>
    private static double EffectiveCount(JointLine[] lines)
    {
        double sum = lines.Sum(CycleSearch.HeldEachPeriod);
        double squares = lines.Sum(line => Math.Pow(CycleSearch.HeldEachPeriod(line), 2));
        return squares > 0 ? sum * sum / squares : 1;
    }
}
