using SkuGrid.Planning.Supply;

namespace SkuGrid.Files;

/// <summary>Reads which order a receipt or an open order is of: by its number or, for a receipt, by its date.</summary>
internal sealed class OrderNaming
{
    private readonly RowReader row;
    private readonly int numberAt;
    private readonly int orderedAt;

    /// <param name="row">The table.</param>
    /// <param name="taken">The positions that it reads as something else.</param>
    public OrderNaming(RowReader row, params int[] taken)
    {
        this.row = row;
        numberAt = row.Header.Find(StockColumns.PurchaseOrder);

        // "Ordered" may also be a quantity.
        int at = row.Plan.PositionOf(StockColumns.Ordered);
        bool isDates = at != TableHeader.Absent && (row.Plan.IsStrict || row.Plan.Sample.Profile(at).AreDates);
        bool tellsDate = row.Plan.Table == KnownTable.Receipts && isDates && !taken.Contains(at);
        orderedAt = tellsDate ? row.FindDates(StockColumns.Ordered) : TableHeader.Absent;
    }

    /// <summary>The current row's goods with what it says of their order. Another system's number says nothing.</summary>
    public Delivery Named(Delivery goods)
    {
        PurchaseNumber? number = row.IsEmpty(numberAt) ? null : PurchaseNumber.Parse(row.Label(numberAt));
        DateOnly? ordered = row.IsEmpty(orderedAt) ? null : row.Date(orderedAt);
        Delivery named = goods with { PurchaseOrder = number, Ordered = ordered };
        if (named.OrderedOn() > goods.Due)
            throw row.Refuse(number is null ? orderedAt : numberAt, "the goods cannot come before they were ordered.");
        return named;
    }
}
