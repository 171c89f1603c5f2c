using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>Writes orders.csv.</summary>
internal static class OrdersFile
{
    private static readonly (string Header, Func<Order, object> Value)[] Columns =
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
    ];

    public static void WriteCsv(TextWriter writer, IEnumerable<Order> orders)
    {
        using var csv = new CsvOutput(writer);
        csv.Row(Columns.Select(column => column.Header));
        foreach (Order order in orders)
            csv.Row(Columns.Select(column => column.Value(order)));
    }
}
