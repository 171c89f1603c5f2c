using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>A page with a list of one period's orders, whose quantities a planner can change in place.</summary>
public abstract class OrderListPage : ListPage
{
    // Quantities on their way to the store.
    private readonly Dictionary<SkuId, string> unsaved = [];

    internal List<OrderLine> Lines { get; private set; } = [];

    /// <summary>Of the whole list, and not only of the page shown.</summary>
    internal List<SupplierTotal> Totals { get; private set; } = [];

    internal OrderFilter? Listed { get; private set; }

    internal int LineCount => Totals.Sum(total => total.Lines);

    /// <summary>Whether the orders can still be changed, by one who may.</summary>
    internal abstract bool IsEditable { get; }

    internal async Task LoadLinesAsync(OrderFilter filter, ListWindow window)
    {
        // The page and the totals are read side by side.
        Task<List<OrderLine>> lines = ReadAsync(session => session.OrderLinesAsync(filter, window));
        Totals = await ReadAsync(session => session.SupplierTotalsAsync(filter));
        Lines = await lines;
        Listed = filter;
    }

    /// <summary>Reads again whatever a changed quantity bears on, besides its own row.</summary>
    internal virtual Task LoadSumsAsync() => Task.CompletedTask;

    internal string QuantityText(Order order) => unsaved.GetValueOrDefault(order.Id()) ?? Shop.Exact(order.Quantity);

    internal async Task OverrideAsync(Order order, string quantity)
    {
        SkuId id = order.Id();
        unsaved[id] = quantity;
        await ChangeAsync(
            change: () => Desk.OverrideAsync(id, order.Date, quantity),
            show: () => ShowLineAsync(id, order.Date),
            done: $"Saved the order for {Show.Product(order)}."
        );

        bool typedAgainMeanwhile = !ReferenceEquals(unsaved.GetValueOrDefault(id), quantity);
        if (!typedAgainMeanwhile)
            unsaved.Remove(id);
    }

    /// <summary>Puts an order at the top of the page, where it can be seen whatever the sorting.</summary>
    internal void ShowFirst(Order order) =>
        Lines = [new(order, Received: 0), .. Lines.Where(line => line.Order.Id() != order.Id())];

    internal async Task<Order?> StoredOrderAsync(SkuId id, DateOnly date)
    {
        SkuRow sku = await FindSkuAsync(id.Sku, id.Location);
        Dictionary<int, Order> stored = await ReadAsync(session =>
            session.OrdersAsync(Shop.Calendar.PeriodOf(date), sku.Id, sku.Id)
        );
        return stored.GetValueOrDefault(sku.Id);
    }

    // The row keeps its place whatever the sorting, since the planner may already be typing in the next.
    internal async Task ShowLineAsync(SkuId id, DateOnly date)
    {
        Order? fresh = await StoredOrderAsync(id, date);
        if (Listed is { } filter)
            Totals = await ReadAsync(session => session.SupplierTotalsAsync(filter));

        await LoadSumsAsync();
        Lines = Lines.ConvertAll(Refreshed);

        OrderLine Refreshed(OrderLine line)
        {
            Order shown = line.Order;
            if (fresh is null || shown.Id() != id || shown.Date != date)
                return line;

            return line with
            {
                Order = fresh with { Supplier = shown.Supplier, Name = shown.Name },
            };
        }
    }
}
