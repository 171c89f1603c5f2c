using SkuGrid.Planning.Explaining;

namespace SkuGrid.Files;

/// <summary>Writes orders as CSV or as an Excel workbook.</summary>
internal static class OrdersFile
{
    private static readonly OrderColumn[] Columns =
    [
        new("date", order => order.Date),
        new("sku", order => order.Sku),
        new("location", order => order.Location),
        new("quantity", order => order.Quantity),
        new("due", order => order.Due),
        new("policy", order => order.Policy),
        new("on_hand", order => order.OnHand),
        new("in_transit", order => order.InTransit),
        new("lead_time_demand", order => order.LeadTimeDemand),
        new("projected_stock", order => order.ProjectedStock),
        new("forecast", order => order.Forecast),
        new("forecast_sd", order => order.ForecastSd),
        new("target", order => order.Target),
        new("stockout_chance", order => order.StockoutChance),
        new("supplier", order => order.Supplier),
        new("cover", order => (double)(order.Cover ?? 1)),
        new("need", order => order.Need ?? order.Alone ?? order.PolicyQuantity()),
        new("overdue", order => order.Overdue ?? 0),
        new("proposed", order => order.Proposed),
        new("overridden_at", order => order.OverriddenAt),
        new("notes", order => string.Join(' ', Explanation.Notes(order))),
        new("name", order => order.Name),
        new("value", order => order.Value),
        new("purchase_order", order => order.PurchaseOrder),
        new("expected_waste", order => order.ExpectedWaste),
        new("expiring", order => order.Expiring),
    ];

    /// <summary>Writes the kind of file that the path's extension names.</summary>
    public static void Write(string path, IEnumerable<Order> orders) =>
        OutputFile.Write(path, stream => Write(stream, orders, TableOutput.IsWorkbook(path)));

    public static void Write(Stream stream, IEnumerable<Order> orders, bool workbook) =>
        TableOutput.Write(stream, workbook, "Orders", Headers(), orders.Select(Cells));

    public static void WriteCsv(TextWriter writer, IEnumerable<Order> orders) =>
        TableOutput.WriteCsv(writer, Headers(), orders.Select(Cells));

    private static string[] Headers() => [.. Columns.Select(column => column.Header)];

    private static IEnumerable<object?> Cells(Order order) => Columns.Select(column => column.Value(order));

    private sealed record OrderColumn(string Header, Func<Order, object?> Value);
}
