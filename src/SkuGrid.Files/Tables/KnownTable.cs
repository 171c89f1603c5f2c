namespace SkuGrid.Files;

/// <summary>A table that SkuGrid reads.</summary>
/// <param name="Name">What its file or sheet is called.</param>
/// <param name="Key">The column by which its header is known.</param>
/// <param name="Read">Reads all its rows into the input.</param>
internal sealed record KnownTable(string Name, Column Key, Action<RowReader> Read)
{
    /// <summary>
    /// In the order of reading. Sales come first, since their many dates best show the order of day and month.
    /// </summary>
    public static readonly IReadOnlyList<KnownTable> All =
    [
        new("sales", Column.Sku, SalesTable.ReadSales),
        new("in_stock", Column.Sku, SalesTable.ReadInStock),
        new("items", Column.Sku, ItemsTable.Read),
        new("stock", Column.Sku, StockTables.ReadCounts),
        new("open_orders", Column.Sku, StockTables.ReadOpenOrders),
        new("receipts", Column.Sku, StockTables.ReadReceipts),
        new("forecasts", Column.Sku, StockTables.ReadForecasts),
        new("overrides", Column.Sku, OrderingTables.ReadOverrides),
        new("closures", OrderingTables.From, OrderingTables.ReadClosures),
    ];

    public static IEnumerable<string> Names => All.Select(table => table.Name);

    /// <summary>The name, normalized like a header, as it is compared with those of files and sheets.</summary>
    public string Stem => Column.Normalize(Name);

    public static bool IsNamed(string stem) => All.Any(table => table.Stem == stem);

    /// <summary>Whether a table's name, in the singular, is part of the stem, as in "Sale report 2024".</summary>
    public static bool Resembles(string stem) =>
        All.Any(table => stem.Contains(table.Stem.TrimEnd('s'), StringComparison.Ordinal));
}
