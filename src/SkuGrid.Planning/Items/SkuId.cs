namespace SkuGrid.Planning.Items;

/// <summary>
/// An item at a location. Both are text, compared exactly: 0017 is not 17. The location is empty where there is only
/// one.
/// </summary>
internal readonly record struct SkuId(string Sku, string Location) : IComparable<SkuId>
{
    public const int MaxLength = 200;

    public int CompareTo(SkuId other)
    {
        int bySku = string.CompareOrdinal(Sku, other.Sku);
        return bySku != 0 ? bySku : string.CompareOrdinal(Location, other.Location);
    }

    public override string ToString() => Location.Length == 0 ? Sku : $"{Sku} at {Location}";
}
