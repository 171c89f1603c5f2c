using SkuGrid.Inventory.Delays;
using SkuGrid.Inventory.Fresh;
using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Forecasting;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Planning.Proposing;

/// <param name="Now">The SKU and the period to plan.</param>
/// <param name="Timing">When an order would arrive, and how long it must last.</param>
/// <param name="Books">The stock, and the orders on their way.</param>
/// <param name="Forecast">The demand to come.</param>
/// <param name="HoldingFactor">How much dearer stock is than its holding cost says.</param>
/// <param name="Customers">What continuous review knows beyond the forecast.</param>
internal sealed record ProposeInput(
    SkuPeriod Now,
    OrderTiming Timing,
    Books Books,
    DemandForecast Forecast,
    double HoldingFactor,
    Customers Customers
)
{
    /// <summary>Under a service target, the multiple of the allowed shortage to aim at.</summary>
    public double ShortageFactor { get; init; } = 1;

    /// <summary>Those of the item's supplier.</summary>
    public SupplierClosure[] Closures { get; init; } = [];

    /// <summary>Units of the supply that will expire unsold, and that a policy for lasting goods must not count on.</summary>
    public Lot[] Expiring { get; init; } = [];

    /// <summary>Null where the lead time is certain.</summary>
    public LeadTimes? LeadTimes { get; init; }

    /// <summary>By how many periods its orders are late on average; below 0 if they are early.</summary>
    public double MeanDelay => LeadTimes is null ? 0 : LeadTimes.Mean - Now.Item.LeadTime;

    /// <summary>Whether the projected stock and the risk may be left out, which often spares the projection.</summary>
    public bool WantsOnlyQuantity { get; init; }
}

/// <summary>The quantity to order.</summary>
/// <param name="Policy">
/// The policy that decided. It is not the item's own where that one cannot hold the problem.
/// </param>
/// <param name="Decision">The quantity, and what the policy saw and aimed at.</param>
/// <param name="InTransit">The units on their way that it counted on.</param>
/// <param name="Tuning">The tuning that it used, if it needed one.</param>
internal sealed record Proposal(NamedPolicy Policy, Decision Decision, double InTransit, Tuning? Tuning)
{
    /// <summary>Null for goods that keep, and where only the quantity is wanted.</summary>
    public ExpectedWaste? Waste { get; init; }
}

/// <summary>Gives the tuning for a key. That may take a simulation, on another node.</summary>
internal delegate ValueTask<Tuning> TuningSource(TuningKey key);

/// <summary>The fourth step of a tick: how much should be ordered?</summary>
internal static class ProposeStep
{
    public static ValueTask<Proposal> RunAsync(ProposeInput input, TuningSource tunings) =>
        FreshView.Of(input) is { } view
            ? FreshProposals.RunAsync(input, view, tunings)
            : AsLastingAsync(input, tunings);

    /// <summary>By a policy that takes every unit to last for ever.</summary>
    public static async ValueTask<Proposal> AsLastingAsync(ProposeInput input, TuningSource tunings)
    {
        if (input.Now.Item.TakesBackorders())
            return Propose(input, input.Now.Item.PolicyOrDefault(), new BacklogOrdering(input), tuning: null);

        var choice = PolicyChoice.For(input);
        if (input.WantsOnlyQuantity && choice is { Key: null, Settled: null })
            return new(choice.Policy, Decision.Nothing, InTransit: 0, Tuning: null);

        Tuning? tuning = choice.Key is { } key ? await tunings(key) : null;
        return Propose(input, choice.Policy, new LostSalesOrdering(input, choice, tuning), tuning);
    }

    private static Proposal Propose(ProposeInput input, NamedPolicy policy, IOrdering ordering, Tuning? tuning)
    {
        double[] arrivals = input.Books.Pipeline.Schedule(input.Now.Period, input.Timing.Horizon);
        double inTransit = arrivals.Sum();
        arrivals[0] += input.Books.Shelf.OnHand(input.Now.Item);
        foreach (Lot lot in input.Expiring)
            arrivals[lot.Arrives] = Math.Max(0, arrivals[lot.Arrives] - lot.Quantity);
        return new(policy, LargestDecision(input, ordering, arrivals), inTransit, tuning);
    }

    // Goods due while the order must last count only from their own date, so that they cannot hide a shortage before
    // it. The order is the largest that any stretch from its arrival up to such a date, or to the end, calls for.
    private static Decision LargestDecision(ProposeInput input, IOrdering ordering, double[] arrivals)
    {
        int leadTime = input.Timing.LeadTime;
        double[] supply = arrivals[..(leadTime + 1)];

        Decision? largest = null;
        for (int end = leadTime + 1; end < arrivals.Length; end++)
        {
            if (arrivals[end] > 0)
            {
                Decision early = ordering.Decide(supply, end - leadTime, ShelfRoom.RulesBefore(end, input));
                if (largest is null || early.Order.Quantity > largest.Order.Quantity)
                    largest = early;
            }

            supply[leadTime] += arrivals[end];
        }

        Decision whole = ordering.Decide(supply, input.Timing.Cover, ShelfRoom.RulesBefore(arrivals.Length, input));
        return largest is not null && largest.Order.Quantity > whole.Order.Quantity ? largest : whole;
    }
}
