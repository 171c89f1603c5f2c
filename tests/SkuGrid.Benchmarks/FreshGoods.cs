using System.Diagnostics;
using SkuGrid.Inventory.Demands;
using SkuGrid.Inventory.Fresh;

namespace SkuGrid.Benchmarks;

/// <summary>How long an order of fresh goods takes, and a tick of many.</summary>
internal static class FreshGoods
{
    private const int Orders = 150;
    private const int Skus = 20_000;
    private const int DaysOfHistory = 28;
    private const int Ticks = 4;

    private static readonly int[] Lives = [2, 4, 7, 14];
    private static readonly int[] LeadTimes = [1, 3, 14];

    // In lost sales of a period's demand.
    private static readonly double[] OrderCosts = [0, 0.3];
    private static readonly double[] Means = [0.3, 4, 60, 2000, 1e9];

    /// <summary>With its explanation, in the states that the policy itself leads to.</summary>
    public static void SingleOrders()
    {
        MeanMilliseconds(life: 4, leadTime: 1, mean: 4);
        MeanMilliseconds(life: 4, leadTime: 1, mean: 2000);
        Console.WriteLine($"ms for an order, at means of {string.Join(", ", Means)}; then with a cost for each order");
        foreach (int life in Lives)
        {
            foreach (int leadTime in LeadTimes)
            {
                IEnumerable<string> times = OrderCosts.SelectMany(
                    _ => Means,
                    (cost, mean) => $"{MeanMilliseconds(life, leadTime, mean, cost * mean), 6:F2}"
                );
                Console.WriteLine($"life {life, 2}, lead time {leadTime, 2}: {string.Join(' ', times)}");
            }
        }
    }

    /// <summary>The same SKUs and demand with a shelf life and without. The two fleets take turns.</summary>
    public static async Task TicksAsync()
    {
        using var work = new Workspace();
        bool[] kinds = [false, true];
        string StoreOf(bool fresh) => work.PathOf($"{fresh}.db");
        List<Measure> plans = [];
        foreach (bool fresh in kinds)
        {
            string folder = work.Generated(Skus, DaysOfHistory, fresh: fresh);
            plans.Add(
                await Child.CommandAsync("plan", folder, "--store", StoreOf(fresh), "--out", work.PathOf("orders.csv"))
            );
        }

        Compare("first plan", plans);
        for (int day = 0; day < Ticks; day++)
        {
            List<Measure> ticks = [];
            foreach (bool fresh in kinds)
            {
                await Fleets.SellAsync(StoreOf(fresh), Fleets.Simulated(Skus), Fleets.First.AddDays(day));
                ticks.Add(await Child.TickAsync(StoreOf(fresh), Fleets.First.AddDays(day + 1)));
            }

            Compare($"tick {day + 1}", ticks);
        }
    }

    private static void Compare(string what, List<Measure> both) =>
        Console.WriteLine($"{what}: plain {both[0]}; fresh {both[1]}; ratio {both[1].Seconds / both[0].Seconds:F2}");

    private static double MeanMilliseconds(int life, int leadTime, double mean, double orderCost = 0)
    {
        var demand = new Moments(mean, 1.5 * mean + 0.09 * mean * mean);
        var system = new FreshSystem(
            Streams.Of(demand, fifoShare: 0.6, whole: true),
            leadTime,
            life,
            new(Holding: 0.01, LostSale: 1, Waste: 2, orderCost)
        );
        var random = new Random(1);
        double[] state = new double[system.StateLength];
        var clock = new Stopwatch();
        for (int period = 0; period < Orders; period++)
        {
            // A tick fits each step's demand anew.
            clock.Start();
            using var order = new FreshOrder(
                system.ProblemIn(state) with
                {
                    Demand = (from, until) => Streams.Of((until - from) * demand, fifoShare: 0.6, whole: true),
                }
            );
            double quantity = order.Best().Quantity;
            order.Outlook(quantity);
            clock.Stop();
            system.Advance(state, quantity, system.Demand.Fifo.Sample(random), system.Demand.Lifo.Sample(random));
        }

        return clock.Elapsed.TotalMilliseconds / Orders;
    }
}
