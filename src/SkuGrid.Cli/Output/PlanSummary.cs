using SkuGrid.Grains;
using SkuGrid.Planning;
using static System.FormattableString;

namespace SkuGrid.Cli;

internal static class PlanSummary
{
    private const int Shown = 8;

    /// <summary>What in the orders a user should not miss.</summary>
    public static IEnumerable<string> Warnings(IReadOnlyList<Order> orders) =>
        from kind in new (Func<Order, bool> Applies, string What)[]
        {
            (order => order.Overdue > 0, "have overdue deliveries, which still count as arriving now. Chase them, or cancel them with an override or a new open_orders.csv"),
            (order => order.GivenUp > 0, "had overdue deliveries that are now given up, and may be ordered again"),
            (order => order.InsteadOf is not null, "have demand too large or uneven for their own policy, and were ordered by fp3"),
        }
        let found = orders.Where(kind.Applies).ToArray()
        where found.Length > 0
        select $"{found.Length} SKU(s), such as '{found[0].Id()}', {kind.What}.";

    public static void Write(TextWriter writer, PlanResult plan)
    {
        Order[] placed = [.. plan.Orders.Where(order => order.Quantity > 0).OrderByDescending(order => order.Quantity)];
        writer.WriteLine(Invariant(
            $"Orders for the {plan.Period.ToString().ToLowerInvariant()} of {plan.Date:yyyy-MM-dd}: {placed.Sum(order => order.Quantity):#,0.###} units for {placed.Length:N0} of {plan.Orders.Count:N0} SKUs.{(placed.Length > Shown ? " The largest:" : "")}"));
        if (placed.Length == 0)
            return;
        Terminal.WriteTable(
            writer,
            ["SKU", "Due", "Order", "On hand", "In transit", "Forecast", "Stock-out chance"],
            textColumns: 2,
            placed.Take(Shown).Select(order => new[]
            {
                order.Id().ToString(),
                PeriodCalendar.Iso(order.Due),
                Invariant($"{order.Quantity:#,0.###}"),
                Invariant($"{order.OnHand:#,0.###}"),
                Invariant($"{order.InTransit:#,0.###}"),
                Invariant($"{order.Forecast:N1}"),
                Invariant($"{order.StockoutChance:0.0%}"),
            }));
    }
}
