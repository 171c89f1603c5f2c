using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SkuGrid.Inventory.Exact;

/// <summary>
/// Relative value iteration for the lost-sales system (Bijvank and Vis, 2, 5 and 6). Values are kept between solves,
/// so that a nearby penalty starts warm.
/// </summary>
internal sealed class ValueIteration
{
    private const int MaxIterations = 200_000;

    // Relative to the cost of a review, the most by which the policy found may miss the optimum.
    private const double Tolerance = 1e-5;

    // Damping ends the oscillation of a system that orders at regular intervals.
    private const double DampedStep = 0.7;
    private const int UndampedIterations = 60;

    private readonly LostSalesSystem system;
    private readonly StateSpace space;
    private readonly ReviewCycle cycle;

    // By state: the values at a review, those after one more sweep, and those just after the delivery.
    private readonly double[] values;
    private readonly double[] updated;
    private readonly double[] afterDelivery;

    // By order: its fixed cost, the expected value over the demands summed so far, and its whole expected cost.
    private readonly double[] orderCosts;
    private readonly double[] partialSums;
    private readonly double[] options;

    // By units: the chance that exactly, and at least, so many are demanded before the delivery.
    private readonly double[] chance;
    private readonly double[] atLeast;

    // By stock: what is expected before the delivery, and after it.
    private readonly StretchTotals[] before;
    private readonly StretchTotals[] after;

    // By block and oldest order: the states whose other orders are the block's older ones.
    private readonly Origin[][] origins;

    public ValueIteration(LostSalesSystem system, StateSpace space)
    {
        this.system = system;
        this.space = space;
        cycle = ReviewCycle.Of(system);
        values = Padded(space.Size);
        updated = Padded(space.Size);
        afterDelivery = Padded(space.Size);
        partialSums = Padded(space.MaxOrder + 1);
        options = Padded(space.MaxOrder + 1);
        orderCosts = Tabulate(options.Length, OrderCost);

        int stocks = space.MaxPosition + 1;
        chance = Tabulate(stocks, cycle.Before.Chance);
        atLeast = Tabulate(stocks, cycle.Before.AtLeast);
        before = Tabulate(stocks, cycle.Before.From);
        after = Tabulate(stocks, cycle.After.From);
        origins = space.Slots == 1 ? [] : [.. space.Blocks.Select(OriginsOf)];
    }

    public Optimum Solve(double penalty, CancellationToken cancellation)
    {
        double[] costsBefore = [.. before.Select(totals => Cost(totals, penalty))];
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] next = cycle.After.Periods == 0 ? values : ValuesAfterDelivery(penalty);
            Rises rises = Sweep(next, costsBefore, orders: null);
            if (rises.Most - rises.Least <= Tolerance * rises.Most + 1e-12 * penalty)
            {
                ushort[] orders = new ushort[space.Size];
                Sweep(next, costsBefore, orders);
                return new(orders, (rises.Least + rises.Most) / 2 / system.ReviewPeriod);
            }

