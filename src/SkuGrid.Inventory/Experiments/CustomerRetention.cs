using MathNet.Numerics.Distributions;
using SkuGrid.Inventory.Backorders;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Numerics;

namespace SkuGrid.Inventory.Experiments;

/// <summary>
/// The customer-retention model (Hurley et al., 8), solved exactly. Each customer takes a unit a period, stays with the
/// given chance, and new ones arrive at a Poisson rate. It starts with none, there is no lead time, and holding costs
/// 1. An order is placed before the period's customers are seen.
/// </summary>
internal sealed class CustomerRetention
{
    private const double MostStates = 20_000;

    private readonly int horizon;
    private readonly double backorderCost;

    // Counts of customers, and levels of stock, run from 0 to below these.
    private readonly int customers;
    private readonly int levels;

    // [n][m]: the chance that n customers become m in the next period.
    private readonly double[][] moves;

    // [j][n]: the demand of the next j + 1 periods, after a period with n customers.
    private readonly Demand[][] cumulative;

    public CustomerRetention(double arrivalRate, double retention, double backorderCost, int horizon)
    {
        this.horizon = horizon;
        this.backorderCost = backorderCost;
        customers = CountsToHold(arrivalRate, retention);

        // No policy here orders up to more than twice the customers that there can be.
        levels = 2 * customers;
        moves = TabulateMoves(arrivalRate, retention, customers);
        cumulative = TabulateDemand();
    }

    /// <summary>The cost from each position before ordering, given that from each level after it.</summary>
    private delegate double[] Decision(int period, int count, double[] costByLevel);

    /// <summary>
    /// The level that the optimal policy first orders up to: the most stock that costs nothing to start with.
    /// </summary>
    public static int OptimalLevel(double[] optimalCosts) =>
        Array.FindLastIndex(optimalCosts, cost => cost == optimalCosts[0]);

    /// <summary>The least expected cost of the whole horizon, by starting stock.</summary>
    public double[] OptimalCosts() =>
        CostsOf((_, _, costByLevel) => Tabulate(levels, position => costByLevel.Skip(position).Min()));

    /// <summary>The policy's expected cost by starting stock. A level that is not whole is rounded at random.</summary>
    public double[] Costs(BalancingPolicy policy) =>
        CostsOf((period, count, costByLevel) => Follow(policy, period, count, costByLevel));

    private static int CountsToHold(double arrivalRate, double retention)
    {
        double longRunMean = Require.Positive(arrivalRate) / (1 - Require.Probability(retention));
        double counts = Demand.Poisson(longRunMean).Fractile(1e-12) + 2;
        double states = 4 * counts * counts;
        if (states > MostStates)
            throw TooLargeException.Of(states, MostStates, "states");
        return (int)counts;
    }

    private static double[][] TabulateMoves(double arrivalRate, double retention, int customers)
    {
        double[] arriving = Tabulate(customers, count => Poisson.PMF(arrivalRate, count));
        return Tabulate(customers, MovesFrom);

        double[] MovesFrom(int count)
        {
            double[] staying = Tabulate(count + 1, stay => Binomial.PMF(retention, count, stay));
            return Capped(ProbabilityTable.Convolve(staying, arriving), customers);
        }
    }

    private static T[] Tabulate<T>(int count, Func<int, T> entry) => [.. Enumerable.Range(0, count).Select(entry)];

    /// <summary>So many chances, the last of which takes all the rest.</summary>
    private static double[] Capped(double[] chances, int count)
    {
        double[] kept = [.. chances.Take(count - 1)];
        return [.. kept, Math.Max(0, 1 - kept.Sum())];
    }

    private static double Interpolate(double[] costByLevel, double level)
    {
        double chanceOfUp = level - Math.Floor(level);
        double roundedUp = chanceOfUp > 0 ? chanceOfUp * costByLevel[(int)level + 1] : 0;
        return (1 - chanceOfUp) * costByLevel[(int)level] + roundedUp;
    }

    private Demand[][] TabulateDemand()
    {
        var demand = new Demand[horizon][];
        double[][] chances = Tabulate<double[]>(customers, _ => [1]);
        for (int j = 0; j < horizon; j++)
        {
            double[][] shorter = chances;
            chances = [.. moves.Select(move => OnePeriodLonger(move, shorter))];
            demand[j] = [.. chances.Select(table => TableDemand.Of(table))];
        }

        return demand;
    }

    // Demand through j periods is the next count of customers, plus the demand through j − 1 periods from that count.
    private double[] OnePeriodLonger(double[] move, double[][] shorter)
    {
        double[] chances = new double[customers + levels + 2];
        for (int total = 0; total < chances.Length; total++)
        {
            for (int next = 0; next < move.Length; next++)
                chances[total] += move[next] * shorter[next].ElementAtOrDefault(total - next);
        }

        return Capped(chances, levels + 2);
    }

    private double[] Follow(BalancingPolicy policy, int period, int count, double[] costByLevel)
    {
        var outlook = new BacklogOutlook(j => cumulative[j][count], horizon - period, backorderCost);
        double[] costs = new double[levels];
        for (int position = 0; position < levels; position++)
        {
            double level = Math.Min(policy.OrderUpTo(outlook, position), levels - 1);
            costs[position] = Interpolate(costByLevel, level);
        }

        return costs;
    }

    /// <summary>Works back from the last period, with costs by count of customers and by stock.</summary>
    private double[] CostsOf(Decision decide)
    {
        double[][] costs = Tabulate(customers, _ => new double[levels]);
        for (int period = horizon - 1; period >= 0; period--)
        {
            double[][] later = costs;
            costs = new double[customers][];
            for (int count = 0; count < customers; count++)
                costs[count] = decide(period, count, CostByLevel(moves[count], later));
        }

        return costs[0];
    }

    // A backlog is always cleared at once and at no cost, so it is the same state as an empty shelf.
    private double[] CostByLevel(double[] move, double[][] later)
    {
        double[] costs = new double[levels];
        for (int level = 0; level < levels; level++)
        {
            for (int demand = 0; demand < move.Length; demand++)
            {
                int left = Math.Max(0, level - demand);
                int backlog = Math.Max(0, demand - level);
                costs[level] += move[demand] * (left + backorderCost * backlog + later[demand][left]);
            }
        }

        return costs;
    }
}
