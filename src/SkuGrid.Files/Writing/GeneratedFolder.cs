using SkuGrid.Inventory;
using SkuGrid.Planning.Generating;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Files;

/// <summary>What to make up.</summary>
/// <param name="Skus">How many.</param>
/// <param name="Days">Of sales.</param>
/// <param name="Last">The last of those.</param>
/// <param name="Seed">Chooses the fleet.</param>
internal sealed record GeneratedFleet(int Skus, int Days, DateOnly Last, int Seed)
{
    /// <summary>Whether the items have the settings of an <see cref="Assortment"/>.</summary>
    public bool Assorted { get; init; }

    /// <summary>Whether there are prices, promotions and events.</summary>
    public bool Promoted { get; init; }

    /// <summary>Whether the items have a shelf life, the stock has expiry dates, and waste is reported.</summary>
    public bool Fresh { get; init; }

    public DateOnly First => Last.AddDays(1 - Days);
}

/// <summary>Writes an input folder of simulated daily sales.</summary>
internal static class GeneratedFolder
{
    private const string ItemsFile = "items.csv";
    private const string SalesFile = "sales.csv";
    private const string StockFile = "stock.csv";
    private const string OpenOrdersFile = "open_orders.csv";
    private const string PromotionsFile = "promotions.csv";
    private const string EventsFile = "events.csv";
    private const string WasteFile = "waste.csv";

    private static readonly ItemCell[] PlainCells =
    [
        new("sku", item => item.Id.Sku),
        new("location", item => item.Id.Location),
        new("group", item => item.Group),
        new("supplier", item => item.Supplier),
        new("lead_time", item => item.LeadTime),
        new("holding_cost", item => item.HoldingCost),
        new("lost_sale_cost", item => item.Goal(GoalKind.LostSaleCost)),
    ];

    private static readonly ItemCell[] AssortmentCells =
    [
        new("fill_rate", item => item.Goal(GoalKind.FillRate)),
        new("order_cost", item => item.OrderCost),
        new("pack_size", item => item.PackSize),
        new("order_days", item => item.OrderDays == OrderDays.Any ? "" : item.OrderDays.ToString().Replace(",", "")),
    ];

    private static readonly ItemCell[] PriceCells = [new("price", item => item.Price)];

    private static readonly ItemCell[] FreshCells =
    [
        new("shelf_life", item => item.ShelfLife),
        new("waste_cost", item => item.WasteCost),
        new("fifo_share", item => item.FifoShare),
    ];

    public static void Write(string folder, GeneratedFleet fleet, CancellationToken cancellation)
    {
        (int skus, int days, DateOnly last, int seed) = fleet;
        RefuseIfTaken(folder);
        Directory.CreateDirectory(folder);

        using CsvOutput items = Create(folder, ItemsFile);
        using CsvOutput sales = Create(folder, SalesFile);
        using CsvOutput stock = Create(folder, StockFile);
        using CsvOutput openOrders = Create(folder, OpenOrdersFile);
        using CsvOutput? waste = fleet.Fresh ? Create(folder, WasteFile) : null;
        using GeneratedCalendar? calendar = fleet.Promoted
            ? new(Create(folder, PromotionsFile), Create(folder, EventsFile), fleet)
            : null;

        ItemCell[] itemCells =
        [
            .. PlainCells,
            .. fleet.Assorted ? AssortmentCells : [],
            .. fleet.Promoted ? PriceCells : [],
            .. fleet.Fresh ? FreshCells : [],
        ];
        items.Row(itemCells.Select(cell => cell.Header));
        sales.Row("date", "sku", "location", "quantity", "in_stock");
        string[] stockHeader = ["sku", "location", "on_hand"];
        stock.Row(fleet.Fresh ? stockHeader.Append("expires") : stockHeader);
        waste?.Row("date", "sku", "location", "quantity");
        openOrders.Row("sku", "location", "quantity", "due");

        for (int index = 0; index < skus; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var simulated = new SimulatedSku(seed, index, skus, assorted: fleet.Assorted, fresh: fleet.Fresh);
            Item item = simulated.Item with { Price = simulated.Traits.Price };
            (string sku, string location) = item.Id;
            SimulatedHistory history = simulated.History(last, days, calendar?.CampaignsOf(simulated));

            items.Row(itemCells.Select(cell => cell.Of(item)));
            foreach (SalesEntry day in history.Sales)
                sales.Row(day.Date, sku, location, day.Sold, day.InStock);
            WriteStock(stock, item, history);
            foreach (DatedUnits day in history.Waste)
                waste?.Row(day.Date, sku, location, day.Quantity);
            foreach (Delivery delivery in history.InTransit)
                openOrders.Row(sku, location, delivery.Quantity, delivery.Due);
        }
    }

    private static void WriteStock(CsvOutput stock, Item item, SimulatedHistory history)
    {
        (string sku, string location) = item.Id;
        if (item.ShelfLife is null)
            stock.Row(sku, location, history.OnHand);
        else if (history.OnHand == 0)
            stock.Row(sku, location, history.OnHand, "");
        foreach (DatedUnits lot in history.Expiries)
            stock.Row(sku, location, lot.Quantity, lot.Date);
    }

    private static void RefuseIfTaken(string folder)
    {
        string[] names = [ItemsFile, SalesFile, StockFile, OpenOrdersFile, PromotionsFile, EventsFile, WasteFile];
        if (File.Exists(folder) || names.Any(name => File.Exists(Path.Combine(folder, name))))
        {
            throw new InputException(
                folder,
                "this is a file, or already holds tables, which would be lost. Give a new folder."
            );
        }
    }

    private static CsvOutput Create(string folder, string name) =>
        new(new StreamWriter(Path.Combine(folder, name)), leaveOpen: false);

    private sealed record ItemCell(string Header, Func<Item, object?> Of);
}
