using SkuGrid.Planning.Generating;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Files;

/// <summary>Writes an input folder of simulated daily sales.</summary>
internal static class GeneratedFolder
{
    private const string ItemsFile = "items.csv";
    private const string SalesFile = "sales.csv";
    private const string StockFile = "stock.csv";
    private const string OpenOrdersFile = "open_orders.csv";

    public static void Write(string folder, int skus, int days, DateOnly last, int seed, CancellationToken cancellation)
    {
        RefuseIfTaken(folder);
        Directory.CreateDirectory(folder);

        using CsvOutput items = Create(folder, ItemsFile);
        using CsvOutput sales = Create(folder, SalesFile);
        using CsvOutput stock = Create(folder, StockFile);
        using CsvOutput openOrders = Create(folder, OpenOrdersFile);
        items.Row("sku", "location", "group", "supplier", "lead_time", "holding_cost", "lost_sale_cost");
        sales.Row("date", "sku", "location", "quantity", "in_stock");
        stock.Row("sku", "location", "on_hand");
        openOrders.Row("sku", "location", "quantity", "due");

        for (int index = 0; index < skus; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var simulated = new SimulatedSku(seed, index, skus);
            Item item = simulated.Item;
            (string sku, string location) = item.Id;
            (List<SalesEntry> history, double onHand, List<Delivery> inTransit) = simulated.History(last, days);

            items.Row(sku, location, item.Group, item.Supplier, item.LeadTime, item.HoldingCost, item.GoalValue);
            foreach (SalesEntry day in history)
                sales.Row(day.Date, sku, location, day.Sold, day.InStock);
            stock.Row(sku, location, onHand);
            foreach (Delivery delivery in inTransit)
                openOrders.Row(sku, location, delivery.Quantity, delivery.Due);
        }
    }

    private static void RefuseIfTaken(string folder)
    {
        string[] names = [ItemsFile, SalesFile, StockFile, OpenOrdersFile];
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
}
