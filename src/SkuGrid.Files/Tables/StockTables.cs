using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Files;

/// <summary>Reads open_orders.csv, receipts.csv, waste.csv and forecasts.csv.</summary>
internal static class StockTables
{
    public static void ReadOpenOrders(RowReader row)
    {
        row.Header.RequireAll(StockColumns.Delivered, StockColumns.Due);
        int receivedAt = row.Plan.IsStrict ? TableHeader.Absent : row.FindNumbers(StockColumns.Received);
        row.Input.OpenOrders ??= [];
        ReadDeliveries(row, row.FindDates(StockColumns.Due), receivedAt, row.Input.OpenOrders);
    }

    public static void ReadReceipts(RowReader row)
    {
        row.Header.RequireAll(StockColumns.Delivered, Columns.Date);
        ReadDeliveries(row, row.FindDates(Columns.Date), receivedAt: TableHeader.Absent, row.Input.Receipts);
    }

    public static void ReadWaste(RowReader row)
    {
        row.Header.RequireAll(StockColumns.Discarded, Columns.Date);
        int dateAt = row.FindDates(Columns.Date);
        int quantityAt = row.FindNumbers(StockColumns.Discarded);
        var units = UnitReader.For(row);
        row.Table.DateAt = dateAt;
        row.ForEachRow(id =>
        {
            // Stock systems write what is written off with either sign.
            double quantity = Math.Abs(row.Number(quantityAt));
            row.Input.Waste.ListOf(id).Add(new(row.Date(dateAt), quantity * units.Factor(id)));
        });
    }

    public static void ReadForecasts(RowReader row)
    {
        row.Header.RequireAll(Columns.Date, StockColumns.Mean);
        int dateAt = row.FindDates(Columns.Date);
        int meanAt = row.FindNumbers(StockColumns.Mean);
        int sdAt = row.FindNumbers(StockColumns.Sd);
        row.Table.DateAt = dateAt;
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
        int receivedAt,
        Dictionary<SkuId, List<Delivery>> deliveries
    )
    {
        int quantityAt = row.FindNumbers(StockColumns.Delivered);
        bool isWhatIsOpen = Column.Words(row.Header[quantityAt]).Any(word => word is "open" or "outstanding");
        var naming = new OrderNaming(row, dateAt, quantityAt);
        var status = LineStatus.For(row);
        var units = UnitReader.For(row);
        row.Table.DateAt = dateAt;
        row.ForEachRow(id =>
        {
            LineKind kind = status.Read();
            if (
                kind is LineKind.Cancelled or LineKind.Reversed
                || (kind == LineKind.Closed && row.Plan.Table == KnownTable.OpenOrders)
            )
            {
                row.PassOver("that are cancelled or closed");
                return;
            }

            double received = isWhatIsOpen ? 0 : row.OptionalNumber(receivedAt) ?? 0;
            double quantity = Math.Max(0, row.NotNegative(quantityAt) - received);
            deliveries.ListOf(id).Add(naming.Named(new(row.Date(dateAt), quantity * units.Factor(id))));
        });
    }
}
