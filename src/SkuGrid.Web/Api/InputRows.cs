namespace SkuGrid.Web;

// The shapes that the OpenAPI document shows for JSON input. The table reader does the reading.
internal sealed record ItemRow(
    string Sku,
    string? Location = null,
    int? LeadTime = null,
    double? HoldingCost = null,
    double? LostSaleCost = null,
    double? FillRate = null,
    double? NonStockout = null,
    string? Policy = null,
    string? Group = null,
    string? Supplier = null,
    bool? Divisible = null,
    bool? Active = null);

internal sealed record SalesRow(DateOnly Date, string Sku, double Quantity, string? Location = null, bool? InStock = null);

internal sealed record InStockRow(DateOnly Date, string Sku, bool InStock, string? Location = null);

internal sealed record CountRow(string Sku, double OnHand, string? Location = null);

internal sealed record ReceiptRow(DateOnly Date, string Sku, double Quantity, string? Location = null);

internal sealed record OpenOrderRow(string Sku, double Quantity, DateOnly Due, string? Location = null);

internal sealed record ForecastRow(DateOnly Date, string Sku, double Mean, double? Sd = null, string? Location = null);
