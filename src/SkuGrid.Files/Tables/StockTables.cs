using System.Runtime.InteropServices;
using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>Reads stock.csv, open_orders.csv, receipts.csv and forecasts.csv.</summary>
internal static class StockTables
{
    private static readonly Column OnHand = new("on_hand", "quantity_on_hand", "qty_on_hand", "stock_on_hand", "stock", "inventory", "count", "quantity", "qty");
    private static readonly Column Ordered = new("quantity", "qty", "open_quantity", "order_quantity", "units");
    private static readonly Column Due = new("due", "due_date", "delivery_date", "arrival", "arrival_date", "expected", "eta");
    private static readonly Column Mean = new("mean", "forecast", "quantity", "qty");
    private static readonly Column Sd = new("sd", "std", "stdev", "std_dev", "standard_deviation", "sigma");

    public static void ReadCounts(RowReader row)
    {
        int onHandAt = row.Numbers(row.Table.Require(OnHand));
        row.ForEachRow(id =>
        {
            if (row.OptionalNumber(onHandAt) is { } onHand && !row.Input.Counts.TryAdd(id, onHand))
                throw row.Refuse(row.Table.KeyColumn, $"'{id}' is counted twice.");
        });
    }

    public static void ReadOpenOrders(RowReader row)
    {
        int quantityAt = row.Numbers(row.Table.Require(Ordered)), dueAt = row.Dates(row.Table.Require(Due));
        Dictionary<SkuId, List<Delivery>> orders = row.Input.OpenOrders ??= [];
        row.ForEachRow(id => orders.Append(id, new Delivery(row.Date(dueAt), row.NotNegative(quantityAt))));
    }

    public static void ReadReceipts(RowReader row)
    {
        int quantityAt = row.Numbers(row.Table.Require(Ordered)), dateAt = row.Dates(row.Table.Require(Column.Date));
        row.ForEachRow(id => row.Input.Receipts.Append(id, new Delivery(row.Date(dateAt), row.NotNegative(quantityAt))));
    }

    public static void ReadForecasts(RowReader row)
    {
        int dateAt = row.Dates(row.Table.Require(Column.Date)), meanAt = row.Numbers(row.Table.Require(Mean)), sdAt = row.Numbers(row.Table.Find(Sd));
        HashSet<(SkuId, DateOnly)> seen = [];
        row.ForEachRow(id =>
        {
            var forecast = new DatedForecast(row.Date(dateAt), row.NotNegative(meanAt), row.Table[sdAt].Length == 0 ? null : row.NotNegative(sdAt));
            row.Input.Forecasts.Append(id, seen.Add((id, forecast.Date)) ? forecast : throw row.Refuse(dateAt, $"'{id}' already has a forecast for this date."));
        });
    }

    public static void Append<T>(this Dictionary<SkuId, List<T>> table, SkuId id, T value) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(table, id, out _) ??= []).Add(value);
}
