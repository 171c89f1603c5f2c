using System.Numerics;
using System.Runtime.CompilerServices;
using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Fresh;

/// <summary>How later orders are taken to be placed.</summary>
/// <param name="Safety">The stock wanted beyond the cover's demand, in standard deviations of demand until its end.</param>
/// <param name="Batch">What is added to every order.</param>
internal readonly record struct LaterRule(double Safety, double Batch = 0);

/// <summary>
/// Places the orders of the look-ahead. Each brings the stock on arrival up to a level, where that stock is projected by
/// age as if demand were its mean.
/// </summary>
internal sealed class LaterOrders
{
    // Where all take the oldest, a unit counts for this power of the share of its life that is left.
    private const double AgeExponent = 0.3;

    private readonly FreshProblem problem;
    private readonly Schedule schedule;
    private readonly Shelves projected;
    private readonly Row usable;
    private readonly Plan[] plans;

    public LaterOrders(FreshProblem problem, Schedule schedule, Rows rows)
    {
        this.problem = problem;
        this.schedule = schedule;
        projected = new(rows, schedule.Lots.Length);
        usable = rows.Next();

        double ofFifo = schedule.Steps.Sum(step => step.Demand.Fifo.Mean);
        double fifoShare = ofFifo > 0 ? ofFifo / schedule.DemandOf(0, schedule.Steps.Length).Mean : 0;
        plans = Array.ConvertAll(schedule.Deliveries, delivery => PlanOf(delivery, fifoShare));
    }

    public static int RowsFor(Schedule schedule) => schedule.Lots.Length + 2;

    /// <summary>The first step that the projection for a delivery passes. Older goods have little bearing on it.</summary>
    public static int ProjectedFrom(Delivery delivery, Schedule schedule)
    {
        Lot own = schedule.Lots[delivery.Lot];
        int life = own.Expires - own.Arrives;
        int from = delivery.Placed;
        while (schedule.Steps[from].Until <= own.Arrives - life)
            from++;
        return from;
    }

    /// <summary>Fills the delivery's lot on each path.</summary>
    public void Place(Delivery delivery, LaterRule rule, Shelves shelves)
    {
        Plan plan = plans[delivery.Lot];
        foreach (int lot in plan.Involved)
            projected.Lots[lot].CopyFrom(shelves.Lots[lot]);
        foreach (Step step in schedule.Steps.AsSpan(plan.From..delivery.Arrives))
            ServeMean(step);

        usable.Fill(0);
        foreach ((int lot, float weight) in plan.OnArrival)
            usable.Add(projected.Lots[lot], weight);

        // An order for a time without demand is not worth even its batch.
        double level = plan.InCover > 0 ? plan.InCover + rule.Safety * plan.Sd : 0;
        OrderUpTo((float)level, (float)rule.Batch, shelves.Lots[delivery.Lot]);
    }

    private Plan PlanOf(Delivery delivery, double fifoShare)
    {
        Step arrival = schedule.Steps[delivery.Arrives];
        int cover = schedule.Steps[delivery.Relieved - 1].Until - arrival.From;
        (int, float) Weighted(int lot)
        {
            double periodsLeft = Math.Min(problem.Life, schedule.Lots[lot].Expires - arrival.From);
            double shareOfCover = Math.Min(1, periodsLeft / cover);
            return (lot, (float)(shareOfCover * Math.Pow(periodsLeft / problem.Life, AgeExponent * fifoShare)));
        }

        int from = ProjectedFrom(delivery, schedule);
        int firstPeriod = schedule.Steps[from].From;
        bool IsInvolved(int lot) =>
            schedule.Lots[lot].Expires > firstPeriod && schedule.Lots[lot].Arrives <= arrival.From;

        Moments inCover = schedule.DemandOf(delivery.Arrives, delivery.Relieved);
        Moments exposed = schedule.DemandOf(from, delivery.Relieved);
        return new(
            from,
            Involved: [.. Enumerable.Range(0, schedule.Lots.Length).Where(IsInvolved)],
            OnArrival: [.. arrival.OnShelf.Where(lot => lot != delivery.Lot).Select(Weighted)],
            inCover.Mean,
            exposed.Sd()
        );
    }

    private void ServeMean(Step step)
    {
        if (step.Demand.Fifo.Mean > 0)
        {
            projected.Wanted.Fill(step.Demand.Fifo.Mean);
            projected.ServeOldestFirst(step);
        }

        if (step.Demand.Lifo.Mean > 0)
        {
            projected.Wanted.Fill(step.Demand.Lifo.Mean);
            projected.ServeFreshestFirst(step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OrderUpTo(float level, float batch, Row lot)
    {
        float grain = (float)problem.Grain;
        var half = new Vector<float>(0.5f);
        var smallest = new Vector<float>((float)problem.Smallest);
        var leastNeed = new Vector<float>(problem.Whole ? 0.5f : 0);
        var shelf = new Vector<float>(
            problem.Rules.MaxStock > 0 ? (float)problem.Rules.MaxStock : float.MaxValue / 2 * Math.Min(1, grain)
        );

        Span<Vector<float>> stock = usable.Vectors;
        Span<Vector<float>> orders = lot.Vectors;
        for (int index = 0; index < orders.Length; index++)
        {
            Vector<float> need = new Vector<float>(level) - stock[index];
            Vector<float> grains = Vector.Floor((need + new Vector<float>(batch)) * (1 / grain) + half);
            Vector<float> room = grain * Vector.Floor((shelf - stock[index]) * (1 / grain));
            Vector<float> order = Vector.MinNative(room, Vector.MaxNative(smallest, grain * grains));
            Vector<float> isPlaced =
                Vector.GreaterThan<float>(need, leastNeed) & Vector.GreaterThanOrEqual<float>(order, smallest);
            orders[index] = isPlaced & order;
        }
    }

    /// <param name="From">The first step that its projection passes.</param>
    /// <param name="Involved">The lots on the shelf between then and its arrival.</param>
    /// <param name="OnArrival">Those that it finds, and what a unit of each counts for.</param>
    /// <param name="InCover">The mean demand that it is to serve.</param>
    /// <param name="Sd">The spread of demand from that first step through its cover.</param>
    private sealed record Plan(
        int From,
        int[] Involved,
        (int Lot, float Weight)[] OnArrival,
        double InCover,
        double Sd
    );
}
