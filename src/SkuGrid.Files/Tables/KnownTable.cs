namespace SkuGrid.Files;

/// <summary>A table that SkuGrid reads.</summary>
/// <param name="Name">What its file or sheet is called.</param>
/// <param name="Key">The column by which its header is known.</param>
/// <param name="Read">Reads all its rows into the input.</param>
internal sealed record KnownTable(string Name, Column Key, Action<RowReader> Read)
{
    public static readonly KnownTable Sales = new("sales", Columns.Sku, SalesTable.ReadSales);
    public static readonly KnownTable InStock = new("in_stock", Columns.Sku, SalesTable.ReadInStock);
    public static readonly KnownTable Items = new("items", Columns.Sku, ItemsTable.Read) { ListsProducts = true };
    public static readonly KnownTable Stock = new("stock", Columns.Sku, CountsTable.Read) { ListsProducts = true };
    public static readonly KnownTable OpenOrders = new("open_orders", Columns.Sku, StockTables.ReadOpenOrders)
    {
        TakesOwnOrders = true,
    };
    public static readonly KnownTable Receipts = new("receipts", Columns.Sku, StockTables.ReadReceipts);
    public static readonly KnownTable Waste = new("waste", Columns.Sku, StockTables.ReadWaste);
    public static readonly KnownTable Forecasts = new("forecasts", Columns.Sku, StockTables.ReadForecasts)
    {
        IsWrittenByHand = true,
    };
    public static readonly KnownTable Overrides = new("overrides", Columns.Sku, OrderingTables.ReadOverrides)
    {
        IsWrittenByHand = true,
        TakesOwnOrders = true,
    };
    public static readonly KnownTable Closures = new("closures", OrderingTables.From, OrderingTables.ReadClosures);

    public static readonly KnownTable Promotions = new("promotions", Columns.Sku, CalendarTables.ReadPromotions)
    {
        IsWrittenByHand = true,
    };

    public static readonly KnownTable Events = new("events", CalendarTables.EventName, CalendarTables.ReadEvents);

    public static readonly KnownTable Suppliers = new("suppliers", SuppliersTable.Name, SuppliersTable.Read);

    /// <summary>
    /// In the order of reading. Sales come first, since their many dates best show the order of day and month.
    /// </summary>
    public static readonly IReadOnlyList<KnownTable> All =
    [
        Sales,
        InStock,
        Items,
        Stock,
        OpenOrders,
        Receipts,
        Forecasts,
        Overrides,
        Closures,
        Promotions,
        Events,
        Suppliers,
        Waste,
    ];

    public static IEnumerable<string> Names => All.Select(table => table.Name);

    /// <summary>The name, normalized like a header, as it is compared with those of files and sheets.</summary>
    public string Stem => Column.Normalize(Name);

    /// <summary>Whether a row without a SKU is a slip, and no line of an export that is about something else.</summary>
    public bool IsWrittenByHand { get; private init; }

    /// <summary>Whether rows copied from SkuGrid's orders make sense in it.</summary>
    public bool TakesOwnOrders { get; private init; }

    /// <summary>Whether it has a row for each product, so that one export may serve for several such tables.</summary>
    public bool ListsProducts { get; private init; }

    public static KnownTable? Called(string stem) => All.FirstOrDefault(table => table.Stem == stem);

    public static bool IsNamed(string stem) => Called(stem) is not null;
}
