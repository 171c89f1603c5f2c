namespace SkuGrid.Inventory.Fresh;

/// <summary>The best order in every state of an item with a shelf life, by relative value iteration.</summary>
internal sealed class FreshOptimum
{
    private const double MostStates = 3e6;
    private const double Precision = 1e-7;
    private const int MostSweeps = 5000;

    // Best policies often go round in cycles, and the iteration would with them if it took whole steps.
    private const double Damping = 0.8;

    private readonly FreshSystem system;
    private readonly int cap;
    private readonly AgeSpace states;

    // An outcome is a state with its order. Those of one state lie together, by the order.
    private readonly int[] firstOutcome;
    private readonly int[] withoutOldest;
    private readonly int[] withoutFreshest;
    private readonly int[] nextState;
    private readonly double[] costAtEnd;
    private readonly int[] orders;

    private FreshOptimum(FreshSystem system, int cap, CancellationToken cancellation)
    {
        this.system = system;
        this.cap = cap;
        states = new(system.StateLength, cap);
        var outcomes = new AgeSpace(system.StateLength + 1, cap);
        firstOutcome = new int[states.Count + 1];
        withoutOldest = new int[outcomes.Count];
        withoutFreshest = new int[outcomes.Count];
        nextState = new int[outcomes.Count];
        costAtEnd = new double[outcomes.Count];
        orders = new int[states.Count];
        Link(outcomes);
        Cost = Iterate(cancellation);
    }

    /// <summary>The least long-run cost of a period.</summary>
    public double Cost { get; }

    /// <summary>Raises the cap on the position until that gains nothing, or the states would no longer fit.</summary>
    /// <param name="system">It has whole demand, a cost of lost sales, and a review in every period.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static FreshOptimum Of(FreshSystem system, CancellationToken cancellation)
    {
        const double Gain = 1e-5;
        var best = new FreshOptimum(system, CheckedCap(system), cancellation);
        int step = (int)Math.Max(2, system.Rules.Smallest);
        while (AgeSpace.Size(system.StateLength + 1, best.cap + step) <= MostStates)
        {
            var wider = new FreshOptimum(system, best.cap + step, cancellation);
            if (wider.Cost > best.Cost * (1 - Gain))
                break;
            best = wider;
        }

        return best;
    }

    /// <summary>About the most that is worth having on hand and on order. Throws if that makes too many states.</summary>
    public static int CheckedCap(FreshSystem system)
    {
        // A unit beyond it is too unlikely to be wanted in its life, even if it were sold before all others.
        const double ShareOfRisk = 0.7;
        FreshCosts costs = system.Costs;
        double worthwhile =
            (costs.Waste + costs.Holding) / (costs.Waste + costs.Holding + costs.LostSale + costs.Order);
        double MostFor(int periods) =>
            periods == 0
                ? 0
                : (periods * system.Demand.Total).Fit(whole: true).Fractile(worthwhile * ShareOfRisk)
                    + system.Rules.Smallest;

        // Goods for one stretch of a life cannot serve the next, so each stretch has a bound of its own.
        (int lives, int rest) = Math.DivRem(system.LeadTime + system.Life, system.Life);
        double cap = lives * MostFor(system.Life) + MostFor(rest);
        double size = AgeSpace.Size(system.StateLength + 1, cap);
        return size <= MostStates ? (int)cap : throw TooLargeException.Of(size, MostStates, "states");
    }

    public double OrderIn(ReadOnlySpan<double> state)
    {
        int[] units = Array.ConvertAll(state.ToArray(), quantity => (int)Math.Min(quantity, cap + 1));
        return units.Sum() > cap ? 0 : orders[states.IndexOf(units)];
    }

    private void Link(AgeSpace outcomes)
    {
        foreach ((int index, int[] units) in outcomes.All().Index())
        {
            int IndexWithout(int entry)
            {
                if (entry < 0)
                    return -1;
                units[entry]--;
                int without = outcomes.IndexOf(units);
                units[entry]++;
                return without;
            }

            Span<int> shelf = units.AsSpan(0, system.Life);
            int kept = units.Take(1..system.Life).Sum();
            withoutOldest[index] = IndexWithout(shelf.IndexOfAnyExcept(0));
            withoutFreshest[index] = IndexWithout(shelf.LastIndexOfAnyExcept(0));
            nextState[index] = states.IndexOf(units.AsSpan(1));
            costAtEnd[index] = system.Costs.Waste * units[0] + system.Costs.Holding * kept;
            firstOutcome[states.IndexOf(units) + 1] = index + 1;
        }
    }

    private double Iterate(CancellationToken cancellation)
    {
        double[] values = new double[states.Count];
        double[] after = new double[nextState.Length];
        double[] before = new double[nextState.Length];
        double least = 0;
        double most = double.MaxValue;
        for (int sweep = 0; sweep < MostSweeps && most - least > Precision * most; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int outcome = 0; outcome < after.Length; outcome++)
                after[outcome] = costAtEnd[outcome] + values[nextState[outcome]];
            Expect(system.Demand.Lifo, withoutFreshest, after, before);
            Expect(system.Demand.Fifo, withoutOldest, before, after);
            (least, most) = Improve(values, after);
        }

        return (least + most) / 2;
    }

    /// <summary>The value of each outcome before one kind of customer has come, from the values after.</summary>
    private void Expect(Demand demand, int[] withoutOne, double[] after, double[] before)
    {
        double[] atLeast = [1, .. Enumerable.Range(0, cap + 1).Select(units => demand.Beyond(units).Probability)];
        double[] costOfLost =
        [
            .. Enumerable.Range(0, cap + 1).Select(units => system.Costs.LostSale * demand.Beyond(units).Mean),
        ];
        for (int outcome = 0; outcome < before.Length; outcome++)
        {
            double value = 0;
            int left = outcome;
            int sold = 0;
            while (withoutOne[left] >= 0 && atLeast[sold + 1] > 0)
            {
                value += (atLeast[sold] - atLeast[sold + 1]) * after[left];
                left = withoutOne[left];
                sold++;
            }

            before[outcome] = value + atLeast[sold] * after[left] + costOfLost[sold];
        }
    }

    /// <returns>Bounds on the long-run cost.</returns>
    private (double Least, double Most) Improve(double[] values, double[] ofOutcomes)
    {
        int[] allowed = [.. Enumerable.Range(1, cap).Where(quantity => system.Rules.Allows(quantity))];
        double least = double.MaxValue;
        double most = double.MinValue;
        for (int state = 0; state < values.Length; state++)
        {
            Span<double> byOrder = ofOutcomes.AsSpan(firstOutcome[state]..firstOutcome[state + 1]);
            double best = byOrder[0];
            orders[state] = 0;
            foreach (int quantity in allowed)
            {
                if (quantity < byOrder.Length && byOrder[quantity] + system.Costs.Order < best)
                {
                    best = byOrder[quantity] + system.Costs.Order;
                    orders[state] = quantity;
                }
            }

            double change = best - values[state];
            least = Math.Min(least, change);
            most = Math.Max(most, change);
            values[state] += Damping * change;
        }

        return (least, most);
    }
}
