using System.Numerics.Tensors;

namespace SkuGrid.Inventory.Fresh;

/// <summary>
/// One item with a shelf life and the same demand in every period. Each period: goods arrive, an order is placed, demand is
/// served or lost, what has had its life is thrown away, and the rest is charged.
/// </summary>
/// <remarks>
/// A state lists the units by how soon they expire: first the stock, then the orders on their way. A new order would be its
/// next entry.
/// </remarks>
/// <param name="Demand">That of one period.</param>
/// <param name="LeadTime">Periods from order to arrival.</param>
/// <param name="Life">The periods in which a unit can be sold.</param>
/// <param name="Costs">Under a service target a lost sale costs nothing.</param>
internal sealed record FreshSystem(Streams Demand, int LeadTime, int Life, FreshCosts Costs)
{
    /// <summary>Null where a lost sale has a cost.</summary>
    public Goal? Target { get; init; }

    public int ReviewPeriod { get; init; } = 1;

    public OrderRules Rules { get; init; }

    public bool IsWhole => (Demand.Fifo.Mean > 0 ? Demand.Fifo : Demand.Lifo).IsWhole;

    /// <summary>Whether it can be solved and evaluated by its states.</summary>
    public bool CanBeExact => IsWhole && ReviewPeriod == 1;

    public int StateLength => Life + LeadTime - 1;

    /// <summary>Takes both kinds of demand off a shelf whose lots are listed oldest first.</summary>
    /// <returns>The demand that is lost.</returns>
    public static double Serve(Span<double> shelf, double fifo, double lifo)
    {
        for (int lot = 0; lot < shelf.Length && fifo > 0; lot++)
            fifo -= Take(ref shelf[lot], fifo);
        for (int lot = shelf.Length - 1; lot >= 0 && lifo > 0; lot--)
            lifo -= Take(ref shelf[lot], lifo);
        return fifo + lifo;
    }

    /// <summary>What an order faces in a state.</summary>
    public FreshProblem ProblemIn(ReadOnlySpan<double> state)
    {
        List<Lot> supply = [];
        for (int entry = 0; entry < state.Length; entry++)
            supply.Add(new(Arrives: Math.Max(0, entry + 1 - Life), Expires: entry + 1, state[entry]));

        IEnumerable<int> reviews = Enumerable.InfiniteSequence(0, ReviewPeriod);
        return new()
        {
            Supply = [.. supply],
            Life = Life,
            Chances = reviews.Select(period => new OrderChance(period, period + LeadTime)),
            Demand = (from, until) => new(Demand.Fifo.Sum(until - from), Demand.Lifo.Sum(until - from)),
            Costs = Costs,
            Target = Target,
            Whole = IsWhole,
            Rules = Rules,
        };
    }

    /// <summary>One period.</summary>
    /// <param name="state">That at its start, which becomes that at the start of the next.</param>
    /// <param name="order">The units ordered.</param>
    /// <param name="fifo">The demand of those who take the oldest.</param>
    /// <param name="lifo">That of the others.</param>
    public FreshTally Advance(double[] state, double order, double fifo, double lifo)
    {
        Span<double> lots = stackalloc double[state.Length + 1];
        state.CopyTo(lots);
        lots[^1] = order;
        double lost = Serve(lots[..Life], fifo, lifo);
        lots[1..].CopyTo(state);
        double held = TensorPrimitives.Sum<double>(lots[1..Life]);
        return new(
            held,
            lost,
            Wasted: lots[0],
            Stockouts: lost > 0 ? 1 : 0,
            Orders: order > 0 ? 1 : 0,
            order,
            order * order
        );
    }

    private static double Take(ref double lot, double wanted)
    {
        double taken = Math.Min(lot, wanted);
        lot -= taken;
        return taken;
    }
}
