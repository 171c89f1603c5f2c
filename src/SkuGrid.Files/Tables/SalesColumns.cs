namespace SkuGrid.Files;

/// <summary>The columns that only exports of sales and products have.</summary>
internal static class SalesColumns
{
    /// <summary>The units of a line that were taken back.</summary>
    public static readonly Column Refunded = new(
        "refunded_quantity",
        likely: """
        refunded_qty qty_refunded quantity_refunded returned_qty qty_returned quantity_returned
        """
    );

    /// <summary>What a whole line sold for.</summary>
    public static readonly Column Takings = new(
        "takings",
        likely: """
        gross_sales net_sales line_total item_total row_total subtotal line_amount sales revenue net_revenue
        sales_amount amount total umsatz betrag gesamt gesamtpreis omzet bedrag totaal montant importe
        """
    );

    /// <summary>What a whole line cost.</summary>
    public static readonly Column CostOfGoods = new("cost_of_goods", likely: "cogs cost_of_goods_sold total_cost");

    /// <summary>The product that a row of a catalogue is a variant of, whose first row has the name.</summary>
    public static readonly Column Parent = new("variant_of_product");
}
