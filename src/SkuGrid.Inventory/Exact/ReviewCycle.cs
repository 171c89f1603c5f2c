namespace SkuGrid.Inventory.Exact;

/// <summary>
/// The time from one review to the next, cut at its one delivery (Bijvank and Vis, 2.3). A state is the stock on hand
/// and the <see cref="Slots"/> − 1 orders on their way, oldest first; the next stock is ((x₀ − D)⁺ + x₁ − D′)⁺.
/// </summary>
internal sealed class ReviewCycle
{
    private readonly int leadTime;
    private readonly int review;

    private ReviewCycle(LostSalesSystem system, int slots, Stretch before, Stretch after)
    {
        leadTime = system.LeadTime;
        review = system.ReviewPeriod;
        Slots = slots;
        Before = before;
        After = after;
    }

    /// <summary>The entries of a state.</summary>
    public int Slots { get; }

    /// <summary>From the review to the delivery.</summary>
    public Stretch Before { get; }

    /// <summary>From the delivery to the next review.</summary>
    public Stretch After { get; }

    public static ReviewCycle Of(LostSalesSystem system)
    {
        if (!system.Demand.IsWhole)
            throw new ArgumentException("An exact method needs demand in whole units.", nameof(system));

        int review = system.ReviewPeriod;
        int slots = Math.Max(1, (system.LeadTime + review - 1) / review);
        var before = new Stretch(system.Demand, system.LeadTime - (slots - 1) * review);
        var after = new Stretch(system.Demand, slots * review - system.LeadTime);
        return new(system, slots, before, after);
    }

    /// <summary>The periods from a review until the order in a slot arrives.</summary>
    public int Arrival(int slot) => slot == 0 ? 0 : leadTime - (Slots - slot) * review;
}
