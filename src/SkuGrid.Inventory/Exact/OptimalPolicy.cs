namespace SkuGrid.Inventory;

/// <summary>The optimal order for every state of one system, as a table.</summary>
internal sealed record OptimalPolicy(LostSalesSystem System, StateSpace Space, ushort[] Orders) : Policy
{
    private readonly ReviewCycle cycle = new(System);

    /// <summary>The cost of a lost sale that the table is optimal for; under a fill rate, the Lagrange multiplier.</summary>
    public double Penalty { get; init; }

    /// <summary>Under a fill rate, that of the mix with the next leaner table which meets the target exactly.</summary>
    public Performance? Performance { get; init; }

    internal override bool OrdersBatches => true;

    public override double Order(Projection projection)
    {
        if (projection.Position >= Space.MaxPosition)
            return 0;

        // A real pipeline may hold what the model's cannot. Goods due between two of its deliveries count with the
        // later one, those due after the last count towards this order, and an oversized order spills into earlier slots.
        Span<int> slots = stackalloc int[cycle.Slots + 1];
        for (int t = 0, slot = 0; t < projection.Supply.Length; t++)
        {
            while (slot < cycle.Slots && cycle.Arrival(slot) < t)
                slot++;
            slots[slot] += (int)projection.Supply[t];
        }

        for (int slot = cycle.Slots - 1; slot > 0; slot--)
            (slots[slot - 1], slots[slot]) = (slots[slot - 1] + Math.Max(0, slots[slot] - Space.MaxOrder), Math.Min(slots[slot], Space.MaxOrder));
        return Math.Max(0, Orders[Space.Index(slots[0], slots[1..^1])] - slots[^1]);
    }
}
