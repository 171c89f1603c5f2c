using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Joint;

/// <summary>All that a supplier's order needs to know of one SKU, to tell what ordering more or less would cost.</summary>
internal sealed record JointLine
{
    /// <summary>What the SKU's own policy would order, if the supplier asked nothing of the whole.</summary>
    public required double Proposed { get; init; }

    /// <summary>On hand, and due by the arrival.</summary>
    public required double Position { get; init; }

    /// <summary>How much of that goes before the arrival.</summary>
    public required Moments SoldUntilArrival { get; init; }

    /// <summary>Periods until the arrival, on average.</summary>
    public required double LeadTime { get; init; }

    public double LeadTimeVariance { get; init; }

    public required DemandPath Demand { get; init; }

    /// <summary>The periods from the arrival until the next order could arrive, and each one after that.</summary>
    public required int[] Covers { get; init; }

    /// <summary>Whether units are whole.</summary>
    public required bool Whole { get; init; }

    public required double HoldingCost { get; init; }

    public required Shortage Shortage { get; init; }

    /// <summary>The cost of having the SKU on an order at all.</summary>
    public double LineCost { get; init; }

    /// <summary>Its pack and its smallest order.</summary>
    public OrderRules Rules { get; init; }

    /// <summary>The most that will fit on the shelf, and sell.</summary>
    public double Most { get; init; } = double.MaxValue;

    public required Load Unit { get; init; }

    /// <summary>Null for goods that keep.</summary>
    public Perishing? Perishing { get; init; }

    /// <summary>The periods of a cover in which its delivery can still be sold.</summary>
    public int WhileFresh(int cover) => Math.Min(cover, Perishing?.Life ?? cover);

    /// <summary>The cover if its supplier's next order is at least so many periods away.</summary>
    public int CoverOf(int cycle)
    {
        int index = Array.BinarySearch(Covers, cycle);
        if (index < 0)
            index = ~index;
        return index < Covers.Length ? Covers[index] : cycle;
    }

    /// <summary>The least that can be ordered; 0 if any quantity can.</summary>
    public double Smallest() => Math.Max(Rules.Smallest, Whole ? 1 : 0);
}
