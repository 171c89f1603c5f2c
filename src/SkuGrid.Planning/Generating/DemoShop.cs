namespace SkuGrid.Planning;

/// <summary>A made-up chain that sells from shelves which SkuGrid's orders refill. It has the troubles of a real one.</summary>
internal sealed class DemoShop
{
    private const int Skus = 192, HistoryDays = 200;

    private readonly SimulatedSku[] fleet = [.. Enumerable.Range(0, Skus).Select(index => new SimulatedSku(7, index, Skus))];
    private readonly double[] shelves = new double[Skus];
    private readonly List<Delivery>[] inTransit = new List<Delivery>[Skus];

    /// <summary>The items, their history, and their stock on the morning of the first day.</summary>
    public Input Open(DateOnly first)
    {
        var input = new Input { OpenOrders = [] };
        foreach ((int i, SimulatedSku sku) in fleet.Index())
        {
            Item item = sku.Item with
            {
                PackSize = sku.Item.Supplier == "Drinks depot" ? 6 : null,
                OrderDays = sku.Item.Supplier == "Garden wholesale" ? OrderDays.Mon | OrderDays.Thu : OrderDays.Any,
            };
            input.Items.Add(new(item.Id, new("demo"), RequiredSettings.All, _ => item));
            (input.Sales[item.Id], shelves[i], inTransit[i]) = sku.History(first.AddDays(-1), HistoryDays);

            // Someone has bought far too much of a few.
            input.Counts[item.Id] = shelves[i] += i % 47 == 11 ? Math.Ceiling(90 * sku.Mean(first)) : 0;
            input.OpenOrders[item.Id] = [.. inTransit[i]];
        }

        input.SalesDates.UnionWith(input.Sales.Values.SelectMany(entries => entries.Select(entry => entry.Date)));
        return input;
    }

    /// <summary>Takes a day's orders, trades, and reports the day as the next morning's input.</summary>
    /// <param name="date">The day.</param>
    /// <param name="orders">Its orders.</param>
    /// <param name="troubled">Whether some demand has jumped or stopped, and some deliveries are late.</param>
    public Input Trade(DateOnly date, IEnumerable<Order> orders, bool troubled)
    {
        (var input, Dictionary<SkuId, Order> placed) = (new Input { OpenOrders = [] }, orders.ToDictionary(order => order.Id()));
        foreach ((int i, SimulatedSku sku) in fleet.Index())
        {
            SkuId id = sku.Item.Id;
            inTransit[i].Add(new(placed[id].Due, placed[id].Quantity));
            bool Arrives(Delivery delivery) => delivery.Quantity == 0 || (delivery.Due <= date && !(troubled && i % 53 == 4));
            shelves[i] += inTransit[i].Where(Arrives).Sum(delivery => delivery.Quantity);
            inTransit[i].RemoveAll(Arrives);

            double sold = Math.Min(shelves[i], sku.Next(date) * (!troubled ? 1 : i % 41 == 6 ? 3 : i % 59 == 9 ? 0 : 1));
            input.Counts[id] = shelves[i] -= sold;
            (input.Sales[id], input.OpenOrders[id]) = ([SalesEntry.OfSale(date, sold, inStock: shelves[i] > 0)], [.. inTransit[i]]);
        }

        input.SalesDates.Add(date);
        return input;
    }
}
