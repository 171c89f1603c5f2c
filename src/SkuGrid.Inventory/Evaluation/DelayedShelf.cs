using SkuGrid.Inventory.Delays;

namespace SkuGrid.Inventory.Evaluation;

/// <summary>The units held and lost in some periods, and how many of them ran short.</summary>
internal readonly record struct ShelfTally(double Held, double Lost, double PeriodsShort)
{
    public static ShelfTally operator +(ShelfTally left, ShelfTally right) =>
        new(left.Held + right.Held, left.Lost + right.Lost, left.PeriodsShort + right.PeriodsShort);

    public static ShelfTally operator -(ShelfTally left, ShelfTally right) =>
        new(left.Held - right.Held, left.Lost - right.Lost, left.PeriodsShort - right.PeriodsShort);
}

/// <param name="Order">Units.</param>
/// <param name="Expected">What the order's own periods will come to, if that is known exactly; else what happened.</param>
/// <param name="Happened">What the periods until the next review came to.</param>
internal readonly record struct DelayedReview(double Order, ShelfTally Expected, ShelfTally Happened);

/// <summary>One simulated shelf of a <see cref="DelayedSystem"/>. Every shelf meets the same draws.</summary>
internal sealed class DelayedShelf
{
    private const int Seed = 7;

    private readonly DelayedSystem system;
    private readonly Policy policy;
    private readonly bool deliversAtOnce;
    private readonly Random random = new(Seed);
    private readonly List<AgedOrder> open = [];
    private readonly DelayedMethod method;
    private readonly Projection projection;
    private readonly Demand[] typicalHorizon;
    private double onHand;

    public DelayedShelf(DelayedSystem system, Policy policy, bool deliversAtOnce)
    {
        this.system = system;
        this.policy = policy;
        this.deliversAtOnce = deliversAtOnce;
        method = new(system.LeadTimes);
        typicalHorizon = system.Item.Horizon();
        projection = new(method, typicalHorizon) { Outlook = system.Scale.Outlook };
    }

    public DelayedReview Review()
    {
        method.Project(
            new DelayedState(onHand, [.. open], system.Item.ReviewPeriod) { HasHadArrivals = true },
            system.Horizon
        );
        double[] supply = new double[typicalHorizon.Length];
        supply[0] = onHand + open.Sum(order => order.Quantity);
        projection.Project(supply, typicalHorizon);
        double order = system.Item.Order(policy, projection);
        if (order > 0)
            open.Add(new(Age: 0, order));

        ShelfTally happened = default;
        for (int period = 0; period < system.Item.ReviewPeriod; period++)
            happened += Trade();

        if (!method.IsExact)
            return new(order, happened, happened);
        var expected = new ShelfTally(
            method.ExpectedHolding(order),
            method.ExpectedLostSales(order),
            method.PeriodsShort(order)
        );
        return new(order, expected, happened);
    }

    private ShelfTally Trade()
    {
        int age = DrawAge();
        if (age == 0 && deliversAtOnce)
            Receive(order => order.Age == 0);

        double demand = system.Item.Demand.Sample(random);
        double lost = Math.Max(0, demand - onHand);
        onHand = Math.Max(0, onHand - demand);
        var tally = new ShelfTally(onHand, lost, lost > 0 ? 1 : 0);

        for (int order = 0; order < open.Count; order++)
            open[order] = open[order] with { Age = open[order].Age + 1 };
        Receive(order => order.Age >= age);
        return tally;
    }

    private void Receive(Predicate<AgedOrder> arrives)
    {
        onHand += open.FindAll(arrives).Sum(order => order.Quantity);
        open.RemoveAll(arrives);
    }

    private int DrawAge()
    {
        double rest = random.NextDouble();
        for (int age = 0; age < system.LeadTimes.Longest; age++)
        {
            rest -= system.AgeChances[age];
            if (rest < 0)
                return age;
        }

        return system.LeadTimes.Longest;
    }
}
