using SkuGrid.Inventory;
using static System.FormattableString;

namespace SkuGrid.Planning;

/// <summary>An order's reasons in plain words.</summary>
internal static class Explanation
{
    public static string Of(Order order) => string.Join(' ', Sentences(order));

    public static IEnumerable<string> Sentences(Order order) =>
    [
        Invariant($"{(order.OnHand < 0 ? Invariant($"A backlog of {-order.OnHand:0.###}") : Invariant($"{order.OnHand:0.###} on hand"))} and {order.InTransit:0.###} in transit ")
            + Invariant($"meet a demand of about {order.LeadTimeDemand:0.#} before {order.Due:yyyy-MM-dd}")
        + (order.ProjectedStock >= 0 && order.Shortage() >= 0.5
            ? Invariant($". On average {order.Shortage():0.#} of it finds no stock in time, and {order.ProjectedStock:0.#} is left.")
            : Invariant($", which should leave {order.ProjectedStock:0.#}.")),
        Invariant($"Demand {(order.Cover is { } cover ? Invariant($"in the {cover} periods from then until the next possible delivery") : "then")} is forecast at {order.Forecast:0.#}."),
        Invariant($"{Purpose(order)} {order.Proposed ?? order.Quantity:0.###}, with a {order.StockoutChance:0.#%} chance of a stock-out."),
        .. Notes(order),
    ];

    /// <summary>What is out of the ordinary about the order.</summary>
    public static IEnumerable<string> Notes(Order order)
    {
        if (order.Pause is { } pause)
            yield return pause switch { Pause.SupplierClosed => "The supplier is closed.", Pause.NotAnOrderDay => "This is not an order day.", _ => "The next review is not yet due." };
        if (order.Rounding is { } rule)
        {
            yield return Invariant($"The need of {order.Need:0.###} was {(rule == Rounding.MaxStock ? "cut to what the shelf holds" : (order.Proposed ?? order.Quantity) > order.Need ? "rounded up" : "rounded down")}")
                + rule switch { Rounding.PackSize => " to whole packs.", Rounding.MinOrder => " because of the minimum order.", _ => "." };
        }

        if (order.InsteadOf is { } own)
            yield return $"Demand is too large or uneven for {own} so {order.Policy} stood in.";
        if (order.Overdue is { } overdue)
            yield return Invariant($"{overdue:0.###} overdue still count as arriving now.");
        if (order.GivenUp is { } givenUp)
            yield return Invariant($"{givenUp:0.###} overdue were given up.");
        if (order.Proposed is { } proposed)
            yield return Invariant($"A planner changed {proposed:0.###} to {order.Quantity:0.###} on {order.OverriddenAt?.UtcDateTime:yyyy-MM-dd 'at' HH:mm} UTC.");
    }

    // Myopic is also a policy for backorders, where its target is a position.
    private static string Purpose(Order order) => PolicyFamily.Named(order.Policy)?.Aim switch
    {
        _ when order.Pause is not null => "Nothing can be ordered now, so the order is",
        Aim.None => "For this stock and pipeline the optimal order is",
        _ when order is { Target: 0, Forecast: 0 } => "There is nothing to stock for, so the order is",
        _ when order.Target == 0 => order is { OnHand: 0, InTransit: 0 } ? "Stock would cost more than it saves, so the order is" : "The policy needs no more, so the order is",
        Aim.Quantity => Invariant($"The aim is a steady {order.Target:0.##} an order, so this one is"),
        Aim.NonStockout when order.Target < 1 => Invariant($"The aim is a {order.Target:0.#%} chance of serving all of it, so the order is"),
        Aim.ProjectedStock => Invariant($"The aim is an expected stock of {order.Target:0.#} on arrival, so the order is"),
        _ => Invariant($"The aim is {order.Target:0.#} on hand and in transit together, so the order is"),
    };
}
