using System.Runtime.InteropServices;
using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>Reads sales.csv and in_stock.csv, each in long form (a row a date) or wide form (a column a date).</summary>
internal static class SalesTable
{
    public static void ReadSales(RowReader row)
    {
        (Table table, row.IsHistory) = (row.Table, true);
        if (table.Find(Column.Date) < 0)
        {
            (int At, DateOnly Date)[] columns = DateColumns(row);
            foreach ((int at, DateOnly date) in columns)
                row.Numbers(at);

            // A column that nobody has filled in yet is not a period without sales.
            bool[] filled = new bool[table.Headers.Length];
            ReadWide(row, columns, (at, date) => row.OptionalNumber(at) is { } quantity && (filled[at] = true) ? SalesEntry.OfSale(date, quantity) : null);
            row.Input.SalesDates.UnionWith(columns.Where(column => filled[column.At]).Select(column => column.Date));
            return;
        }

        int quantityAt = row.Numbers(table.Require(Column.Quantity)), inStockAt = table.Find(Column.InStock);
        HashSet<DateOnly> dates = [];
        ReadLong(row, date =>
        {
            dates.Add(date);
            return SalesEntry.OfSale(date, row.Number(quantityAt), row.Flag(inStockAt));
        });
        row.Input.SalesDates.UnionWith(dates);
    }

    public static void ReadInStock(RowReader row)
    {
        SalesEntry? Flag(int at, DateOnly date) => row.Flag(at) is { } inStock ? SalesEntry.OfFlag(date, inStock) : null;
        if (row.Table.Find(Column.Date) < 0)
        {
            ReadWide(row, DateColumns(row), Flag);
            return;
        }

        int flagAt = row.Table.Find(Column.InStock) < 0 && row.Table.Find(Column.Quantity) is >= 0 and var other ? other : row.Table.Require(Column.InStock);
        ReadLong(row, date => Flag(flagAt, date));
    }

    private static void ReadLong(RowReader row, Func<DateOnly, SalesEntry?> read)
    {
        int dateAt = row.Dates(row.Table.Require(Column.Date));
        row.ForEachRow(id =>
        {
            if (read(row.Date(dateAt)) is { } entry)
                Entries(row, id).Add(entry);
        });
    }

    private static void ReadWide(RowReader row, (int At, DateOnly Date)[] columns, Func<int, DateOnly, SalesEntry?> read) => row.ForEachRow(id =>
    {
        List<SalesEntry> entries = Entries(row, id);
        entries.EnsureCapacity(entries.Count + columns.Length);
        foreach ((int at, DateOnly date) in columns)
        {
            if (read(at, date) is { } entry)
                entries.Add(entry);
        }
    });

    private static List<SalesEntry> Entries(RowReader row, SkuId id) => CollectionsMarshal.GetValueRefOrAddDefault(row.Input.Sales, id, out _) ??= [];

    // A header that starts with a digit is meant as a date, so a slip in one is reported and not passed over.
    private static (int At, DateOnly Date)[] DateColumns(RowReader row)
    {
        Table table = row.Table;
        (int At, DateOnly Date)[] columns =
        [
            .. table.Unclaimed().Where(at => char.IsAsciiDigit(table.Headers[at][0]) || DateText.Readings(table.Headers[at]) is not (null, null))
                .Select(at => (at, row.HeaderDate(at))),
        ];
        if (columns.GroupBy(column => column.Date).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw table.RefuseHeader(table.Headers[twice.Last().At], "the header has this date twice.");
        return columns.Length > 0 ? columns : throw table.RefuseHeader("date", "there is neither a date column nor a column for each date.");
    }
}
