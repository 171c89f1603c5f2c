using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Formats;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Planning.Generating;

/// <summary>A made-up grocer with two shops, whose shelves SkuGrid's orders refill. It has the troubles of a real one.</summary>
internal sealed class DemoShop
{
    private const int HistoryDays = 200;

    private static readonly Place Source = new("demo");

    // How late the late supplier's orders come, in turn.
    private static readonly int[] DaysLate = [2, 1, 0, 2, 1];

    private readonly GrocerCalendar calendar;
    private readonly DemoSku[] fleet;

    /// <param name="today">The last day that will be planned.</param>
    public DemoShop(DateOnly today)
    {
        string[] locations = [GrocerCalendar.HighStreet, GrocerCalendar.Riverside];
        var skus = GrocerRange.Products.SelectMany(_ => locations, (product, location) => (product, location));
        calendar = new(today);
        fleet = [.. skus.Select((sku, index) => new DemoSku(sku.product, sku.location, calendar, seed: index))];
    }

    public static ShopFormat Format { get; } = ShopFormat.Plain with { Currency = "€" };

    /// <summary>The suppliers and items, their history, and their stock on the morning of the first day.</summary>
    public Input Open(DateOnly first)
    {
        var input = new Input();
        input.Suppliers.AddRange(
            GrocerRange.Suppliers.Select(supplier => new SupplierChange(supplier.Account, Source, _ => supplier))
        );
        input.Events.AddRange(calendar.Events);
        foreach (GrocerProduct product in GrocerRange.Products)
        {
            if (calendar.PromotionsOf(product) is [_, ..] spans)
            {
                input.Promotions[new(product.Code, Announcements.Everywhere)] =
                [
                    .. spans.Select(span => new DatedPromotion(span, IsOneDate: false)),
                ];
            }
        }

        foreach (DemoSku sku in fleet)
        {
            List<SalesEntry> sales = sku.Open(first, HistoryDays);
            input.Items.Add(new ItemChange(sku.Id, Source, RequiredSettings.None, sku.Describe));
            input.Sales[sku.Id] = SalesList.Of(sales);
            input.SalesDates.UnionWith(sales.Select(entry => entry.Date));
            input.Counts[sku.Id] = sku.OnHand;
        }

        return input;
    }

    /// <summary>Takes a day's orders, trades, and reports the day as the next morning's input.</summary>
    /// <param name="date">The day.</param>
    /// <param name="orders">Its orders.</param>
    /// <param name="troubled">Whether some demand has jumped or stopped.</param>
    public Input Trade(DateOnly date, IEnumerable<Order> orders, bool troubled)
    {
        var input = new Input();
        Dictionary<SkuId, Order> placed = orders.ToDictionary(order => order.Id());
        foreach (DemoSku sku in fleet)
        {
            if (placed[sku.Id] is { Quantity: > 0, Account: { } account } order)
                sku.Expect(new(ArrivalOf(order), order.Quantity) { PurchaseOrder = new(date, account) });

            // Even a receipt of nothing shows that goods count only once they have come.
            input.Receipts[sku.Id] = [.. sku.Receive(date).DefaultIfEmpty(new(date, 0))];
            double sold = sku.Sell(date, troubled);
            input.Sales[sku.Id] = [SalesEntry.OfSale(date, sold, inStock: sku.OnHand > 0)];
            if (sku.IsFresh)
                input.Waste[sku.Id] = [new(date, sku.ThrowAway(date))];

            input.Counts[sku.Id] = sku.OnHand;
        }

        input.SalesDates.Add(date);
        return input;
    }

    private static DateOnly ArrivalOf(Order order) =>
        order.Supplier == GrocerRange.Drinks
            ? order.Due.AddDays(DaysLate[order.Due.DayNumber % DaysLate.Length])
            : order.Due;
}
