using System.Numerics;
using System.Runtime.CompilerServices;

namespace SkuGrid.Inventory;

/// <summary>
/// Relative value iteration for the lost-sales system (Bijvank and Vis, 2, 5 and 6). Values are kept between solves,
/// so that a nearby penalty starts warm.
/// </summary>
internal sealed class ValueIteration
{
    private const int MaxIterations = 200_000;

    // Relative to the cost of a review, the most by which the policy found may miss the optimum.
    private const double Tolerance = 1e-5;

    private readonly LostSalesSystem system;
    private readonly StateSpace space;
    private readonly ReviewCycle cycle;
    private readonly double[] values, updated, delivered, orderCosts, chance, atLeast, sums, options;
    private readonly Outcome[] before, after;

    // For each block and oldest order, the number of the state with no stock, and the length of its rows.
    private readonly (int Start, int Width)[][] origins;

    public ValueIteration(LostSalesSystem system, StateSpace space)
    {
        (this.system, this.space, cycle) = (system, space, new(system));

        // Whole vectors may run over the end of a row, and of the last one.
        int padding = Vector<double>.Count;
        (values, updated, delivered) = (new double[space.Size + padding], new double[space.Size + padding], new double[space.Size + padding]);
        (sums, options) = (new double[space.MaxOrder + 1 + padding], new double[space.MaxOrder + 1 + padding]);
        orderCosts = [.. Enumerable.Range(0, sums.Length).Select(order => order == 0 ? 0 : system.Rules.Allows(order) ? system.OrderCost : double.PositiveInfinity)];
        int[] stocks = [.. Enumerable.Range(0, space.MaxPosition + 1)];
        (chance, atLeast) = ([.. stocks.Select(cycle.Before.Chance)], [.. stocks.Select(cycle.Before.AtLeast)]);
        (before, after) = ([.. stocks.Select(cycle.Before.From)], [.. stocks.Select(cycle.After.From)]);
        origins = space.Slots == 1 ? [] : [.. space.Blocks.Select(block => Enumerable.Range(0, Math.Min(block.Room, space.MaxOrder) + 1).Select(oldest => Origin([oldest, .. block.Middle])).ToArray())];
    }

    /// <returns>The best order in each state, and the least cost per period.</returns>
    public (ushort[] Orders, double Cost) Solve(double penalty, CancellationToken cancellation)
    {
        double[] costs = [.. before.Select(outcome => system.HoldingCost * outcome.Held + penalty * outcome.Lost)];
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] next = cycle.After.Periods == 0 ? values : AfterDelivery(penalty);
            (double least, double most) = Sweep(next, costs, null);
            if (most - least <= Tolerance * most + 1e-12 * penalty)
            {
                ushort[] orders = new ushort[space.Size];
                Sweep(next, costs, orders);
                return (orders, (least + most) / 2 / system.ReviewPeriod);
            }

            // Damping ends the oscillation of a system that orders at regular intervals.
            double step = system.CycleLength > system.ReviewPeriod || iteration > 60 ? 0.7 : 1, origin = updated[0];
            for (int i = 0; i < space.Size; i++)
                values[i] += step * (updated[i] - origin - values[i]);
        }

        throw new TooLargeException(FormattableString.Invariant($"value iteration has not settled in {MaxIterations:N0} rounds, since demand is so rare."));
    }

    private (int Start, int Width) Origin(int[] pipeline) => (space.Index(0, pipeline), space.Index(1, pipeline) - space.Index(0, pipeline));

    /// <summary>The values just after the delivery, where periods follow it before the next review.</summary>
    private double[] AfterDelivery(double penalty)
    {
        foreach (StateSpace.Block block in space.Blocks)
        {
            for (int stock = 0; stock <= block.Room; stock++)
            {
                Span<double> row = delivered.AsSpan(block.Start + stock * block.Width, block.Width);
                row.Fill(system.HoldingCost * after[stock].Held + penalty * after[stock].Lost);
                for (int sold = 0; sold <= Math.Min(stock, cycle.After.Reach); sold++)
                {
                    System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(
                        values.AsSpan(block.Start + (stock - sold) * block.Width, block.Width), sold == stock ? cycle.After.AtLeast(sold) : cycle.After.Chance(sold), row, row);
                }
            }
        }

        return delivered;
    }

    /// <returns>The least and the most that a value rose, which bracket the optimal cost of a review.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Least, double Most) Sweep(double[] next, double[] costs, ushort[]? orders)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        void Settle(int state, int stock, int count)
        {
            int best = 0;
            for (int order = 1; order < count; order++)
                best = options[order] < options[best] ? order : best;
            double rise = (updated[state] = costs[stock] + options[best]) - values[state];
            (least, most) = (rise < least ? rise : least, rise > most ? rise : most);
            orders?[state] = (ushort)best;
        }

        if (space.Slots == 1)
        {
            // The order is itself the delivery, so it moves along the stock and not along a row.
            for (int stock = 0; stock <= space.MaxPosition; stock++)
            {
                int count = Math.Min(space.MaxOrder, space.MaxPosition - stock) + 1;
                Array.Clear(sums);
                for (int sold = 0; sold <= Math.Min(stock, cycle.Before.Reach); sold++)
                    Accumulate(next, stock - sold, sold == stock ? atLeast[sold] : chance[sold], 0, 0, count);
                Settle(stock, stock, count);
            }

            return (least, most);
        }

        for (int b = 0; b < space.Blocks.Count; b++)
        {
            (StateSpace.Block block, (int Start, int Width)[] origin) = (space.Blocks[b], origins[b]);

            // States with the same stock plus oldest order share the outcomes in which nothing is lost, so each adds one term.
            for (int total = 0; total <= block.Room; total++)
            {
                int count = Math.Min(space.MaxOrder, block.Room - total) + 1;
                Array.Clear(sums);
                for (int stock = 0, oldest = total; stock <= total; stock++, oldest--)
                {
                    int row = block.Start + oldest * block.Width;
                    Accumulate(next, stock == 0 ? row : row + block.Width, stock == 0 ? 0 : chance[stock - 1], row, atLeast[stock], count);
                    if (oldest < origin.Length)
                        Settle(origin[oldest].Start + stock * origin[oldest].Width, stock, count);
                }
            }
        }

        return (least, most);
    }

    // For each order: sums += weight · next[from…], and then options = sums + tail · next[last…] + the order's cost.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accumulate(double[] next, int from, double weight, int last, double tail, int count)
    {
        for (int order = 0; order < count; order += Vector<double>.Count)
        {
            Vector<double> sum = new Vector<double>(sums, order) + weight * new Vector<double>(next, from + order);
            sum.CopyTo(sums, order);
            (sum + tail * new Vector<double>(next, last + order) + new Vector<double>(orderCosts, order)).CopyTo(options, order);
        }
    }
}
