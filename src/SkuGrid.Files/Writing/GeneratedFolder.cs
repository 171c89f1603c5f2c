using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>Writes an input folder of simulated daily sales.</summary>
internal static class GeneratedFolder
{
    private static readonly string[] Names = ["items.csv", "sales.csv", "stock.csv", "open_orders.csv"];

    public static void Write(string folder, int skus, int days, DateOnly last, int seed, CancellationToken cancellation)
    {
        if (File.Exists(folder) || Names.Any(name => File.Exists(Path.Combine(folder, name))))
            throw new InputException(folder, "this is a file, or already holds tables, which would be lost. Give a new folder.");
        Directory.CreateDirectory(folder);

        CsvOutput Open(int table) => new(new StreamWriter(Path.Combine(folder, Names[table])), leaveOpen: false);
        using CsvOutput items = Open(0), sales = Open(1), stock = Open(2), openOrders = Open(3);
        items.Row("sku", "location", "group", "supplier", "lead_time", "holding_cost", "lost_sale_cost");
        sales.Row("date", "sku", "location", "quantity", "in_stock");
        stock.Row("sku", "location", "on_hand");
        openOrders.Row("sku", "location", "quantity", "due");
        for (int index = 0; index < skus; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var simulated = new SimulatedSku(seed, index, skus);
            (Item item, (string sku, string location)) = (simulated.Item, simulated.Item.Id);
            (List<SalesEntry> history, double onHand, List<Delivery> inTransit) = simulated.History(last, days);
            items.Row(sku, location, item.Group, item.Supplier, item.LeadTime, item.HoldingCost, item.GoalValue);
            foreach (SalesEntry day in history)
                sales.Row(day.Date, sku, location, day.Sold, day.InStock);
            stock.Row(sku, location, onHand);
            foreach (Delivery delivery in inTransit)
                openOrders.Row(sku, location, delivery.Quantity, delivery.Due);
        }
    }
}
