namespace SkuGrid.Files;

/// <summary>A column that SkuGrid reads, with the other names that it answers to, the most telling first.</summary>
internal sealed class Column(string name, params string[] aliases)
{
    public static readonly Column Sku = new(
        "sku",
        "sku_id",
        "sku_code",
        "item_id",
        "item_code",
        "item_no",
        "item_number",
        "product_id",
        "product_code",
        "article_number",
        "part_number",
        "item",
        "product",
        "article",
        "part",
        "material"
    );

    public static readonly Column Location = new(
        "location",
        "location_id",
        "location_code",
        "store_id",
        "store_code",
        "store_no",
        "store_number",
        "store",
        "shop",
        "site",
        "branch",
        "warehouse",
        "outlet"
    );

    public static readonly Column Date = new(
        "date",
        "sales_date",
        "sale_date",
        "transaction_date",
        "week_start",
        "timestamp",
        "datetime",
        "period",
        "day",
        "week",
        "month"
    );

    public static readonly Column Quantity = new(
        "quantity",
        "qty",
        "quantity_sold",
        "qty_sold",
        "units",
        "units_sold",
        "sold",
        "sales",
        "demand"
    );

    public static readonly Column InStock = new("in_stock", "available", "was_in_stock");

    public static readonly Column Supplier = new("supplier", "vendor");

    private readonly string[] normalizedNames = [Normalize(name), .. aliases.Select(Normalize)];

    public string Name => name;

    /// <summary>What to tell a user in whose table the column was not found.</summary>
    public string RenameHint => $"If it has another name, give --column {name}=NAME.";

    /// <summary>Case, spaces and punctuation do not matter in a header.</summary>
    public static string Normalize(string header) =>
        string.Concat(header.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The positions, among normalized headers, of the best name that occurs.</summary>
    public int[] PositionsIn(string[] headers)
    {
        string? best = Array.Find(normalizedNames, each => headers.Contains(each));
        if (best is null)
            return [];
        return [.. Enumerable.Range(0, headers.Length).Where(at => headers[at] == best)];
    }
}
