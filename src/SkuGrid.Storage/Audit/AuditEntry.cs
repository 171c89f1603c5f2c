using System.Text.Json;
using System.Text.Json.Nodes;
using SkuGrid.Planning.Formats;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>One change, as the record of who did what keeps it. The names of actions and of values are stored.</summary>
/// <param name="Action">One of <see cref="Actions"/>.</param>
/// <param name="Was">What stood before, as JSON.</param>
/// <param name="Became">What stands now.</param>
internal sealed record AuditEntry(string Action, string? Was, string? Became)
{
    public const string Settings = "settings";

    public const string Override = "override";
    private const string Import = "import";
    private const string Plan = "plan";
    private const string Replan = "replan";
    public const string SaleOrder = "sale-order";
    private const string SupplierSettings = "supplier";
    private const string Approve = "approve";
    private const string Cancel = "cancel";
    private const string Close = "close";
    private const string Receive = "receive";
    private const string Shop = "shop";
    private const string KeyCreated = "key-created";
    private const string KeyRevoked = "key-revoked";

    public static IReadOnlyList<string> Actions { get; } =
    [
        Override,
        Settings,
        Import,
        Plan,
        Replan,
        SaleOrder,
        SupplierSettings,
        Approve,
        Cancel,
        Close,
        Receive,
        Shop,
        KeyCreated,
        KeyRevoked,
    ];

    public SkuId? Sku { get; init; }

    /// <summary>The first date of the period that it is about.</summary>
    public DateOnly? Date { get; init; }

    /// <param name="sku">The SKU.</param>
    /// <param name="date">The order's.</param>
    /// <param name="was">The quantity before; null if the order is still to be made.</param>
    /// <param name="became">The planner's.</param>
    public static AuditEntry OfOverride(SkuId sku, DateOnly date, double? was, double? became) =>
        new(Override, Json(("quantity", was)), Json(("quantity", became))) { Sku = sku, Date = date };

    /// <param name="sku">The SKU.</param>
    /// <param name="date">The order's.</param>
    /// <param name="was">The quantity before.</param>
    /// <param name="became">The policy's; null if the order is still to be made.</param>
    public static AuditEntry OfUndoneOverride(SkuId sku, DateOnly date, double? was, double? became) =>
        OfOverride(sku, date, was, became) with
        {
            Became = Json(("quantity", became), ("undone", true)),
        };

    public static AuditEntry OfSettings(Item was, Item became) =>
        new(Settings, StoredJson.Write(was), StoredJson.Write(became)) { Sku = became.Id };

    /// <summary>Says for how many SKUs each table spoke, or how many rows it had where they are of no SKU.</summary>
    public static AuditEntry OfImport(Input input, int newSkus)
    {
        (string Name, int Count)[] counts =
        [
            ("newSkus", newSkus),
            ("sales", input.Sales.Count),
            ("counts", input.Counts.Count),
            ("receipts", input.Receipts.Count),
            ("waste", input.Waste.Count),
            ("forecasts", input.Forecasts.Count),
            ("promotions", input.Promotions.Count),
            ("events", input.Events.Count),
        ];
        bool hasSales = input.SalesDates.Count > 0;

        // An empty list of open orders or closures replaces the one before, and so is told too.
        (string Name, JsonNode? Value)[] values =
        [
            .. counts.Where(table => table.Count > 0).Select(table => (table.Name, (JsonNode?)table.Count)),
            ("openOrders", input.OpenOrders?.Count),
            ("closures", input.SupplierClosures?.Count),
            ("salesFrom", hasSales ? PeriodCalendar.Iso(input.SalesDates.Min) : null),
            ("salesTo", hasSales ? PeriodCalendar.Iso(input.SalesDates.Max) : null),
            ("country", input.Country?.Code),
        ];
        HashSet<SkuId> named = input.Named();
        bool isOfOneSku = named.Count == 1 && input.Promotions.Count == 0;
        return new(Import, Was: null, Json([.. values.Where(each => each.Value is not null)]))
        {
            Sku = isOfOneSku ? named.Single() : null,
        };
    }

    public static AuditEntry OfRun(DateOnly date, int attempt, double? budget)
    {
        string became = budget is null ? Json(("attempt", attempt)) : Json(("attempt", attempt), ("budget", budget));
        return new(attempt == 1 ? Plan : Replan, Was: null, became) { Date = date };
    }

    public static AuditEntry OfSupplier((Supplier? Before, Supplier After) change)
    {
        static string Named(Supplier supplier)
        {
            JsonObject settings = JsonNode.Parse(StoredJson.Write(supplier))?.AsObject() ?? [];
            settings.Insert(0, "supplier", supplier.Account.Supplier);
            settings.Insert(1, "location", supplier.Account.Location);
            return settings.ToJsonString();
        }

        return new(SupplierSettings, change.Before is { } was ? Named(was) : null, Named(change.After));
    }

    public static AuditEntry OfPurchase(PurchaseOrder order, PurchaseState became)
    {
        string Describe(PurchaseState state) =>
            Json(
                ("purchaseOrder", order.Number),
                ("supplier", order.Supplier),
                ("location", order.Location),
                ("value", order.Value),
                ("state", JsonNamingPolicy.CamelCase.ConvertName(state.ToString()))
            );

        string action = became switch
        {
            PurchaseState.Approved => Approve,
            PurchaseState.Cancelled => Cancel,
            _ => Close,
        };
        return new(action, Describe(order.State), Describe(became)) { Date = order.Date };
    }

    public static AuditEntry OfDelivery(PurchaseNumber number, DateOnly day, double units)
    {
        string became = Json(
            ("purchaseOrder", number.ToString()),
            ("received", PeriodCalendar.Iso(day)),
            ("units", units)
        );
        return new(Receive, Was: null, became) { Date = number.Date };
    }

    public static AuditEntry OfShop(ShopFormat was, ShopFormat became)
    {
        static string Describe(ShopFormat format) =>
            Json(("currency", format.Currency), ("numbers", format.Numbers.Example));
        return new(Shop, Describe(was), Describe(became));
    }

    public static AuditEntry OfSaleOrder(SkuId sku, DateOnly date, string saleId, double quantity) =>
        new(SaleOrder, Was: null, Json(("id", saleId), ("quantity", quantity))) { Sku = sku, Date = date };

    public static AuditEntry OfNewKey(string name, string role) =>
        new(KeyCreated, Was: null, Json(("name", name), ("role", role)));

    public static AuditEntry OfRevokedKey(string name) => new(KeyRevoked, Json(("name", name)), Became: null);

    private static string Json(params (string Name, JsonNode? Value)[] values) =>
        new JsonObject(values.Select(each => KeyValuePair.Create(each.Name, each.Value))).ToJsonString();
}
