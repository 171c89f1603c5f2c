namespace SkuGrid.Planning.Items;

/// <summary>
/// An item at a location. Both are text, compared exactly: 0017 is not 17. The location is empty where there is only
/// one.
/// </summary>
internal readonly record struct SkuId(string Sku, string Location) : IComparable<SkuId>
{
    public const int MaxLength = 200;

    private const int MostExamples = 5;

    /// <summary>How many there are, and the first few, for a message.</summary>
    public static string Several(IReadOnlyCollection<SkuId> ids)
    {
        IEnumerable<string> examples = ids.Order().Take(MostExamples).Select(id => $"'{id}'");
        return $"{ids.Count} SKU(s), such as {string.Join(", ", examples)}";
    }

    public int CompareTo(SkuId other)
    {
        int bySku = string.CompareOrdinal(Sku, other.Sku);
        return bySku != 0 ? bySku : string.CompareOrdinal(Location, other.Location);
    }

    public override string ToString() => Location.Length == 0 ? Sku : $"{Sku} at {Location}";
}
