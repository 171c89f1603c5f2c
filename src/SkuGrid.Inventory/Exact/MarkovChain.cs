using System.Numerics.Tensors;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Simulations;

namespace SkuGrid.Inventory.Exact;

/// <summary>
/// Evaluates any policy exactly, by pushing the distribution of the state forward from an empty system until it stands
/// still. States are added as mass reaches them, so only those that the policy really visits are held.
/// </summary>
/// <param name="system">One with whole-number demand.</param>
/// <param name="limit">Roughly the most transitions to hold.</param>
internal sealed class MarkovChain(LostSalesSystem system, double limit)
{
    /// <summary>A limit on the transitions of a chain, for a result within seconds.</summary>
    public const double Quick = 2e7;

    /// <summary>A limit for a result within minutes.</summary>
    public const double Patient = 3e8;

    private const double Settled = 1e-9;

    // Keeping this share of the mass in place ends the oscillation of a chain that orders at regular intervals.
    private const double Inertia = 0.3;

    // What a state counts for beside its transitions.
    private const int StateOverhead = 8;

    private readonly ReviewCycle cycle = ReviewCycle.Of(system);
    private readonly Demand[] horizon = system.Horizon();
    private readonly Projection projection = new();
    private readonly Dictionary<(int Stock, int Delivery), CycleStep> steps = [];

    /// <summary>Refuses at once a chain that a short simulation shows to be too large.</summary>
    public static Performance Evaluate(
        LostSalesSystem system,
        Policy policy,
        double limit,
        CancellationToken cancellation
    )
    {
        var chain = new MarkovChain(system, limit);
        chain.CheckBySimulation(policy, cancellation);
        return chain.Evaluate(policy, cancellation);
    }

    /// <summary>Throws unless so many states, with stock up to this position, fit.</summary>
    public void Check(double states, double position)
    {
        double fanOut = StateOverhead + Math.Min(position / 2, ((WholeDemand)horizon[^1]).Width);
        if (states * fanOut > limit)
            throw TooLargeException.Of(states, Math.Floor(limit / fanOut), "states");
    }

    public Performance Evaluate(Policy policy, CancellationToken cancellation)
    {
        var rows = new ChainRows();
        ChainRow nothingInTransit = rows.FindOrAdd(new int[cycle.Slots - 1]);
        nothingInTransit.Reserve(1);
        nothingInTransit.Mass[0] = 1;

        Effort effort = default;
        double tolerance = Settled * Math.Min(1, system.Demand.Mean);
        double change = 1;
        for (int round = 0; change > tolerance; round++)
        {
            cancellation.ThrowIfCancellationRequested();

            // Rows that are added in this round have no mass before the next.
            int knownRows = rows.All.Count;
            for (int i = 0; i < knownRows; i++)
                PushForward(rows.All[i], rows, policy, ref effort);

            change = rows.Advance(round < 2 * cycle.Slots ? 0 : Inertia);
            if (effort.Work > 500 * limit)
                throw new TooLargeException("its Markov chain does not settle. Does the stock grow without end?");
        }

        return Summarise(rows);
    }

    private void CheckBySimulation(Policy policy, CancellationToken cancellation)
    {
        HashSet<double> orderSizes = [];
        double highestPosition = 0;
        int periods = Simulation.PeriodsWithin(2e8, system, least: 100, most: 2_000);
        var simulation = new Simulation(system, periods, seed: 3) { Observer = Observe };
        simulation.Run(policy, Scoring.Realised, cancellation);

        int sizesPerSlot = orderSizes.Count == 1 ? 1 : orderSizes.Count + 1;
        double statesBySizes = (highestPosition + 1) * Math.Pow(sizesPerSlot, cycle.Slots - 1);
        double statesByPosition = StateSpace.Count(cycle.Slots, highestPosition);
        Check(Math.Min(statesByPosition, statesBySizes), highestPosition);

        void Observe(Projection state, double order)
        {
            orderSizes.Add(order);
            highestPosition = Math.Max(highestPosition, state.Position + order);
        }
    }

