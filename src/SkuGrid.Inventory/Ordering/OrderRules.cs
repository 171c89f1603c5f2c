namespace SkuGrid.Inventory;

/// <summary>The rule that made an order differ from the need.</summary>
internal enum Rounding
{
    None,
    PackSize,
    MinOrder,
    MaxStock,
}

/// <summary>What a policy wanted, what may be ordered, and why they differ.</summary>
internal readonly record struct AllowedOrder(double Need, double Quantity, Rounding Rounding);

/// <summary>The quantities that the supplier sells and the shelf holds. A rule that is 0 does not apply.</summary>
/// <param name="PackSize">Orders are multiples of this.</param>
/// <param name="MinOrder">An order is 0, or at least this.</param>
/// <param name="MaxStock">The most that the shelf should hold just after a delivery.</param>
internal readonly record struct OrderRules(double PackSize, double MinOrder, double MaxStock)
{
    private const double Slack = 1e-9;

    /// <summary>The least that can be ordered.</summary>
    public double Smallest => Math.Max(PackSize, PackSize > 0 ? Math.Ceiling(MinOrder / PackSize - Slack) * PackSize : MinOrder);

    /// <summary>The economic order quantity.</summary>
    public static double Eoq(double orderCost, double holdingCost, double demandPerPeriod) => Math.Sqrt(2 * orderCost * demandPerPeriod / holdingCost);

    public bool Allows(double quantity) => Math.Abs(Down(quantity) - quantity) < Slack;

    public AllowedOrder Apply(Policy policy, Projection projection, double? costRatio) => Apply(policy.Order(projection), policy, projection, costRatio);

    /// <summary>A service target has no cost ratio to choose by. Like a batch, its need goes to the nearest quantity above 0.</summary>
    public AllowedOrder Apply(double need, Policy policy, Projection projection, double? costRatio)
    {
        double room = MaxStock > 0 ? MaxStock - projection.HighStock() : double.PositiveInfinity;
        return Apply(need, projection.IsWhole ? Math.Floor(room + Slack) : room, policy.OrdersBatches || costRatio is not { } ratio
            ? null
            : (low, high) => IsCheaper(low, high, projection.ExpectedLostSales, policy.CostRatio ?? ratio, projection.Outlook.ArrivalMean, projection.IsWhole));
    }

    /// <param name="need">The policy's order.</param>
    /// <param name="room">The most that the shelf will take.</param>
    /// <param name="roundsUp">Chooses between the allowed quantities on either side of the need. Without it, the nearest above 0 is taken.</param>
    public AllowedOrder Apply(double need, double room, Func<double, double, bool>? roundsUp = null)
    {
        double low = Down(need), high = Math.Max(Smallest, low + PackSize);
        double chosen = need - low >= Slack && (roundsUp?.Invoke(low, high) ?? (low == 0 || high - need <= need - low)) ? high : low;
        return chosen > Math.Max(0, room) ? new(need, Down(Math.Max(0, room)), Rounding.MaxStock)
            : new(need, chosen, need - low < Slack ? Rounding.None : low == 0 && MinOrder > PackSize ? Rounding.MinOrder : Rounding.PackSize);
    }

    // Compares the arrival period's expected costs, which is optimal under backorders. But an empty shelf that loses its
    // sales sinks no further, so waiting would never tip the balance. To the extent that it is empty, doing nothing is
    // compared with the mean cost of a period while the delivery is sold down.
    private static bool IsCheaper(double low, double high, Func<double, double> shortage, double costRatio, double mean, bool whole)
    {
        double Cost(double quantity) => quantity + (1 + costRatio) * shortage(whole ? Math.Round(quantity) : quantity);

        const int Points = 4;
        double upper = Cost(high), empty = low == 0 && mean > 0 && high > mean ? Math.Min(1, shortage(0) / mean) : 0, sellingDown = 0;
        for (int i = 0; i < Points && empty > 0; i++)
            sellingDown += Cost(mean + (high - mean) * (i + 0.5) / Points) / Points;
        return upper + empty * Math.Min(0, sellingDown - upper) < Cost(low);
    }

    private double Down(double quantity)
    {
        double packed = PackSize > 0 ? Math.Floor(quantity / PackSize + Slack) * PackSize : quantity;
        return packed < MinOrder - Slack ? 0 : packed;
    }
}
