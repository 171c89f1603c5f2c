namespace SkuGrid.Files;

/// <summary>The columns that several tables have.</summary>
internal static class Columns
{
    public static readonly Column Sku = new(
        "sku",
        """
        sku_id sku_code item_id item_code item_no item_number product_id product_code article_number part_number
        item product article part material
        """
    );

    /// <summary>The headers of a code, as against a name, in the order in which an export's are trusted.</summary>
    public static readonly Column Code = new(
        "sku",
        likely: """
        sku sku_id sku_code item_code product_code stock_code inventory_item_code custom_label internal_reference
        default_code item_no item_nbr item_number item_num product_no product_number article_number article_no
        article_code article_id part_number part_no material_number matnr artikelnummer artikelnr art_nr artikelcode
        productcode code_article code_produit réf_article ref_article référence_article référence_produit
        código_artículo codigo_articulo cod_articulo código_producto codigo_producto codice_articolo item_id
        product_id variant_id unique_id material plu plu_code barcode ean ean13 upc gtin isbn asin référence
        referencia código codigo codice code
        """
    );

    public static readonly Column ProductName = new(
        "name",
        likely: """
        product_name item_name lineitem_name product_title item_title product_detail menu_item item_description
        product_description article_name material_description product_service_name product_service_full_name
        product_service artikelname artikelbezeichnung bezeichnung produktname produkt artikel materialkurztext
        omschrijving artikelomschrijving artikelnaam productnaam désignation designation libellé libelle produit
        nom_du_produit producto artículo articulo descripción descripcion prodotto articolo descrizione produto
        descrição item items product products article description title name naam nom nombre
        """
    );

    /// <summary>What tells the sizes or colours of one product apart.</summary>
    public static readonly Column Variant = new(
        "variant",
        likely: "variant_title variant_name variation_name variation"
    );

    public static readonly Column Location = new(
        "location",
        """
        location_id location_code store_id store_code store_no store_number store shop site branch warehouse outlet
        """,
        likely: """
        location_name store_nbr store_name store_location shop_id shop_name branch_name branch_code branch_id
        outlet_name site_id warehouse_name warehouse_code inventory_location plant filiale filiaal vestiging winkel
        magasin boutique tienda sucursal negozio loja werk
        """
    );

    public static readonly Column Date = new(
        "date",
        """
        sales_date sale_date transaction_date week_start timestamp datetime period day week month
        """,
        likely: """
        business_date order_date date_ordered purchase_date invoice_date posting_date billing_date document_date
        receipt_date date_sold sold_at created_at created created_date date_created ds datum belegdatum
        verkaufsdatum fecha data date_de_vente
        """
    );

    public static readonly Column Time = new(
        "time",
        "transaction_time time_of_day",
        likely: "sale_time order_time uhrzeit zeit tijd heure hora ora"
    );

    /// <summary>What a till line belongs to: a receipt, an order or an invoice.</summary>
    public static readonly Column Receipt = new(
        "receipt",
        likely: """
        receipt_number receipt_no receipt_id transaction_id transaction_no transaction_number transaction
        order_number order_no order_id order order_reference order_ref invoice_no invoice_number invoice_id invoice
        ticket ticket_number ticket_id ticket_no n_ticket document_no document_number billing_document sale_id
        check_id bon bonnummer bon_nr belegnummer beleg_nr beleg factura line_id num id
        """
    );

    public static readonly Column Quantity = new(
        "quantity",
        "qty quantity_sold qty_sold units units_sold sold sales demand",
        likely: """
        net_quantity net_items_sold net_qty items_sold unit_sales sales_qty sales_quantity sales_units
        quantity_ordered qty_ordered order_quantity order_qty ordered_quantity bottles_sold menge anzahl stück stk
        aantal quantité quantite qté qte cantidad unidades uds quantità quantidade antal pieces pcs y item_cnt_day
        """
    );

    public static readonly Column Unit = new(
        "unit",
        "uom unit_of_measure",
        likely: """
        units_of_measure unit_of_measure_code sales_unit usage_unit base_unit u_m einheit mengeneinheit eenheid
        unité unidad
        """
    );

    public static readonly Column UnitCost = new(
        "unit_cost",
        likely: """
        cost_per_item cost_per_unit cost_price default_cost purchase_cost purchase_price purchase_rate buy_price
        buying_price supply_price average_cost avg_cost standard_cost ek ek_preis einkaufspreis inkoopprijs
        prix_d_achat prix_achat precio_coste precio_de_coste coste costo cost
        """
    );

    public static readonly Column Price = new(
        "price",
        likely: """
        unit_price price_per_unit price_each sales_price sale_price selling_price sell_price retail_price
        regular_price unit_amount item_price vk vk_preis verkaufspreis einzelpreis preis verkoopprijs stukprijs
        prijs prix_unitaire prix_de_vente prix precio_unitario pvp precio prezzo
        """
    );

    public static readonly Column InStock = new("in_stock", "available was_in_stock");

    public static readonly Column Supplier = new(
        "supplier",
        "vendor",
        likely: """
        supplier_name vendor_name preferred_vendor lieferant leverancier fournisseur proveedor
        """
    );
}
