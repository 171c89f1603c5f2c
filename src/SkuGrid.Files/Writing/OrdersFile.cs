using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>Writes orders as CSV or as an Excel workbook.</summary>
internal static class OrdersFile
{
    private static readonly (string Header, Func<Order, object?> Value)[] Columns =
    [
        ("date", order => order.Date),
        ("sku", order => order.Sku),
        ("location", order => order.Location),
        ("quantity", order => order.Quantity),
        ("due", order => order.Due),
        ("policy", order => order.Policy),
        ("on_hand", order => order.OnHand),
        ("in_transit", order => order.InTransit),
        ("lead_time_demand", order => order.LeadTimeDemand),
        ("projected_stock", order => order.ProjectedStock),
        ("forecast", order => order.Forecast),
        ("forecast_sd", order => order.ForecastSd),
        ("target", order => order.Target),
        ("stockout_chance", order => order.StockoutChance),
        ("supplier", order => order.Supplier),
        ("cover", order => (double)(order.Cover ?? 1)),
        ("need", order => order.Need ?? order.Proposed ?? order.Quantity),
        ("overdue", order => order.Overdue ?? 0),
        ("proposed", order => order.Proposed),
        ("overridden_at", order => order.OverriddenAt),
        ("notes", order => string.Join(' ', Explanation.Notes(order))),
    ];

    /// <summary>Writes the kind of file that the path's extension names.</summary>
    public static void Write(string path, IEnumerable<Order> orders) =>
        OutputFile.Write(path, stream => Write(stream, orders, path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase)));

    public static void Write(Stream stream, IEnumerable<Order> orders, bool workbook)
    {
        if (workbook)
        {
            WorkbookOutput.WriteAsync(stream, "Orders", [.. Columns.Select(column => column.Header)], orders.Select(Cells)).GetAwaiter().GetResult();
            return;
        }

        using var writer = new StreamWriter(stream, leaveOpen: true);
        WriteCsv(writer, orders);
    }

    public static void WriteCsv(TextWriter writer, IEnumerable<Order> orders)
    {
        using var csv = new CsvOutput(writer);
        csv.Row(Columns.Select(column => column.Header));
        foreach (Order order in orders)
            csv.Row(Cells(order));
    }

    private static IEnumerable<object?> Cells(Order order) => Columns.Select(column => column.Value(order));
}
