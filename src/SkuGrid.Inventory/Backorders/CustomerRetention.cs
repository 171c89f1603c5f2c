using MathNet.Numerics.Distributions;

namespace SkuGrid.Inventory;

/// <summary>
/// The customer-retention model (Hurley et al., 8), solved exactly. Each customer takes a unit a period, stays with the
/// given chance, and new ones arrive at a Poisson rate. It starts with none, there is no lead time, and holding costs 1.
/// An order is placed before the period's customers are seen.
/// </summary>
internal sealed class CustomerRetention
{
    private const double MostStates = 20_000;

    private readonly double[][] moves;
    private readonly Demand[][] cumulative;
    private readonly int horizon, customers, levels;
    private readonly double backorderCost;

    public CustomerRetention(double arrivalRate, double retention, double backorderCost, int horizon)
    {
        (this.horizon, this.backorderCost) = (horizon, backorderCost);
        double most = Demand.Poisson(Require.Positive(arrivalRate) / (1 - Require.Probability(retention))).Fractile(1e-12) + 2;

        // No policy here orders up to more than twice the customers that there can be.
        if (4 * most * most > MostStates)
            throw TooLargeException.Of(4 * most * most, MostStates, "states");
        (customers, levels) = ((int)most, 2 * (int)most);
        double[] arrivals = [.. Enumerable.Range(0, customers).Select(n => Poisson.PMF(arrivalRate, n))];
        moves = [.. Enumerable.Range(0, customers).Select(n => Capped(ProbabilityTable.Convolve([.. Enumerable.Range(0, n + 1).Select(k => Binomial.PMF(retention, n, k))], arrivals), customers))];

        // Demand through j periods from n customers is the next count, plus the demand through j − 1 periods from that count.
        double[][] sums = [.. moves.Select(_ => new double[] { 1 })];
        cumulative = new Demand[horizon][];
        for (int j = 0; j < horizon; j++)
        {
            double[][] shorter = sums;
            sums = [.. moves.Select(move => Capped([.. Enumerable.Range(0, customers + levels + 2).Select(total => move.Select((chance, next) => chance * shorter[next].ElementAtOrDefault(total - next)).Sum())], levels + 2))];
            cumulative[j] = [.. sums.Select(sum => TableDemand.Of(sum))];
        }
    }

    /// <summary>The level that the optimal policy first orders up to: the most stock that costs nothing to start with.</summary>
    public static int OptimalLevel(double[] optimalCosts) => Array.FindLastIndex(optimalCosts, cost => cost == optimalCosts[0]);

    /// <summary>The least expected cost of the whole horizon, by starting stock.</summary>
    public double[] OptimalCosts() => Costs((_, _, position, after) => after.Skip(position).Min());

    /// <summary>The policy's expected cost by starting stock. A level that is not whole is rounded at random.</summary>
    public double[] Costs(BalancingPolicy policy)
    {
        (BacklogOutlook? outlook, int forPeriod, int forCount) = (null, -1, -1);
        return Costs((period, count, position, after) =>
        {
            if (outlook is null || (period, count) != (forPeriod, forCount))
                (outlook, forPeriod, forCount) = (new(j => cumulative[j][count], horizon - period, backorderCost), period, count);
            double level = Math.Min(policy.OrderUpTo(outlook, position), levels - 1), up = level - Math.Floor(level);
            return (1 - up) * after[(int)level] + (up > 0 ? up * after[(int)level + 1] : 0);
        });
    }

    private static double[] Capped(double[] chances, int count) => [.. chances.Take(count - 1), Math.Max(0, 1 - chances.Take(count - 1).Sum())];

    // A backlog is always cleared at once and at no cost, so it is the same state as an empty shelf.
    private double[] Costs(Func<int, int, int, double[], double> decide)
    {
        double[][] values = [.. moves.Select(_ => new double[levels])];
        for (int period = horizon - 1; period >= 0; period--)
        {
            double[][] later = values;
            values = new double[customers][];
            for (int count = 0; count < customers; count++)
            {
                double[] after =
                [
                    .. Enumerable.Range(0, levels).Select(level => moves[count]
                        .Select((chance, next) => chance * (Math.Max(0, level - next) + backorderCost * Math.Max(0, next - level) + later[next][Math.Max(0, level - next)])).Sum()),
                ];
                values[count] = [.. Enumerable.Range(0, levels).Select(position => decide(period, count, position, after))];
            }
        }

        return values[0];
    }
}
