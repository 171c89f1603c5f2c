namespace SkuGrid.Inventory.Numerics;

/// <summary>The stretch in which a search begins.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Middle => (Low + High) / 2;

    public double Width => High - Low;
}
