using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace SkuGrid.Inventory;

/// <summary>
/// Evaluates any policy exactly, by pushing the distribution of the state forward from an empty system until it stands
/// still. States are added as mass reaches them, so only those that the policy really visits are held.
/// </summary>
internal sealed class MarkovChain
{
    /// <summary>Limits on the transitions of a chain, for a result within seconds or within minutes.</summary>
    public const double Quick = 2e7, Patient = 3e8;

    private const double Negligible = 1e-14, Settled = 1e-9;

    // Keeping this share of the mass in place ends the oscillation of a chain that orders at regular intervals.
    private const double Inertia = 0.3;

    private readonly LostSalesSystem system;
    private readonly ReviewCycle cycle;
    private readonly Demand[] horizon;
    private readonly Projection projection = new();
    private readonly Dictionary<(int, int), Step> steps = [];
    private readonly double limit;

    public MarkovChain(LostSalesSystem system, double limit) => (this.system, cycle, horizon, this.limit) = (system, new(system), system.Horizon(), limit);

    /// <summary>Refuses at once a chain that a short simulation shows to be too large.</summary>
    public static Performance Evaluate(LostSalesSystem system, Policy policy, double limit, CancellationToken cancellation)
    {
        var chain = new MarkovChain(system, limit);
        (HashSet<double> orders, double position) = ([], 0);
        new Simulation(system, Simulation.PeriodsWithin(2e8, system, 100, 2_000), seed: 3)
        {
            Observer = (state, order) => (_, position) = (orders.Add(order), Math.Max(position, state.Position + order)),
        }.Run(policy, Scoring.Realised, cancellation);
        chain.Check(Math.Min(StateSpace.Count(chain.cycle.Slots, position), (position + 1) * Math.Pow(orders.Count == 1 ? 1 : orders.Count + 1, chain.cycle.Slots - 1)), position);
        return chain.Evaluate(policy, cancellation);
    }

    /// <summary>Throws unless so many states, with stock up to this position, fit.</summary>
    public void Check(double states, double position)
    {
        double fanOut = 8 + Math.Min(position / 2, ((WholeDemand)horizon[^1]).Width);
        if (states * fanOut > limit)
            throw TooLargeException.Of(states, Math.Floor(limit / fanOut), "states");
    }

    public Performance Evaluate(Policy policy, CancellationToken cancellation)
    {
        var rows = new Rows();
        rows.Find(new int[cycle.Slots - 1]).Reserve(1).Mass[0] = 1;
        double change = 1, transitions = 0, work = 0, tolerance = Settled * Math.Min(1, system.Demand.Mean);
        for (int iteration = 0; change > tolerance; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int r = 0, known = rows.All.Count; r < known; r++)
            {
                Row row = rows.All[r];
                for (int stock = 0; stock < row.Mass.Length; stock++)
                {
                    double mass = row.Mass[stock];
                    if (mass <= Negligible)
                        continue;
                    if (row.Moves[stock] is not { } move)
                    {
                        move = Move(policy, rows, row, stock);
                        row.Moves[stock] = move;
                        if ((transitions += 8 + move.Step.Chances.Length) > 3 * limit)
                            throw new TooLargeException(FormattableString.Invariant($"its Markov chain has more than {3 * limit:N0} transitions."));
                    }

                    Span<double> next = move.Target.Next.AsSpan(move.First, move.Step.Chances.Length);
                    TensorPrimitives.MultiplyAdd(move.Step.Chances, mass, next, next);
                    work += 8 + next.Length;
                }
            }

            change = rows.All.Sum(row => row.Advance(iteration < 2 * cycle.Slots ? 0 : Inertia));
            if (work > 500 * limit)
                throw new TooLargeException("its Markov chain does not settle. Does the stock grow without end?");
        }

