using SkuGrid.Grains;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Cli;

/// <summary>What <c>plan</c> says about its orders.</summary>
internal static class PlanSummary
{
    private const int OrdersShown = 8;

    private static readonly TextColumn<Order>[] Figures =
    [
        new("Order", order => Invariant($"{order.Quantity:#,0.###}")),
        new("On hand", order => Invariant($"{order.OnHand:#,0.###}")),
        new("In transit", order => Invariant($"{order.InTransit:#,0.###}")),
        new("Forecast", order => Invariant($"{order.Forecast:N1}")),
        new("Stock-out chance", order => Invariant($"{order.StockoutChance:0.0%}")),
    ];

    public static void Write(TextWriter writer, PlanResult plan)
    {
        Order[] placed = [.. plan.Orders.Where(order => order.Quantity > 0).OrderByDescending(order => order.Quantity)];
        writer.WriteLine(Headline(plan, placed));
        if (placed.Length > 0)
            WriteTable(writer, [.. placed.Take(OrdersShown)]);

        PurchaseOrder[] named = [.. plan.PurchaseOrders.Where(order => order.Supplier.Length > 0)];
        if (named.Length == 0)
            return;
        writer.WriteLine();
        if (named.Length > OrdersShown)
            writer.WriteLine(Invariant($"The largest of {named.Length:N0} purchase orders:"));
        PurchaseTable.Write(writer, [.. named.OrderByDescending(order => order.Value).Take(OrdersShown)]);
    }

    private static void WriteTable(TextWriter writer, Order[] orders)
    {
        List<TextColumn<Order>> columns = [new("SKU", order => order.Id().ToString())];
        if (orders.Any(order => order.Name is not null && order.Name != order.Sku))
            columns.Add(new("Name", order => order.Name ?? ""));
        columns.Add(new("Due", order => PeriodCalendar.Iso(order.Due)));

        int textColumns = columns.Count;
        columns.AddRange(Figures);
        if (orders.Any(order => order.Value is not null))
            columns.Insert(textColumns + 1, new("Value", order => Invariant($"{order.Value:N2}")));
        TextTable.Write(writer, columns, textColumns, orders);
    }

    private static string Worth(Order[] placed)
    {
        int unpriced = placed.Count(order => order.Value is null);
        if (unpriced == placed.Length)
            return "";
        string worth = Invariant($", worth {placed.Sum(order => order.Value):N2}");
        return unpriced == 0 ? worth : worth + Invariant($" without the {unpriced:N0} that have no unit cost");
    }

    private static string Headline(PlanResult plan, Order[] placed)
    {
        string period = plan.Period.ToString().ToLowerInvariant();
        double units = placed.Sum(order => order.Quantity);
        string headline =
            Invariant($"Orders for the {period} of {plan.Date:yyyy-MM-dd}: ")
            + Invariant($"{units:#,0.###} units for {placed.Length:N0} of {plan.Orders.Count:N0} SKUs{Worth(placed)}.");
        return placed.Length > OrdersShown ? headline + " The largest:" : headline;
    }
}
