using SkuGrid.Planning.Purchasing;

namespace SkuGrid.Files;

internal enum DocumentFormat
{
    Csv,
    Xlsx,
    Pdf,
}

/// <summary>Writes a purchase order as its supplier is to get it, without the buyer's notes.</summary>
internal static class PurchaseOrderFile
{
    private static readonly LineColumn[] Columns =
    [
        new("purchase_order", (order, _) => order.Number),
        new("state", (order, _) => Choices<PurchaseState>.Name(order.State)),
        new("ordered", (order, _) => order.Date),
        new("supplier", (order, _) => order.Supplier),
        new("location", (order, _) => order.Location),
        new("sku", (_, line) => line.Sku),
        new("supplier_code", (_, line) => line.SupplierCode),
        new("name", (_, line) => line.Name),
        new("quantity", (_, line) => line.Quantity),
        new("pack_size", (_, line) => line.PackSize),
        new("packs", (_, line) => line.Packs),
        new("unit_cost", (_, line) => line.UnitCost),
        new("value", (_, line) => line.Value),
        new("due", (_, line) => line.Due),
    ];

    public static string[] Headers => [.. Columns.Select(column => column.Header)];

    /// <summary>It holds none of the users' text, which could name another folder.</summary>
    public static string NameOf(PurchaseOrder order, DocumentFormat format) =>
        $"{order.Number}.{Choices<DocumentFormat>.Name(format)}";

    public static void Write(Stream stream, PurchaseOrder order, DocumentFormat format)
    {
        if (format == DocumentFormat.Pdf)
        {
            PurchaseOrderPdf.Write(stream, order);
            return;
        }

        IEnumerable<object?> Cells(PurchaseLine line) => Columns.Select(column => column.Value(order, line));
        TableOutput.Write(
            stream,
            format == DocumentFormat.Xlsx,
            order.Number,
            Headers,
            (order.Lines ?? []).Select(Cells)
        );
    }

    private sealed record LineColumn(string Header, Func<PurchaseOrder, PurchaseLine, object?> Value);
}
