using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Files;

/// <summary>Reads suppliers.csv. An absent column leaves a setting as it is, and an empty cell resets it.</summary>
internal static class SuppliersTable
{
    public static readonly Column Name = new("supplier", "vendor supplier_name vendor_name", likely: "name");

    private const int MostTrucks = 1000;

    private static readonly Setting[] Settings =
    [
        Setting.Of(ItemColumns.LeadTime, ItemCells.LeadTime, (supplier, value) => supplier with { LeadTime = value }),
        Setting.Of(ItemColumns.LeadTimeSd, ItemCells.LeadTime, (supplier, value) =>
            supplier with
            {
                LeadTimeSd = value,
            }
        ),
        Setting.Of(ItemColumns.Days, ItemCells.Days, (supplier, value) =>
            supplier with
            {
                OrderDays = value == OrderDays.Any ? null : value,
            }
        ),
        Setting.Of(new("delivery_cost", "shipping_cost freight_cost"), Amount, (supplier, value) =>
            supplier with
            {
                DeliveryCost = value,
            }
        ),
        Setting.Of(new("min_value", "minimum_value min_order_value minimum_order_value"), Amount, (supplier, value) =>
            supplier with
            {
                MinValue = value,
            }
        ),
        Setting.Of(new("free_over", "free_delivery_over free_shipping_over"), Amount, (supplier, value) =>
            supplier with
            {
                FreeOver = value,
            }
        ),
        Setting.Of(new("truck_size"), ItemCells.NotNegative, (supplier, value) =>
            supplier with
            {
                TruckSize = value > 0 ? value : null,
            }
        ),
        Setting.Of(new("max_trucks"), Trucks, (supplier, value) =>
            supplier with
            {
                MaxTrucks = value > 0 ? value : null,
            }
        ),
        Setting.Of(new("approve"), ItemCells.NoIfEmpty, (supplier, value) => supplier with { Approve = value }),
    ];

    public static void Read(RowReader row)
    {
        int locationAt = row.Header.ClaimedPosition(Columns.Location);
        (Setting Setting, int At)[] present =
        [
            .. Settings
                .Select(setting => (setting, At: row.FindNumbers(setting.Column)))
                .Where(each => each.At != TableHeader.Absent),
        ];
        Dictionary<Account, int> lineOf = [];
        row.ForEachRow(() =>
        {
            var account = new Account(row.Text(row.Table.KeyAt), row.Text(locationAt));
            if (account.Supplier.Length == 0)
                throw row.Refuse(row.Table.KeyAt, "the supplier is empty.");
            if (!lineOf.TryAdd(account, row.Table.Line))
                throw row.Refuse(row.Table.KeyAt, $"'{account}' is already on line {lineOf[account]}.");

            Func<Supplier, Supplier>[] edits =
            [
                .. present.Where(each => !row.Table.Omits(each.At)).Select(each => each.Setting.ReadEdit(row, each.At)),
            ];
            row.Input.Suppliers.Add(
                new(account, row.Place, supplier => edits.Aggregate(supplier, (edited, edit) => edit(edited)))
            );
        });
    }

    private static double Amount(RowReader row, int at)
    {
        double amount = row.Money(at) ?? row.Number(at);
        return amount >= 0
            ? amount
            : throw row.Refuse(at, $"{CellException.Quoted(row.Table[at])} must not be negative.");
    }

    private static int Trucks(RowReader row, int at)
    {
        double trucks = row.NotNegative(at);
        if (!double.IsInteger(trucks) || trucks > MostTrucks)
            throw row.Refuse(at, $"{CellException.Quoted(row.Table[at])} must be a whole number up to {MostTrucks}.");
        return (int)trucks;
    }

    /// <param name="Column">The headers that it answers to.</param>
    /// <param name="ReadEdit">Reads and checks the cell at a position now, and returns the edit to make later.</param>
    private sealed record Setting(Column Column, Func<RowReader, int, Func<Supplier, Supplier>> ReadEdit)
    {
        public static Setting Of<T>(Column column, Func<RowReader, int, T> read, Func<Supplier, T?, Supplier> set)
            where T : struct => new(column, (row, at) =>
            {
                T? value = row.IsEmpty(at) ? null : read(row, at);
                return supplier => set(supplier, value);
            });
    }
}