    // A new transition can make this very row grow, so its arrays are read anew for each stock.
    private void PushForward(ChainRow row, ChainRows rows, Policy policy, ref Effort effort)
    {
        for (int stock = 0; stock < row.Mass.Length; stock++)
        {
            double mass = row.Mass[stock];
            if (mass <= CycleStep.Negligible)
                continue;

            Transition? transition = row.Transitions[stock];
            if (transition is null)
            {
                transition = TransitionFrom(row, stock, rows, policy);
                row.Transitions[stock] = transition;
                effort.Transitions += StateOverhead + transition.Step.Chances.Length;
                CheckTransitions(effort.Transitions);
            }

            double[] chances = transition.Step.Chances;
            Span<double> next = transition.Target.NextMass.AsSpan(transition.LeastStock, chances.Length);
            TensorPrimitives.MultiplyAdd(chances, mass, next, next);
            effort.Work += StateOverhead + chances.Length;
        }
    }

    private void CheckTransitions(double transitions)
    {
        double most = 3 * limit;
        if (transitions > most)
        {
            throw new TooLargeException(
                FormattableString.Invariant($"its Markov chain has more than {most:N0} transitions.")
            );
        }
    }

    private Transition TransitionFrom(ChainRow row, int stock, ChainRows rows, Policy policy)
    {
        int order = OrderIn(row.Pipeline, stock, policy);
        int[] pipeline = [.. row.Pipeline, order];
        int delivery = pipeline[0];

        // Where the delivery ends the cycle it only shifts the next stock, and one step serves every size of delivery.
        int shift = cycle.After.Periods == 0 ? delivery : 0;
        CycleStep step = StepFrom(stock, delivery - shift);
        int leastStock = shift + step.LeastStock;

        ChainRow target = rows.FindOrAdd(pipeline[1..]);
        target.Reserve(leastStock + step.Chances.Length);
        return new(order, target, leastStock, step);
    }

    private int OrderIn(int[] pipeline, int stock, Policy policy)
    {
        Span<double> supply = stackalloc double[horizon.Length];
        supply[0] = stock;
        for (int slot = 1; slot < cycle.Slots; slot++)
            supply[cycle.Arrival(slot)] = pipeline[slot - 1];
        projection.Project(supply, horizon);

        double order = system.Order(policy, projection);
        double position = order + projection.Position;
        if (position > limit / StateOverhead)
            throw TooLargeException.Of(position, limit / StateOverhead, "states");
        return (int)order;
    }

    private CycleStep StepFrom(int stock, int delivery)
    {
        if (!steps.TryGetValue((stock, delivery), out CycleStep? step))
        {
            step = CycleStep.From(cycle, stock, delivery);
            steps[(stock, delivery)] = step;
        }

        return step;
    }

    private Performance Summarise(ChainRows rows)
    {
        StretchTotals totals = default;
        double totalMass = 0;
        double ordersPlaced = 0;
        double ordered = 0;
        double orderedSquared = 0;
        foreach (ChainRow row in rows.All)
        {
            foreach ((double mass, Transition? transition) in row.Mass.Zip(row.Transitions))
            {
                if (transition is null)
                    continue;
                totals = totals.Plus(transition.Step.Totals, mass);
                totalMass += mass;
                ordersPlaced += transition.Order > 0 ? mass : 0;
                ordered += mass * transition.Order;
                orderedSquared += mass * transition.Order * transition.Order;
            }
        }

        double periods = totalMass * system.ReviewPeriod;
        double orderCvSquared = ordered > 1e-9 ? Math.Max(0, orderedSquared * totalMass / (ordered * ordered) - 1) : 0;
        return new(
            Cost: system.Cost(totals.Held, totals.Lost, ordersPlaced) / periods,
            CostHalfWidth: 0,
            FillRate: Math.Clamp(1 - totals.Lost / periods / system.Demand.Mean, 0, 1),
            NonStockout: Math.Min(1, totals.Served / periods),
            AverageStock: totals.Held / periods,
            OrderCv: Math.Sqrt(orderCvSquared)
        )
        {
            IsExact = true,
        };
    }

    /// <summary>The transitions that an evaluation holds, and those that it has followed in all its rounds.</summary>
    private struct Effort
    {
        public double Transitions;
        public double Work;
    }
}
