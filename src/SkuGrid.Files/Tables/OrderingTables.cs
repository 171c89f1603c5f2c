using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>Reads overrides.csv and closures.csv.</summary>
internal static class OrderingTables
{
    public static readonly Column From = new("from", "closed_from", "start", "start_date", "first_day", "date");

    private static readonly Column To = new("to", "closed_to", "until", "through", "end", "end_date", "last_day");
    private static readonly Column Quantity = new("quantity", "qty", "order_quantity", "override", "units");

    public static void ReadOverrides(RowReader row)
    {
        int dateAt = row.Dates(row.Table.Require(Column.Date)), quantityAt = row.Numbers(row.Table.Require(Quantity));
        row.ForEachRow(id => row.Input.Overrides.Append(id, new(row.Date(dateAt), row.Table[quantityAt].Length == 0 ? null : row.NotNegative(quantityAt), row.Place)));
    }

    public static void ReadClosures(RowReader row)
    {
        int fromAt = row.Dates(row.Table.KeyColumn), toAt = row.Dates(row.Table.Find(To)), supplierAt = row.Table.Find(Column.Supplier);
        List<SupplierClosure> closures = row.Input.SupplierClosures ??= [];
        row.ForEachRow(() =>
        {
            DateOnly from = row.Date(fromAt), to = row.Table[toAt].Length == 0 ? from : row.Date(toAt);
            closures.Add(to.DayNumber - from.DayNumber is >= 0 and < Limits.ClosureDays
                ? new(row.Text(supplierAt), from, to)
                : throw row.Refuse(toAt, $"a closure ends on or after its first day, and lasts at most {Limits.ClosureDays} days. For longer, make the items inactive."));
        });
    }
}
