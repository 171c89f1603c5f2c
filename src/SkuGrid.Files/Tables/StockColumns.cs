namespace SkuGrid.Files;

/// <summary>The columns of stock, deliveries and forecasts.</summary>
internal static class StockColumns
{
    public static readonly Column OnHand = new(
        "on_hand",
        """
        quantity_on_hand qty_on_hand stock_on_hand stock inventory count quantity qty
        """,
        likely: """
        on_hand_quantity on_hand_qty location_on_hand in_stock stock_quantity stock_qty quantity_in_stock
        qty_in_stock units_in_stock current_stock stock_level inventory_level inventory_quantity inventory_qty
        closing_stock closing_balance current_quantity actual_qty balance_qty soh qoh unrestricted bestand
        lagerbestand voorraad stock_actuel quantité_en_stock existencias giacenza estoque menge aantal quantité
        cantidad
        """
    );

    /// <summary>What is on hand and not promised to a customer.</summary>
    public static readonly Column Available = new(
        "available",
        likely: """
        available_quantity quantity_available available_qty qty_available available_stock location_available
        available_for_sale free_stock free_to_use verfügbar beschikbaar disponible
        """
    );

    public static readonly Column Committed = new(
        "committed",
        likely: """
        committed_stock committed_quantity reserved reserved_quantity reserved_qty reserved_stock allocated
        reserviert
        """
    );

    public static readonly Column Incoming = new(
        "incoming",
        likely: """
        on_order quantity_on_order qty_on_order on_purchase_order qty_on_purch_order in_transit location_on_order
        inbound incoming_quantity
        """
    );

    /// <summary>The quantity of an open order or of a receipt.</summary>
    public static readonly Column Delivered = new(
        "quantity",
        "qty open_quantity order_quantity units",
        likely: """
        outstanding_quantity quantity_ordered qty_ordered ordered_quantity order_qty ordered menge aantal quantité
        cantidad
        """
    );

    public static readonly Column Received = new(
        "received",
        likely: "received_qty qty_received quantity_received received_quantity"
    );

    public static readonly Column Due = new(
        "due",
        "due_date delivery_date arrival arrival_date expected eta",
        likely: """
        expected_date expected_arrival expected_delivery expected_delivery_date expected_receipt_date required_by
        liefertermin lieferdatum leverdatum
        """
    );

    public static readonly Column PurchaseOrder = new(
        "purchase_order",
        "purchase_order_number po po_number",
        likely: "po_no order_number order_no order reference"
    );

    /// <summary>The day on which goods that were received had been ordered.</summary>
    public static readonly Column Ordered = new("ordered", "order_date date_ordered ordered_on");

    /// <summary>The last day on which a lot can be sold.</summary>
    public static readonly Column Expires = new(
        "expires",
        likely: "expiry expiry_date expiration expiration_date best_before best_before_date use_by use_by_date mhd"
    );

    public static readonly Column Discarded = new(
        "quantity",
        "qty units waste wasted discarded",
        likely: "waste_quantity waste_qty scrap_quantity menge aantal quantité cantidad"
    );

    public static readonly Column Mean = new("mean", "forecast quantity qty");

    public static readonly Column Sd = new("sd", "std stdev std_dev standard_deviation sigma");
}
