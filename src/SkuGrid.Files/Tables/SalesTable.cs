using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Files;

/// <summary>
/// Reads sales.csv and in_stock.csv, each in long form (a row a date) or wide form (a column a date).
/// </summary>
/// <remarks>These tables have millions of rows, so what is done for each row should not allocate.</remarks>
internal static class SalesTable
{
    public static void ReadSales(RowReader row)
    {
        row.ExpectPastDates();
        if (row.Header.Has(Column.Date))
            ReadLongSales(row);
        else
            ReadWideSales(row);
    }

    public static void ReadInStock(RowReader row)
    {
        if (row.Header.Has(Column.Date))
            ReadLongInStock(row);
        else
            ReadWideInStock(row);
    }

    private static void ReadLongSales(RowReader row)
    {
        int dateAt = row.RequireDates(Column.Date);
        int quantityAt = row.RequireNumbers(Column.Quantity);
        int inStockAt = row.Header.Find(Column.InStock);
        HashSet<DateOnly> dates = [];
        row.ForEachRow(id =>
        {
            DateOnly date = row.Date(dateAt);
            dates.Add(date);
            double quantity = row.Number(quantityAt);
            bool? inStock = row.Flag(inStockAt);
            row.Input.Sales.ListOf(id).Add(SalesEntry.OfSale(date, quantity, inStock));
        });
        row.Input.SalesDates.UnionWith(dates);
    }

    private static void ReadWideSales(RowReader row)
    {
        DateColumn[] columns = DateColumns(row);
        foreach (DateColumn column in columns)
            row.DeclareNumbers(column.At);

        bool[] isFilled = new bool[row.Header.Count];
        row.ForEachRow(id =>
        {
            List<SalesEntry> entries = EntriesWithRoom(row, id, columns.Length);
            foreach (DateColumn column in columns)
            {
                if (row.OptionalNumber(column.At) is not { } quantity)
                    continue;
                isFilled[column.At] = true;
                entries.Add(SalesEntry.OfSale(column.Date, quantity));
            }
        });

        // A column that nobody has filled in yet is not a period without sales.
        IEnumerable<DateColumn> filled = columns.Where(column => isFilled[column.At]);
        row.Input.SalesDates.UnionWith(filled.Select(column => column.Date));
    }

    private static void ReadLongInStock(RowReader row)
    {
        int dateAt = row.RequireDates(Column.Date);
        bool flagsAreUnderQuantity = !row.Header.Has(Column.InStock) && row.Header.Has(Column.Quantity);
        int flagAt = row.Header.Require(flagsAreUnderQuantity ? Column.Quantity : Column.InStock);
        row.ForEachRow(id =>
        {
            DateOnly date = row.Date(dateAt);
            if (row.Flag(flagAt) is { } inStock)
                row.Input.Sales.ListOf(id).Add(SalesEntry.OfFlag(date, inStock));
        });
    }

    private static void ReadWideInStock(RowReader row)
    {
        DateColumn[] columns = DateColumns(row);
        row.ForEachRow(id =>
        {
            List<SalesEntry> entries = EntriesWithRoom(row, id, columns.Length);
            foreach (DateColumn column in columns)
            {
                if (row.Flag(column.At) is { } inStock)
                    entries.Add(SalesEntry.OfFlag(column.Date, inStock));
            }
        });
    }

    private static List<SalesEntry> EntriesWithRoom(RowReader row, SkuId id, int room)
    {
        List<SalesEntry> entries = row.Input.Sales.ListOf(id);
        entries.EnsureCapacity(entries.Count + room);
        return entries;
    }

    private static DateColumn[] DateColumns(RowReader row)
    {
        TableHeader header = row.Header;
        List<DateColumn> columns = [];
        foreach (int at in header.Unclaimed())
        {
            if (IsMeantAsDate(header[at]))
                columns.Add(new(at, row.HeaderDate(at)));
        }

        if (columns.Count == 0)
            throw header.Refuse("date", "there is neither a date column nor a column for each date.");
        foreach (IGrouping<DateOnly, DateColumn> sameDate in columns.GroupBy(column => column.Date))
        {
            if (sameDate.Count() > 1)
                throw header.Refuse(header[sameDate.Last().At], "the header has this date twice.");
        }

        return [.. columns];
    }

    // A header that starts with a digit is meant as a date, so a slip in one is reported and not passed over.
    private static bool IsMeantAsDate(string name) => char.IsAsciiDigit(name[0]) || DateText.Readings(name).IsDate;

    /// <summary>A column of a wide table: its position, and the date in its header.</summary>
    private readonly record struct DateColumn(int At, DateOnly Date);
}