        return Summarise(rows);
    }

    private Performance Summarise(Rows rows)
    {
        (Outcome sum, double total, double placed, double ordered, double squares) = (default, 0, 0, 0, 0);
        foreach (Row row in rows.All)
        {
            foreach ((double mass, Transition? move) in row.Mass.Zip(row.Moves))
            {
                if (move is not null)
                    (sum, total, placed, ordered, squares) = (sum.Plus(move.Step.Outcome, mass), total + mass, placed + (move.Order > 0 ? mass : 0), ordered + mass * move.Order, squares + mass * move.Order * move.Order);
            }
        }

        double periods = total * system.ReviewPeriod;
        return new(
            system.Cost(sum.Held, sum.Lost, placed) / periods,
            0,
            Math.Clamp(1 - sum.Lost / periods / system.Demand.Mean, 0, 1),
            Math.Min(1, sum.Served / periods),
            sum.Held / periods,
            ordered > 1e-9 ? Math.Sqrt(Math.Max(0, squares * total / (ordered * ordered) - 1)) : 0)
        {
            IsExact = true,
        };
    }

    private Transition Move(Policy policy, Rows rows, Row row, int stock)
    {
        Span<double> supply = stackalloc double[horizon.Length];
        supply[0] = stock;
        for (int slot = 1; slot < cycle.Slots; slot++)
            supply[cycle.Arrival(slot)] = row.Pipeline[slot - 1];
        projection.Project(supply, horizon);
        double order = system.Order(policy, projection);
        if (order + projection.Position > limit / 8)
            throw TooLargeException.Of(order + projection.Position, limit / 8, "states");

        // Where the delivery ends the cycle it only shifts the next stock, and one step serves every size of delivery.
        int[] pipeline = [.. row.Pipeline, (int)order];
        int shift = cycle.After.Periods == 0 ? pipeline[0] : 0;
        Step step = CollectionsMarshal.GetValueRefOrAddDefault(steps, (stock, pipeline[0] - shift), out _) ??= StepFrom(stock, pipeline[0] - shift);
        return new((int)order, rows.Find(pipeline[1..]).Reserve(shift + step.First + step.Chances.Length), shift + step.First, step);
    }

    private Step StepFrom(int stock, int delivery)
    {
        int first = Math.Max(0, stock - cycle.Before.Reach - cycle.After.Reach);
        (double[] chances, Outcome outcome) = (new double[stock + delivery + 1 - first], cycle.Before.From(stock));
        for (int sold = 0; sold <= Math.Min(stock, cycle.Before.Reach); sold++)
        {
            (double chance, int delivered) = (sold == stock ? cycle.Before.AtLeast(sold) : cycle.Before.Chance(sold), stock - sold + delivery);
            outcome = outcome.Plus(cycle.After.From(delivered), chance);
            for (int more = 0; more <= Math.Min(delivered, cycle.After.Reach); more++)
                chances[delivered - more - first] += chance * (more == delivered ? cycle.After.AtLeast(more) : cycle.After.Chance(more));
        }

        int from = Array.FindIndex(chances, chance => chance > Negligible), to = Array.FindLastIndex(chances, chance => chance > Negligible);
        return new(first + from, chances[from..(to + 1)], outcome);
    }

    /// <summary>The distribution of the next stock, from <c>First</c>, and what happens on the way.</summary>
    private sealed record Step(int First, double[] Chances, Outcome Outcome);

    private sealed record Transition(int Order, Row Target, int First, Step Step);

    /// <summary>The states that share their orders in transit, by stock on hand.</summary>
    private sealed class Row(int[] pipeline)
    {
        public double[] Mass = [], Next = [];
        public Transition?[] Moves = [];

        public int[] Pipeline => pipeline;

        public Row Reserve(int count)
        {
            if (count > Mass.Length)
            {
                int size = count + count / 8;
                Array.Resize(ref Mass, size);
                Array.Resize(ref Next, size);
                Array.Resize(ref Moves, size);
            }

            return this;
        }

        /// <returns>How much mass moved.</returns>
        public double Advance(double inertia)
        {
            double change = 0;
            for (int i = 0; i < Mass.Length; i++)
                (change, Mass[i], Next[i]) = (change + Math.Abs(Next[i] - Mass[i]), inertia * Mass[i] + (1 - inertia) * Next[i], 0);
            return change;
        }
    }

    private sealed class Rows
    {
        private readonly Dictionary<int[], Row> byPipeline = new(EqualityComparer<int[]>.Create(
            (a, b) => a.AsSpan().SequenceEqual(b), pipeline => pipeline.Aggregate(0, (hash, order) => unchecked(hash * 1_000_003 + order))));

        public List<Row> All { get; } = [];

        public Row Find(int[] pipeline)
        {
            if (!byPipeline.TryGetValue(pipeline, out Row? row))
                All.Add(byPipeline[pipeline] = row = new(pipeline));
            return row;
        }
    }
}
