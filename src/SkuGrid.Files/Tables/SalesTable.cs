using System.Runtime.InteropServices;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Files;

/// <summary>
/// Reads sales.csv and in_stock.csv, each in long form (a row a date) or wide form (a column a date).
/// </summary>
internal static class SalesTable
{
    public static void ReadSales(RowReader row)
    {
        row.ExpectPastDates();
        if (row.Plan.IsWide())
            ReadWideSales(row);
        else
            new LongSales(row).Read();
    }

    public static void ReadInStock(RowReader row)
    {
        if (row.Header.Has(Columns.Date))
            ReadLongInStock(row);
        else
            ReadWideInStock(row);
        SumByDate(row);
    }

    /// <summary>A header that starts with a digit is, so that a slip in one is reported and not passed over.</summary>
    public static bool IsMeantAsDate(string name) => name is [>= '0' and <= '9', ..] || DateText.Readings(name).IsDate;

    private static void SumByDate(RowReader row)
    {
        Dictionary<SkuId, SalesList> sales = row.Input.Sales;
        foreach (SkuId id in sales.Keys.ToArray())
            sales[id] = SalesList.Sum(sales[id], []);
    }

    private static void ReadWideSales(RowReader row)
    {
        DateColumn[] columns = DateColumns(row);
        foreach (DateColumn column in columns)
            row.DeclareNumbers(column.At);

        bool[] isFilled = new bool[row.Header.Count];
        int nameAt = row.Header.Find(Columns.ProductName);
        var subtotals = new Subtotals();
        List<SalesEntry> entries = [];
        row.ForEachRow(id =>
        {
            entries.Clear();
            foreach (DateColumn column in columns)
            {
                if (row.OptionalNumber(column.At) is not { } quantity)
                    continue;
                isFilled[column.At] = true;
                entries.Add(SalesEntry.OfSale(column.Date, quantity));
            }

            if (subtotals.IsSubtotal(id, entries))
            {
                row.PassOver(PassedOver.Headings);
                return;
            }

            entries.ForEach(EntriesOf(row, id).Add);
            AddName(row, id, row.Label(nameAt));
        });
        SumByDate(row);

        // A column that nobody has filled in yet is not a period without sales.
        IEnumerable<DateColumn> filled = columns.Where(column => isFilled[column.At]);
        row.Input.SalesDates.UnionWith(filled.Select(column => column.Date));
    }

    private static void AddName(RowReader row, SkuId id, string name)
    {
        if (name.Length == 0)
            return;
        Item FillIn(Item item) => item.Name.Length > 0 ? item : item with { Name = name };
        row.Input.Items.Add(new(id, row.Place, RequiredSettings.None, FillIn) { Source = ItemSource.OtherTable });
    }

    private static void ReadLongInStock(RowReader row)
    {
        int dateAt = row.RequireDates(Columns.Date);
        bool flagsAreUnderQuantity = !row.Header.Has(Columns.InStock) && row.Header.Has(Columns.Quantity);
        int flagAt = row.Header.Require(flagsAreUnderQuantity ? Columns.Quantity : Columns.InStock);
        row.Table.DateAt = dateAt;
        row.ForEachRow(id =>
        {
            DateOnly date = row.Date(dateAt);
            if (row.Flag(flagAt) is { } inStock)
                EntriesOf(row, id).Add(SalesEntry.OfFlag(date, inStock));
        });
    }

    private static void ReadWideInStock(RowReader row)
    {
        DateColumn[] columns = DateColumns(row);
        row.ForEachRow(id =>
        {
            SalesList entries = EntriesOf(row, id);
            foreach (DateColumn column in columns)
            {
                if (row.Flag(column.At) is { } inStock)
                    entries.Add(SalesEntry.OfFlag(column.Date, inStock));
            }
        });
    }

    private static SalesList EntriesOf(RowReader row, SkuId id) =>
        CollectionsMarshal.GetValueRefOrAddDefault(row.Input.Sales, id, out _) ??= [];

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

    /// <summary>A column of a wide table: its position, and the date in its header.</summary>
    private readonly record struct DateColumn(int At, DateOnly Date);
}
