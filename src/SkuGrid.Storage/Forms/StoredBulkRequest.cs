namespace SkuGrid.Storage;

/// <summary>The stored form of a <see cref="BulkRequest"/>.</summary>
internal sealed record StoredBulkRequest(StoredFilter Filter, Dictionary<string, string> Settings)
{
    public static StoredBulkRequest Of(BulkRequest request) => new(StoredFilter.Of(request.Filter), request.Settings);

    public BulkRequest ToRequest() => new(Filter.ToFilter(), Settings);
}

/// <summary>The stored form of a <see cref="SkuFilter"/>.</summary>
internal sealed record StoredFilter(
    string? Search,
    string? Location,
    string? Group,
    string? Supplier,
    bool? Active,
    string? Class,
    bool Dead
)
{
    public static StoredFilter Of(SkuFilter filter) =>
        new(filter.Search, filter.Location, filter.Group, filter.Supplier, filter.Active, filter.Class, filter.Dead);

    public SkuFilter ToFilter() => new(Search, Location, Group, Supplier, Active, Class, Dead);
}
