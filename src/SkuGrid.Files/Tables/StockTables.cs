using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Files;

/// <summary>Reads stock.csv, open_orders.csv, receipts.csv and forecasts.csv.</summary>
internal static class StockTables
{
    private static readonly Column OnHand = new(
        "on_hand",
        "quantity_on_hand",
        "qty_on_hand",
        "stock_on_hand",
        "stock",
        "inventory",
        "count",
        "quantity",
        "qty"
    );
    private static readonly Column Ordered = new("quantity", "qty", "open_quantity", "order_quantity", "units");
    private static readonly Column Due = new(
        "due",
        "due_date",
        "delivery_date",
        "arrival",
        "arrival_date",
        "expected",
        "eta"
    );
    private static readonly Column Mean = new("mean", "forecast", "quantity", "qty");
    private static readonly Column Sd = new("sd", "std", "stdev", "std_dev", "standard_deviation", "sigma");

    public static void ReadCounts(RowReader row)
    {
        int onHandAt = row.RequireNumbers(OnHand);
        row.ForEachRow(id =>
        {
            if (row.OptionalNumber(onHandAt) is not { } onHand)
                return;
            if (!row.Input.Counts.TryAdd(id, onHand))
                throw row.Refuse(row.Header.KeyColumn, $"'{id}' is counted twice.");
        });
    }

    public static void ReadOpenOrders(RowReader row)
    {
        int quantityAt = row.RequireNumbers(Ordered);
        int dueAt = row.RequireDates(Due);
        row.Input.OpenOrders ??= [];
        ReadDeliveries(row, dueAt, quantityAt, row.Input.OpenOrders);
    }

    public static void ReadReceipts(RowReader row)
    {
        int quantityAt = row.RequireNumbers(Ordered);
        int dateAt = row.RequireDates(Column.Date);
        ReadDeliveries(row, dateAt, quantityAt, row.Input.Receipts);
    }

    public static void ReadForecasts(RowReader row)
    {
        int dateAt = row.RequireDates(Column.Date);
        int meanAt = row.RequireNumbers(Mean);
        int sdAt = row.FindNumbers(Sd);
        HashSet<(SkuId, DateOnly)> seen = [];
        row.ForEachRow(id =>
        {
            DateOnly date = row.Date(dateAt);
            double mean = row.NotNegative(meanAt);
            double? sd = row.IsEmpty(sdAt) ? null : row.NotNegative(sdAt);
            if (!seen.Add((id, date)))
                throw row.Refuse(dateAt, $"'{id}' already has a forecast for this date.");
            row.Input.Forecasts.ListOf(id).Add(new DatedForecast(date, mean, sd));
        });
    }

    private static void ReadDeliveries(
        RowReader row,
        int dateAt,
        int quantityAt,
        Dictionary<SkuId, List<Delivery>> deliveries
    )
    {
        row.ForEachRow(id =>
        {
            var delivery = new Delivery(row.Date(dateAt), row.NotNegative(quantityAt));
            deliveries.ListOf(id).Add(delivery);
        });
    }
}
