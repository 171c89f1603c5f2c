using MathNet.Numerics.Distributions;
using SkuGrid.Inventory.Joint;

namespace SkuGrid.Tables;

/// <summary>The exact long-run cost of a rule for two items, from the chain of their stocks.</summary>
internal static class TwoItemChain
{
    private const int Stocks = 45;
    private const int Rounds = 400;
    private const double Negligible = 1e-12;

    public static double Cost(SteadyItem[] items, SupplierTerms terms, Func<int[], double[]> rule)
    {
        double[]?[,] orders = new double[Stocks, Stocks][];
        double[][][] left = [.. items.Select(LeftOfEachStock)];
        double[,] chances = new double[Stocks, Stocks];
        chances[0, 0] = 1;
        double cost = 0;
        for (int round = 0; round < Rounds; round++)
        {
            double[,] next = new double[Stocks, Stocks];
            cost = 0;
            foreach (int[] stocks in States().Where(state => chances[state[0], state[1]] > Negligible))
            {
                double chance = chances[stocks[0], stocks[1]];
                double[] order = orders[stocks[0], stocks[1]] ??= rule(stocks);
                cost += chance * PeriodCost(items, terms, stocks, order);

                // Half of each state stays, so that a rule with a fixed cycle settles too.
                next[stocks[0], stocks[1]] += chance / 2;
                foreach ((int first, double ofFirst) in left[0][stocks[0]].Index())
                {
                    foreach ((int second, double ofSecond) in left[1][stocks[1]].Index())
                        next[first + (int)order[0], second + (int)order[1]] += chance / 2 * ofFirst * ofSecond;
                }
            }

            chances = next;
        }

        return cost;
    }

    /// <summary>Throws if the order breaks the terms.</summary>
    public static double PeriodCost(SteadyItem[] items, SupplierTerms terms, int[] stocks, double[] order)
    {
        double units = order.Sum();
        if (units > 0 && !(terms.MeetsMinimum(units) && terms.Fits(units)))
            throw new InvalidOperationException($"An order of {units} breaks the supplier's terms.");

        double ofItems = items.Index().Sum(each => each.Item.PeriodCost(stocks[each.Index]));
        double ofLines = items.Index().Sum(each => each.Item.OrderCost(order[each.Index]));
        return ofItems + ofLines + (units > 0 ? terms.CostOf(new(units, units)) : 0);
    }

    private static IEnumerable<int[]> States() =>
        Enumerable.Range(0, Stocks * Stocks).Select(state => new[] { state / Stocks, state % Stocks });

    /// <summary>For each stock, the chances that 0, 1, 2, … units of it are left after a period.</summary>
    private static double[][] LeftOfEachStock(SteadyItem item)
    {
        double[] Left(int stock)
        {
            double[] chances = [.. Enumerable.Range(0, stock + 1).Select(left => Poisson.PMF(item.Mean, stock - left))];
            chances[0] = 1 - chances.Skip(1).Sum();
            return chances;
        }

        return [.. Enumerable.Range(0, Stocks).Select(Left)];
    }
}