            bool isDamped = system.CycleLength > system.ReviewPeriod || iteration > UndampedIterations;
            MoveValues(isDamped ? DampedStep : 1);
        }

        throw new TooLargeException(
            FormattableString.Invariant(
                $"value iteration has not settled in {MaxIterations:N0} rounds, since demand is so rare."
            )
        );
    }

    // Whole vectors may run over the end of a row, and of the last one.
    private static double[] Padded(int length) => new double[length + Vector<double>.Count];

    private static T[] Tabulate<T>(int count, Func<int, T> entry) => [.. Enumerable.Range(0, count).Select(entry)];

    private double OrderCost(int order)
    {
        if (order == 0)
            return 0;
        return system.Rules.Allows(order) ? system.OrderCost : double.PositiveInfinity;
    }

    private double Cost(StretchTotals totals, double penalty) =>
        system.HoldingCost * totals.Held + penalty * totals.Lost;

    private Origin[] OriginsOf(StateSpace.Block block)
    {
        var byOldest = new Origin[Math.Min(block.Room, space.MaxOrder) + 1];
        for (int oldest = 0; oldest < byOldest.Length; oldest++)
        {
            int[] pipeline = [oldest, .. block.OlderOrders];
            int start = space.Index(0, pipeline);
            byOldest[oldest] = new(start, space.Index(1, pipeline) - start);
        }

        return byOldest;
    }

    /// <summary>Moves the values towards the updated ones, taken relative to that of the empty system.</summary>
    private void MoveValues(double step)
    {
        double ofEmptySystem = updated[0];
        for (int state = 0; state < space.Size; state++)
            values[state] += step * (updated[state] - ofEmptySystem - values[state]);
    }

    /// <summary>The values just after the delivery, where periods follow it before the next review.</summary>
    private double[] ValuesAfterDelivery(double penalty)
    {
        foreach (StateSpace.Block block in space.Blocks)
        {
            for (int stock = 0; stock <= block.Room; stock++)
            {
                Span<double> row = afterDelivery.AsSpan(block.Row(stock), block.Width);
                row.Fill(Cost(after[stock], penalty));
                for (int sold = 0; sold <= Math.Min(stock, cycle.After.Reach); sold++)
                {
                    Span<double> atNextReview = values.AsSpan(block.Row(stock - sold), block.Width);
                    TensorPrimitives.MultiplyAdd(atNextReview, cycle.After.ChanceOfSelling(sold, stock), row, row);
                }
            }
        }

        return afterDelivery;
    }

    /// <summary>Updates every state by its best order, and records that order if a table is given.</summary>
    private Rises Sweep(double[] next, double[] costsBefore, ushort[]? orders)
    {
        var rises = new Rises();
        if (space.Slots == 1)
        {
            SweepWithoutPipeline(next, costsBefore, orders, ref rises);
            return rises;
        }

        for (int i = 0; i < space.Blocks.Count; i++)
            SweepInto(space.Blocks[i], origins[i], next, costsBefore, orders, ref rises);
        return rises;
    }

    // The order is itself the delivery, so it moves along the stock and not along a row.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepWithoutPipeline(double[] next, double[] costsBefore, ushort[]? orders, ref Rises rises)
    {
        for (int stock = 0; stock <= space.MaxPosition; stock++)
        {
            int orderCount = Math.Min(space.MaxOrder, space.MaxPosition - stock) + 1;
            Array.Clear(partialSums);
            for (int sold = 0; sold <= Math.Min(stock, cycle.Before.Reach); sold++)
            {
                double weight = sold == stock ? atLeast[sold] : chance[sold];
                Accumulate(next, stock - sold, weight, soldOutRow: 0, soldOutChance: 0, orderCount);
            }

            rises.Add(Settle(stock, costsBefore[stock], orderCount, orders));
        }
    }

    /// <summary>
    /// Updates the states that lead into a block. Those with the same stock plus oldest order share the outcomes in
    /// which nothing is lost, so each adds one term.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepInto(
        StateSpace.Block block,
        Origin[] byOldest,
        double[] next,
        double[] costsBefore,
        ushort[]? orders,
        ref Rises rises
    )
    {
        for (int total = 0; total <= block.Room; total++)
        {
            int orderCount = Math.Min(space.MaxOrder, block.Room - total) + 1;
            Array.Clear(partialSums);
            for (int stock = 0; stock <= total; stock++)
            {
                int oldest = total - stock;
                int soldOutRow = block.Row(oldest);
                int oneLeftRow = stock == 0 ? soldOutRow : soldOutRow + block.Width;
                double oneLeftChance = stock == 0 ? 0 : chance[stock - 1];
                Accumulate(next, oneLeftRow, oneLeftChance, soldOutRow, atLeast[stock], orderCount);
                if (oldest < byOldest.Length)
                {
                    int state = byOldest[oldest].Start + stock * byOldest[oldest].Width;
                    rises.Add(Settle(state, costsBefore[stock], orderCount, orders));
                }
            }
        }
    }

    /// <summary>Adds one outcome to each order's sum, and completes that sum to the order's option.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accumulate(double[] next, int row, double weight, int soldOutRow, double soldOutChance, int orderCount)
    {
        for (int order = 0; order < orderCount; order += Vector<double>.Count)
        {
            Vector<double> outcome = weight * new Vector<double>(next, row + order);
            Vector<double> sum = new Vector<double>(partialSums, order) + outcome;
            sum.CopyTo(partialSums, order);

            Vector<double> soldOut = soldOutChance * new Vector<double>(next, soldOutRow + order);
            Vector<double> option = sum + soldOut + new Vector<double>(orderCosts, order);
            option.CopyTo(options, order);
        }
    }

    /// <summary>Updates a state by the cheapest of its options.</summary>
    /// <returns>How much its value rose.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Settle(int state, double costBefore, int orderCount, ushort[]? orders)
    {
        int best = 0;
        for (int order = 1; order < orderCount; order++)
            best = options[order] < options[best] ? order : best;

        if (orders is not null)
            orders[state] = (ushort)best;
        double value = costBefore + options[best];
        updated[state] = value;
        return value - values[state];
    }

    /// <summary>The best order in each state, and the least cost per period.</summary>
    internal sealed record Optimum(ushort[] Orders, double Cost);

    /// <summary>The number of the state with no stock, and the step to the one with a unit more.</summary>
    private readonly record struct Origin(int Start, int Width);

    /// <summary>The least and the most that a value rose, which bracket the optimal cost of a review.</summary>
    private struct Rises()
    {
        public double Least = double.PositiveInfinity;
        public double Most = double.NegativeInfinity;

        public void Add(double rise)
        {
            Least = rise < Least ? rise : Least;
            Most = rise > Most ? rise : Most;
        }
    }
}
