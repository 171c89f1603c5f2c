using SkuGrid.Inventory.Numerics;
using SkuGrid.Inventory.Ordering;

namespace SkuGrid.Inventory;

/// <summary>
/// The quantities that the supplier sells and the shelf holds, in units. A rule that is 0 does not apply, so the
/// default allows any order.
/// </summary>
public readonly record struct OrderRules
{
    // Quantities that differ by less than this count as equal.
    private const double Slack = 1e-9;

    internal OrderRules(double packSize, double minOrder, double maxStock)
    {
        PackSize = packSize;
        MinOrder = minOrder;
        MaxStock = maxStock;
    }

    /// <summary>Orders are multiples of this. It is finite, and 0 or more.</summary>
    public double PackSize
    {
        get;
        init => field = Require.NotNegative(value, nameof(PackSize));
    }

    /// <summary>An order is 0, or at least this. It is finite, and 0 or more.</summary>
    public double MinOrder
    {
        get;
        init => field = Require.NotNegative(value, nameof(MinOrder));
    }

    /// <summary>
    /// The most that the shelf should hold just after a delivery. It is finite, and 0 or more. A system keeps to it
    /// unless demand until the delivery runs more than two standard deviations low.
    /// </summary>
    public double MaxStock
    {
        get;
        init => field = Require.NotNegative(value, nameof(MaxStock));
    }

    /// <summary>The least that can be ordered.</summary>
    internal double Smallest
    {
        get
        {
            double minOrderInPacks = PackSize > 0 ? Math.Ceiling(MinOrder / PackSize - Slack) * PackSize : MinOrder;
            return Math.Max(PackSize, minOrderInPacks);
        }
    }

    /// <summary>
    /// The allowed quantity above 0 that is nearest to a need, and the larger of two that are as near. If that does
    /// not fit on the shelf, it is the most that does, which may be 0. A need of 0 stays 0.
    /// </summary>
    /// <param name="need">The units wanted, 0 or more.</param>
    /// <param name="stockOnArrival">The units that the delivery will find on the shelf, 0 or more.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is negative or not finite.</exception>
    public double Round(double need, double stockOnArrival = 0)
    {
        Require.NotNegative(need);
        Require.NotNegative(stockOnArrival);
        double room = MaxStock > 0 ? MaxStock - stockOnArrival : double.PositiveInfinity;
        return Apply(need, room).Quantity;
    }

    /// <summary>The economic order quantity.</summary>
    internal static double Eoq(double orderCost, double holdingCost, double demandPerPeriod) =>
        Math.Sqrt(2 * orderCost * demandPerPeriod / holdingCost);

    /// <summary>The whole units that fit into this room.</summary>
    internal static double WholeUnitsIn(double room) => Math.Floor(room + Slack);

    /// <summary>These rules, unless they cannot serve an item with such demand.</summary>
    internal OrderRules CheckedFor(Demand demand, string name)
    {
        if (demand.IsWhole && !(double.IsInteger(PackSize) && double.IsInteger(MinOrder)))
        {
            throw new ArgumentException(
                "With whole-number demand, the pack size and the minimum order must be whole numbers.",
                name
            );
        }

        double smallestOrder = demand.IsWhole ? Math.Max(1, Smallest) : Smallest;
        if (MaxStock > 0 && MaxStock < smallestOrder)
            throw new ArgumentException("The smallest order that is allowed exceeds the maximum stock.", name);
        return this;
    }

    /// <summary>The steps in which orders go: packs, or else whole units, or grams of what is sold by weight.</summary>
    internal double Grain(bool whole)
    {
        const double Gram = 0.001;
        if (PackSize > 0)
            return PackSize;
        return whole ? 1 : Gram;
    }

    internal bool Allows(double quantity) => Math.Abs(RoundDown(quantity) - quantity) < Slack;

    /// <summary>Rounds a lost-sales policy's need, by expected cost if there is a cost ratio.</summary>
    internal AllowedOrder Apply(double need, Policy policy, Projection projection, double? costRatio)
    {
        double room = MaxStock > 0 ? MaxStock - projection.HighStock() : double.PositiveInfinity;
        if (projection.IsWhole)
            room = WholeUnitsIn(room);

        // A service target has no cost ratio to choose by. Like a batch, its need goes to the nearest quantity above 0.
        if (policy.OrdersBatches || costRatio is null)
            return Apply(need, room);

        var costs = new RoundingCosts(projection, policy.CostRatio ?? costRatio.Value);
        return Apply(need, room, costs.FavoursHigher);
    }

    /// <param name="need">The policy's order.</param>
    /// <param name="room">The most that the shelf will take.</param>
    /// <param name="roundsUp">
    /// Chooses between the allowed quantities on either side of the need. Without it, the nearest above 0 is taken.
    /// </param>
    internal AllowedOrder Apply(double need, double room, Func<double, double, bool>? roundsUp = null)
    {
        (double low, double high) = Around(need);
        double chosen = low;
        if (need - low >= Slack)
        {
            bool highIsNearest = low == 0 || high - need <= need - low;
            bool takesHigh = roundsUp is null ? highIsNearest : roundsUp(low, high);
            chosen = takesHigh ? high : low;
        }

        double free = Math.Max(0, room);
        if (chosen > free)
            return new(need, RoundDown(free), Rounding.MaxStock);
        return new(need, chosen, RuleBetween(need, low));
    }

    /// <summary>The allowed quantities on either side of a need.</summary>
    internal Interval Around(double need)
    {
        double low = RoundDown(need);
        return new(low, Math.Max(Smallest, low + PackSize));
    }

    /// <summary>The rule that parts a need from the allowed quantity below it.</summary>
    private Rounding RuleBetween(double need, double low)
    {
        if (need - low < Slack)
            return Rounding.None;
        return low == 0 && MinOrder > PackSize ? Rounding.MinOrder : Rounding.PackSize;
    }

    private double RoundDown(double quantity)
    {
        double packed = PackSize > 0 ? Math.Floor(quantity / PackSize + Slack) * PackSize : quantity;
        return packed < MinOrder - Slack ? 0 : packed;
    }
}
