using System.Numerics;
using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Fresh;

/// <summary>What the periods that an order must serve come to.</summary>
/// <param name="Lost">The demand that finds no stock, on average.</param>
/// <param name="PeriodsShort">How many of the periods run short, on average.</param>
/// <param name="StockoutChance">The chance that any does.</param>
internal readonly record struct CoverService(double Lost, double PeriodsShort, double StockoutChance);

/// <summary>
/// Follows an order through its whole life on many paths of demand, with the later orders that would come meanwhile. Every
/// quantity meets the same paths, so that even small differences between them show.
/// </summary>
internal sealed class Rollout : IDisposable
{
    // There are as many paths as keep a run to about so many passes of a path over a lot.
    private const int Work = 300_000;
    private const int FewestPaths = 128;
    private const int MostPaths = 2048;

    private readonly Rows rows;
    private readonly Fade fade;
    private readonly Shelves shelves;
    private readonly LaterOrders later;
    private readonly Row[] fifo;
    private readonly Row[] lifo;
    private readonly Row total;
    private readonly Row inStep;

    public Rollout(FreshProblem problem)
    {
        const int OwnRows = 3;
        Schedule = new(problem);
        fade = new(problem, Schedule);
        int paths = PathsFor(Schedule);
        int steps = Schedule.Steps.Length;
        rows = new(OwnRows + Schedule.Lots.Length + 2 * steps + LaterOrders.RowsFor(Schedule), paths);
        shelves = new(rows, Schedule.Lots.Length);
        later = new(problem, Schedule, rows);
        fifo = rows.Next(steps);
        lifo = rows.Next(steps);
        total = rows.Next();
        inStep = rows.Next();
        DrawDemand(paths);
    }

    public Schedule Schedule { get; }

    /// <summary>The demand that the order is to serve.</summary>
    public Moments InCover => Schedule.DemandOf(First.Arrives, First.Relieved);

    /// <summary>The spread of the demand that bears on the end of its cover.</summary>
    public double Sd => Schedule.DemandOf(LaterOrders.ProjectedFrom(First, Schedule), First.Relieved).Sd();

    /// <summary>The periods that it is to serve.</summary>
    public int Cover => Schedule.Steps[First.Relieved - 1].Until - Schedule.Steps[First.Arrives].From;

    private Delivery First => Schedule.Deliveries[0];

    public void Dispose() => rows.Dispose();

    /// <summary>What the rule for later orders would order now.</summary>
    public double OrderBy(LaterRule rule)
    {
        Reset(quantity: 0);
        later.Place(First, rule, shelves);
        return shelves.Lots[First.Lot].Values[0];
    }

    /// <summary>The expected cost of the look-ahead, but for a part that no order can change.</summary>
    public double Cost(double quantity, LaterRule rule, FreshCosts costs)
    {
        // Holding is charged to the end for each unit that comes, and paid back for those that go early or are not sold.
        double HeldFrom(int period) => costs.Holding * fade.OfHoldingFrom(period);

        Reset(quantity);
        total.Fill(0);
        int next = 1;
        for (int index = 0; index < Schedule.Steps.Length; index++)
        {
            for (; next < Schedule.Deliveries.Length && Schedule.Deliveries[next].Placed == index; next++)
            {
                Lot lot = Schedule.Lots[next];
                later.Place(Schedule.Deliveries[next], rule, shelves);
                Charge(shelves.Lots[next], (float)HeldFrom(lot.Arrives), (float)(costs.Order * fade.OfLot(lot)));
            }

            Step step = Schedule.Steps[index];
            double heldIfUnsold = (HeldFrom(step.From) + HeldFrom(step.Until - 1)) / 2;
            Serve(index, total, (float)(costs.LostSale * fade.OfLostSale(step) + heldIfUnsold));
        }

        for (int index = 0; index < Schedule.Lots.Length; index++)
        {
            Lot lot = Schedule.Lots[index];
            if (lot.Expires <= Schedule.End)
                total.Add(shelves.Lots[index], (float)(costs.Waste * fade.OfLot(lot) - HeldFrom(lot.Expires - 1)));
        }

        double ofOrder = quantity > 0 ? costs.Order + quantity * HeldFrom(Schedule.Lots[First.Lot].Arrives) : 0;
        return total.Mean() + ofOrder;
    }

