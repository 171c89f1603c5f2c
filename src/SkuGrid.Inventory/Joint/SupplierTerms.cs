namespace SkuGrid.Inventory.Joint;

/// <summary>What an order is worth, and how much room it takes.</summary>
internal readonly record struct Load(double Value, double Size)
{
    public static Load operator +(Load left, Load right) => new(left.Value + right.Value, left.Size + right.Size);

    public static Load operator *(double times, Load each) => new(times * each.Value, times * each.Size);
}

/// <summary>What a supplier asks of each order as a whole. A term that is 0 does not apply.</summary>
/// <param name="DeliveryCost">For each order or, where trucks have a size, for each truck that is started.</param>
/// <param name="MinValue">The least value of an order.</param>
/// <param name="FreeOver">From this value on, delivery costs nothing.</param>
/// <param name="TruckSize">The room in one truck.</param>
/// <param name="MaxTrucks">The most trucks in one order.</param>
internal readonly record struct SupplierTerms(
    double DeliveryCost,
    double MinValue,
    double FreeOver,
    double TruckSize,
    int MaxTrucks
)
{
    /// <summary>Sums of prices or sizes that differ by less than this count as equal.</summary>
    public const double Slack = 1e-6;

    /// <summary>Whether one SKU's order bears on another's.</summary>
    public bool AreJoint() => DeliveryCost > 0 || MinValue > 0 || MaxTrucks > 0;

    public double MaxSize() => TruckSize > 0 && MaxTrucks > 0 ? TruckSize * MaxTrucks : double.PositiveInfinity;

    public bool IsFree(double value) => FreeOver > 0 && value >= FreeOver - Slack;

    public bool MeetsMinimum(double value) => value >= MinValue - Slack;

    public bool Fits(double size) => size <= MaxSize() + Slack;

    /// <summary>The trucks that an order starts; 1 where they have no size.</summary>
    public int Trucks(double size) =>
        TruckSize > 0 ? (int)Math.Clamp(Math.Ceiling((size - Slack) / TruckSize), 1, int.MaxValue) : 1;

    /// <summary>What it costs to have an order delivered that is not empty.</summary>
    public double CostOf(Load order) => IsFree(order.Value) ? 0 : DeliveryCost * Trucks(order.Size);
}
