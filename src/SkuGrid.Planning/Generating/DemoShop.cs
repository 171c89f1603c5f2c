using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Generating;

/// <summary>
/// A made-up chain that sells from shelves which SkuGrid's orders refill. It has the troubles of a real one.
/// </summary>
internal sealed class DemoShop
{
    private const int Seed = 7;
    private const int Skus = 192;
    private const int HistoryDays = 200;

    private readonly DemoSku[] fleet =
    [
        .. Enumerable.Range(0, Skus).Select(index => new DemoSku(index, new SimulatedSku(Seed, index, Skus))),
    ];

    /// <summary>The items, their history, and their stock on the morning of the first day.</summary>
    public Input Open(DateOnly first)
    {
        var input = new Input { OpenOrders = [] };
        foreach (DemoSku sku in fleet)
        {
            Item item = WithSuppliersRules(sku.Item);
            input.Items.Add(new ItemChange(item.Id, new Place("demo"), RequiredSettings.All, _ => item));

            List<SalesEntry> sales = sku.Open(first, HistoryDays);
            input.Sales[item.Id] = SalesList.Of(sales);
            input.SalesDates.UnionWith(sales.Select(entry => entry.Date));
            input.Counts[item.Id] = sku.OnHand;
            input.OpenOrders[item.Id] = [.. sku.InTransit];
        }

        return input;
    }

    /// <summary>Takes a day's orders, trades, and reports the day as the next morning's input.</summary>
    /// <param name="date">The day.</param>
    /// <param name="orders">Its orders.</param>
    /// <param name="troubled">Whether some demand has jumped or stopped, and some deliveries are late.</param>
    public Input Trade(DateOnly date, IEnumerable<Order> orders, bool troubled)
    {
        var input = new Input { OpenOrders = [] };
        Dictionary<SkuId, Order> placed = orders.ToDictionary(order => order.Id());
        foreach (DemoSku sku in fleet)
        {
            SkuId id = sku.Item.Id;
            Order order = placed[id];
            sku.Expect(new Delivery(order.Due, order.Quantity));
            sku.Receive(date, troubled);
            double sold = sku.Sell(date, troubled);

            input.Sales[id] = [SalesEntry.OfSale(date, sold, inStock: sku.OnHand > 0)];
            input.Counts[id] = sku.OnHand;
            input.OpenOrders[id] = [.. sku.InTransit];
        }

        input.SalesDates.Add(date);
        return input;
    }

    private static Item WithSuppliersRules(Item item) =>
        item.Supplier switch
        {
            ProductGroup.DrinksDepot => item with { PackSize = 6 },
            ProductGroup.GardenWholesale => item with { OrderDays = OrderDays.Mon | OrderDays.Thu },
            _ => item,
        };
}
