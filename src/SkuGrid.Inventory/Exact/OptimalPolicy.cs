namespace SkuGrid.Inventory.Exact;

/// <summary>The optimal order for every state of one system, as a table.</summary>
internal sealed record OptimalPolicy(LostSalesSystem System, StateSpace Space, ushort[] Orders) : Policy
{
    private readonly ReviewCycle cycle = ReviewCycle.Of(System);

    /// <summary>The lost-sale cost that the table is optimal for; under a fill rate, the Lagrange multiplier.</summary>
    public double Penalty { get; init; }

    /// <summary>Under a fill rate, that of the mix with the next leaner table which meets the target exactly.</summary>
    public Performance? Performance { get; init; }

    internal override bool OrdersBatches => true;

    public override double Order(Projection projection)
    {
        if (projection.Position >= Space.MaxPosition)
            return 0;

        // A real pipeline may hold what the model's cannot, and is first brought into its form.
        Span<int> slots = stackalloc int[cycle.Slots + 1];
        SortIntoSlots(projection.Supply, slots);
        SpillOversizedOrders(slots);

        int state = Space.Index(slots[0], slots[1..^1]);
        int alreadyOrdered = slots[^1];
        return Math.Max(0, Orders[state] - alreadyOrdered);
    }

    // Goods due between two of the model's deliveries count with the later one. Those due after the last get an extra
    // slot, and count towards this order.
    private void SortIntoSlots(ReadOnlySpan<double> supply, Span<int> slots)
    {
        int slot = 0;
        for (int t = 0; t < supply.Length; t++)
        {
            while (slot < cycle.Slots && cycle.Arrival(slot) < t)
                slot++;
            slots[slot] += (int)supply[t];
        }
    }

    private void SpillOversizedOrders(Span<int> slots)
    {
        for (int slot = cycle.Slots - 1; slot > 0; slot--)
        {
            int excess = Math.Max(0, slots[slot] - Space.MaxOrder);
            slots[slot] -= excess;
            slots[slot - 1] += excess;
        }
    }
}
