using SkuGrid.Grains;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Cli;

/// <summary>What <c>plan</c> says about its orders.</summary>
internal static class PlanSummary
{
    private const int OrdersShown = 8;

    private static readonly Concern[] Concerns =
    [
        new(
            order => order.Overdue > 0,
            "have overdue deliveries, which still count as arriving now. "
                + "Chase them, or cancel them with an override or a new open_orders.csv"
        ),
        new(order => order.GivenUp > 0, "had overdue deliveries that are now given up, and may be ordered again"),
        new(
            order => order.InsteadOf is not null,
            "have demand too large or uneven for their own policy, and were ordered by fp3"
        ),
    ];

    private static readonly TextColumn<Order>[] Columns =
    [
        new("SKU", order => order.Id().ToString()),
        new("Due", order => PeriodCalendar.Iso(order.Due)),
        new("Order", order => Invariant($"{order.Quantity:#,0.###}")),
        new("On hand", order => Invariant($"{order.OnHand:#,0.###}")),
        new("In transit", order => Invariant($"{order.InTransit:#,0.###}")),
        new("Forecast", order => Invariant($"{order.Forecast:N1}")),
        new("Stock-out chance", order => Invariant($"{order.StockoutChance:0.0%}")),
    ];

    /// <summary>What in the orders a user should not miss.</summary>
    public static IEnumerable<string> Warnings(IReadOnlyList<Order> orders)
    {
        foreach (Concern concern in Concerns)
        {
            Order[] found = [.. orders.Where(concern.AppliesTo)];
            if (found.Length > 0)
                yield return $"{found.Length} SKU(s), such as '{found[0].Id()}', {concern.Wording}.";
        }
    }

    public static void Write(TextWriter writer, PlanResult plan)
    {
        Order[] placed = [.. plan.Orders.Where(order => order.Quantity > 0).OrderByDescending(order => order.Quantity)];
        writer.WriteLine(Headline(plan, placed));
        if (placed.Length > 0)
            TextTable.Write(writer, Columns, textColumns: 2, placed.Take(OrdersShown));
    }

    private static string Headline(PlanResult plan, Order[] placed)
    {
        string period = plan.Period.ToString().ToLowerInvariant();
        double units = placed.Sum(order => order.Quantity);
        string headline =
            Invariant($"Orders for the {period} of {plan.Date:yyyy-MM-dd}: ")
            + Invariant($"{units:#,0.###} units for {placed.Length:N0} of {plan.Orders.Count:N0} SKUs.");
        return placed.Length > OrdersShown ? headline + " The largest:" : headline;
    }

    private sealed record Concern(Func<Order, bool> AppliesTo, string Wording);
}
