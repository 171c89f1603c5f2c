using System.Numerics.Tensors;

namespace SkuGrid.Inventory.Fresh;

/// <summary>Evaluates a rule exactly, on the states that it can reach from an empty shelf.</summary>
/// <param name="system">It has whole demand, and a review in every period.</param>
/// <param name="rule">The rule.</param>
internal sealed class FreshChain(FreshSystem system, FreshRule rule)
{
    public const int MostStates = 500_000;

    private const double Precision = 1e-10;
    private const int MostSweeps = 100_000;

    private readonly Dictionary<string, int> numbers = [];
    private readonly List<double[]> states = [];

    public FreshRun Evaluate(CancellationToken cancellation)
    {
        NumberOf(new double[system.StateLength]);
        List<(FreshTally Expected, KeyValuePair<int, double>[] Next)> rows = [];
        while (rows.Count < states.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            rows.Add(RowOf(states[rows.Count]));
        }

        double[] shares = LongRunShares([.. rows.Select(row => row.Next)], cancellation);
        FreshTally mean = default;
        foreach ((int state, double share) in shares.Index())
            mean = mean.Plus(rows[state].Expected, share);
        return FreshRun.Of(system, mean, halfWidth: null);
    }

    // Half of each share stays where it is, so that a rule which goes round in a cycle settles too.
    private static double[] LongRunShares(KeyValuePair<int, double>[][] next, CancellationToken cancellation)
    {
        double[] shares = new double[next.Length];
        shares[0] = 1;
        double change = 1;
        for (int sweep = 0; sweep < MostSweeps && change > Precision; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] after = Array.ConvertAll(shares, share => share / 2);
            for (int state = 0; state < shares.Length; state++)
            {
                foreach ((int to, double chance) in next[state])
                    after[to] += shares[state] / 2 * chance;
            }

            change = TensorPrimitives.Distance<double>(shares, after);
            shares = after;
        }

        return shares;
    }

    /// <summary>The demands up to a stock, and one that stands for all above it, with their chances.</summary>
    private static IEnumerable<(double Units, double Chance)> Outcomes(Demand demand, double stock)
    {
        double atLeast = 1;
        for (int units = 0; units <= stock && atLeast > 0; units++)
        {
            double above = demand.Beyond(units).Probability;
            if (above < atLeast)
                yield return (units, atLeast - above);
            atLeast = above;
        }

        if (atLeast > 0)
            yield return (stock + demand.Beyond(stock).Mean / atLeast, atLeast);
    }

    private (FreshTally Expected, KeyValuePair<int, double>[] Next) RowOf(double[] state)
    {
        double order = rule(state);
        double stock = state.Append(order).Take(system.Life).Sum();
        FreshTally expected = default;
        Dictionary<int, double> next = [];
        foreach ((double fifo, double chanceOfFifo) in Outcomes(system.Demand.Fifo, stock))
        {
            foreach ((double lifo, double chanceOfLifo) in Outcomes(system.Demand.Lifo, Math.Max(0, stock - fifo)))
            {
                double chance = chanceOfFifo * chanceOfLifo;
                double[] after = [.. state];
                expected = expected.Plus(system.Advance(after, order, fifo, lifo), chance);
                int number = NumberOf(after);
                next[number] = next.GetValueOrDefault(number) + chance;
            }
        }

        return (expected, [.. next]);
    }

    private int NumberOf(double[] state)
    {
        string name = string.Join(' ', state.Select(units => (long)units));
        if (numbers.TryAdd(name, states.Count))
            states.Add(state);
        return states.Count <= MostStates
            ? numbers[name]
            : throw new TooLargeException(
                FormattableString.Invariant($"it would take more than {MostStates:N0} states.")
            );
    }
}