    /// <summary>What is expected to be thrown away of each of the schedule's lots.</summary>
    public double[] Waste(double quantity, LaterRule rule)
    {
        Cost(quantity, rule, costs: default);
        return [.. Schedule.Lots.Select((lot, index) => lot.Expires <= Schedule.End ? shelves.Lots[index].Mean() : 0)];
    }

    /// <summary>The stock that the order is expected to find.</summary>
    public double MeanStockOnArrival() => StockOnArrival().Mean();

    /// <summary>The stock that it will seldom find more than.</summary>
    public double HighStockOnArrival()
    {
        const double ShareBelowHigh = 0.975;
        Span<float> stocks = StockOnArrival().Values;
        stocks.Sort();
        return stocks[(int)(ShareBelowHigh * stocks.Length)];
    }

    public CoverService Service(double quantity)
    {
        RunToArrival(quantity);
        double periodsShort = 0;
        for (int index = First.Arrives; index < First.Relieved; index++)
        {
            inStep.Fill(0);
            Serve(index, inStep, weight: 1);
            total.Add(inStep);
            periodsShort += inStep.ShareAboveZero() * (Schedule.Steps[index].Until - Schedule.Steps[index].From);
        }

        return new(total.Mean(), periodsShort, total.ShareAboveZero());
    }

    private static int PathsFor(Schedule schedule)
    {
        int PassesIn(Step step) =>
            (step.Demand.Fifo.Mean > 0 && step.Demand.Lifo.Mean > 0 ? 2 : 1) * (step.OnShelf.Length + 2);
        int PassesFor(Delivery delivery) =>
            schedule.Steps.Take(LaterOrders.ProjectedFrom(delivery, schedule)..(delivery.Arrives + 1)).Sum(PassesIn);

        int passes = schedule.Steps.Sum(PassesIn) + schedule.Deliveries.Sum(PassesFor);
        return 1 << BitOperations.Log2((uint)Math.Clamp(Work / passes, FewestPaths, MostPaths));
    }

    private void DrawDemand(int paths)
    {
        int draws = 0;
        void Draw(Demand demand, Row row)
        {
            if (demand.Mean <= 0)
                return;
            Strata.Fill(demand, total.Values);
            row.Gather(total.Values, PathLattice.Ranks(draws++, paths));
        }

        foreach ((int index, Step step) in Schedule.Steps.Index())
        {
            Draw(step.Demand.Fifo, fifo[index]);
            Draw(step.Demand.Lifo, lifo[index]);
        }
    }

    private void Reset(double quantity)
    {
        for (int lot = 0; lot < shelves.Lots.Length; lot++)
            shelves.Lots[lot].Fill(lot == First.Lot ? quantity : Schedule.Lots[lot].Quantity);
    }

    private Row StockOnArrival()
    {
        RunToArrival(quantity: 0);
        foreach (int lot in Schedule.Steps[First.Arrives].OnShelf)
            total.Add(shelves.Lots[lot]);
        return total;
    }

    private void RunToArrival(double quantity)
    {
        Reset(quantity);
        total.Fill(0);
        for (int index = 0; index < First.Arrives; index++)
            Serve(index, total, weight: 0);
    }

    private void Charge(Row ordered, float eachUnit, float eachOrder)
    {
        total.Add(ordered, eachUnit);
        if (eachOrder > 0)
            total.AddWhereAny(ordered, eachOrder);
    }

    /// <summary>Serves a step's demand, and adds what is lost of it to a row.</summary>
    private void Serve(int index, Row lost, float weight)
    {
        Step step = Schedule.Steps[index];
        if (step.Demand.Fifo.Mean > 0)
        {
            shelves.Wanted.CopyFrom(fifo[index]);
            if (shelves.ServeOldestFirst(step))
                lost.Add(shelves.Wanted, weight);
        }

        if (step.Demand.Lifo.Mean > 0)
        {
            shelves.Wanted.CopyFrom(lifo[index]);
            if (shelves.ServeFreshestFirst(step))
                lost.Add(shelves.Wanted, weight);
        }
    }
}
