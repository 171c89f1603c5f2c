using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Files;

/// <summary>Reads overrides.csv and closures.csv.</summary>
internal static class OrderingTables
{
    public static readonly Column From = new("from", "closed_from start start_date first_day date");

    private static readonly Column To = new("to", "closed_to until through end end_date last_day");
    private static readonly Column Quantity = new("quantity", "qty order_quantity override units");

    public static void ReadOverrides(RowReader row)
    {
        int dateAt = row.RequireDates(Columns.Date);
        int quantityAt = row.RequireNumbers(Quantity);
        row.Table.DateAt = dateAt;
        row.ForEachRow(id =>
        {
            DateOnly date = row.Date(dateAt);
            double? quantity = row.IsEmpty(quantityAt) ? null : row.NotNegative(quantityAt);
            row.Input.Overrides.ListOf(id).Add(new DatedOverride(date, quantity, row.Place));
        });
    }

    public static void ReadClosures(RowReader row)
    {
        int fromAt = row.RequireDates(From);
        int toAt = row.FindDates(To);
        int supplierAt = row.Header.Find(Columns.Supplier);
        row.Input.SupplierClosures ??= [];
        List<SupplierClosure> closures = row.Input.SupplierClosures;
        row.ForEachRow(() =>
        {
            DateOnly from = row.Date(fromAt);
            DateOnly to = row.IsEmpty(toAt) ? from : row.Date(toAt);
            int days = to.DayNumber - from.DayNumber + 1;
            if (days is < 1 or > Limits.ClosureDays)
            {
                throw row.Refuse(
                    toAt,
                    $"a closure ends on or after its first day, and lasts at most {Limits.ClosureDays} days. "
                        + "For longer, make the items inactive."
                );
            }

            closures.Add(new SupplierClosure(row.Text(supplierAt), from, to));
        });
    }
}
