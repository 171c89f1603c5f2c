using SkuGrid.Inventory;
using SkuGrid.Inventory.Families;
using SkuGrid.Inventory.Ordering;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using static System.FormattableString;

namespace SkuGrid.Planning.Explaining;

/// <summary>An order's reasons in plain words.</summary>
internal static class Explanation
{
    // A smaller shortage would be told as "0".
    private const double ShortageWorthTelling = 0.5;

    public static string Of(Order order) => string.Join(' ', Sentences(order));

    public static IEnumerable<string> Sentences(Order order) =>
        [UntilArrival(order), AfterArrival(order), Conclusion(order), .. Notes(order)];

    /// <summary>What is out of the ordinary about the order.</summary>
    public static IEnumerable<string> Notes(Order order)
    {
        if (order.Pause is { } pause)
            yield return PauseNote(pause);
        if (order.Lifts is { } lifts)
            yield return lifts;
        if (order.Rounding is { } rule)
            yield return RoundingNote(order, rule);
        if (order.Adjustment is { } adjustment)
            yield return AdjustmentText.Of(order, adjustment);
        foreach (string note in WasteText.Notes(order))
            yield return note;
        if (order.InsteadOf is { } own)
            yield return StandInNote(order, own);
        if (order.MeanLeadTime is { } mean)
        {
            yield return Invariant(
                $"Deliveries take {mean:0.#} periods on average and 9 in 10 come within {order.LongLeadTime}."
            );
        }

        if (order.Overdue is { } overdue)
            yield return OverdueNote(order, overdue);
        if (order.GivenUp is { } givenUp)
            yield return Invariant($"{givenUp:0.###} overdue were given up.");
        if (order.Proposed is { } proposed)
            yield return OverrideNote(order, proposed);
        if (order.Cancelled is { } cancelled)
            yield return Invariant($"The {cancelled:0.###} were cancelled with their purchase order.");
        if (order.UsualSales is { } usual)
            yield return Invariant($"This order is far above the usual sales of {usual:0.##} a period.");
        if (order.Doubts is { } doubts)
            yield return doubts;
    }

    private static string UntilArrival(Order order)
    {
        string stock =
            order.OnHand < 0
                ? Invariant($"A backlog of {-order.OnHand:0.###}")
                : Invariant($"{order.OnHand:0.###} on hand");
        string supply = Invariant($"{stock} and {order.InTransit:0.###} in transit");
        string demand = Invariant($"a demand of about {order.LeadTimeDemand:0.#} before {order.Due:yyyy-MM-dd}");
        string left = Invariant($"{order.ProjectedStock:0.#}");
        if (order.ExpiringBeforeDue >= ShortageWorthTelling)
            demand += Invariant($", by when about {order.ExpiringBeforeDue:0.#} will have expired");

        bool losesSales = order.ProjectedStock >= 0 && order.Shortage() >= ShortageWorthTelling;
        if (!losesSales)
            return $"{supply} meet {demand}, which should leave {left}.";
        string lost = Invariant($"{order.Shortage():0.#}");
        return $"{supply} meet {demand}. On average {lost} of it finds no stock in time, and {left} is left.";
    }

    private static string AfterArrival(Order order)
    {
        string when = order.Cover is { } cover
            ? Invariant($"in the {cover} periods from then until the next possible delivery")
            : "then";
        return Invariant($"Demand {when} is forecast at {order.Forecast:0.#}.");
    }

    private static string Conclusion(Order order)
    {
        if (order.Alone is { } alone)
            return Invariant($"{Purpose(order)} {alone:0.###} by itself.");

        string risk = Invariant($"a {order.StockoutChance:0.#%} chance of a stock-out");
        return Invariant($"{Purpose(order)} {order.PolicyQuantity():0.###}, with {risk}.");
    }

    private static string Purpose(Order order)
    {
        if (order.Pause is not null)
            return "Nothing can be ordered now, so the order is";

        if (order.Policy == NamedPolicy.Fresh.Name)
        {
            return order.Target > 0
                ? Invariant(
                    $"The aim is a service of {order.Target:0.#%} from stock that is still fresh, so the order is"
                )
                : "Lost sales are weighed against waste over the order's whole life, so the order is";
        }

        Aim? aim = PolicyFamily.Named(order.Policy)?.Aim;
        if (aim == Aim.None)
            return "For this stock and pipeline the optimal order is";
        if (order.Target == 0)
            return $"{WhyNoTarget(order)}, so the order is";

        // Myopic is also a policy for backorders, where its target is a position and no chance.
        FormattableString purpose = aim switch
        {
            Aim.Quantity => $"a steady {order.Target:0.##} an order, so this one is",
            Aim.NonStockout when order.Target < 1 =>
                $"a {order.Target:0.#%} chance of serving all of it, so the order is",
            Aim.ProjectedStock => $"an expected stock of {order.Target:0.#} on arrival, so the order is",
            _ => $"{order.Target:0.#} on hand and in transit together, so the order is",
        };
        return "The aim is " + Invariant(purpose);
    }

    private static string WhyNoTarget(Order order) =>
        order switch
        {
            { Forecast: 0 } => "There is nothing to stock for",
            { OnHand: 0, InTransit: 0 } => "Stock would cost more than it saves",
            _ => "The policy needs no more",
        };

    private static string StandInNote(Order order, string own) =>
        order.MeanLeadTime is not null && own == PolicyFamily.Optimal.Name
            ? $"The lead time is too uncertain for {own} so {order.Policy} stood in."
            : $"Demand is too large or uneven for {own} so {order.Policy} stood in.";

    private static string OverdueNote(Order order, double overdue) =>
        order.MeanLeadTime is null
            ? Invariant($"{overdue:0.###} overdue still count as arriving now.")
            : Invariant($"{overdue:0.###} overdue are expected when such late orders usually come.");

    private static string PauseNote(Pause pause) =>
        pause switch
        {
            Pause.SupplierClosed => "The supplier is closed.",
            Pause.NotAnOrderDay => "This is not an order day.",
            _ => "The next review is not yet due.",
        };

    private static string RoundingNote(Order order, Rounding rule)
    {
        string rounded = (order.Alone ?? order.PolicyQuantity()) > order.Need ? "rounded up" : "rounded down";
        string change = rule switch
        {
            Rounding.MaxStock => "cut to what the shelf holds",
            Rounding.PackSize => $"{rounded} to whole packs",
            Rounding.MinOrder => $"{rounded} because of the minimum order",
            _ => rounded,
        };
        return Invariant($"The need of {order.Need:0.###} was {change}.");
    }

    private static string OverrideNote(Order order, double proposed)
    {
        string when = Invariant($"{order.OverriddenAt?.UtcDateTime:yyyy-MM-dd 'at' HH:mm} UTC");
        return Invariant($"A planner changed {proposed:0.###} to {order.Cancelled ?? order.Quantity:0.###} on {when}.");
    }
}
