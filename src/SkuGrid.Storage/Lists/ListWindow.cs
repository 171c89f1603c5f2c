namespace SkuGrid.Storage;

/// <summary>The order of a list of SKUs or orders, and the rows of it that are wanted.</summary>
/// <param name="Sort">One of <see cref="SortColumns"/>.</param>
/// <param name="Descending">Whether the largest comes first. Rows without a value come last either way.</param>
/// <param name="Skip">The rows before the first.</param>
/// <param name="Take">How many.</param>
internal sealed record ListWindow(string Sort, bool Descending, long Skip, int Take)
{
    /// <summary>What a list can be sorted by, with its column. No other text enters a statement.</summary>
    public static IReadOnlyDictionary<string, string> SortColumns { get; } =
        new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)
        {
            ["sku"] = "s.sku",
            ["name"] = "NULLIF(s.name, '')",
            ["match"] = "LENGTH(s.sku)",
            ["location"] = "s.location",
            ["group"] = "s.group_path",
            ["supplier"] = "s.supplier",
            ["class"] = "s.class",
            ["quantity"] = "o.quantity",
            ["value"] = "o.value",
            ["onHand"] = "o.on_hand",
            ["stockValue"] = "o.on_hand * o.unit_cost",
            ["cover"] = "o.on_hand / NULLIF(o.demand, 0)",
            ["demand"] = "o.demand",
            ["inTransit"] = "o.in_transit",
            ["forecast"] = "o.forecast",
            ["stockoutChance"] = "o.stockout_chance",
            ["atStake"] = "o.at_stake",
            ["look"] = "o.look",
        };

    /// <summary>Whether the rows come supplier by supplier.</summary>
    public bool IsBySupplier { get; init; }

    /// <summary>A query for some columns of the window's rows. The large ones are read for those rows alone.</summary>
    /// <param name="columns">Of the tables skus as <c>s</c> and orders as <c>o</c>.</param>
    /// <param name="joinOrders">Joins the second to the first.</param>
    /// <param name="where">Takes the window's parameters.</param>
    public string Query(string columns, string joinOrders, Conditions where)
    {
        string supplierFirst = IsBySupplier ? "s.supplier, " : "";
        string direction = Descending ? "DESC" : "ASC";
        string orderBy = $"ORDER BY {supplierFirst}{SortColumns[Sort]} {direction} NULLS LAST, s.sku, s.location";
        string limit = $"LIMIT {where.Parameter(Take)} OFFSET {where.Parameter(Skip)}";
        return $"""
            SELECT {columns} FROM skus s {joinOrders}
            WHERE s.id IN (SELECT s.id FROM skus s {joinOrders} {where} {orderBy} {limit}) {orderBy}
            """;
    }
}
