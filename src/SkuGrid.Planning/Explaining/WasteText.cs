using SkuGrid.Planning.Items;
using static System.FormattableString;

namespace SkuGrid.Planning.Explaining;

/// <summary>What an order says of waste.</summary>
internal static class WasteText
{
    // A smaller share of an order is not worth a note.
    private const double NotableShare = 0.05;

    private const double Likely = 0.5;

    /// <summary>Whether its policy orders none though the shelf will probably run short, or is empty.</summary>
    public static bool IsNotWorthOrdering(Order order) =>
        order.Policy == NamedPolicy.Fresh.Name
        && order is { Pause: null, Adjustment: null, Rounding: null, Target: 0, Forecast: > 0 }
        && order.PolicyQuantity() == 0
        && (order.StockoutChance > Likely || order.OnHand + order.InTransit == 0);

    /// <summary>Whether it will have expired well before its supplier's next order comes.</summary>
    public static bool ExpiresBeforeNextOrder(Order order) => order.Cycle > order.ShelfLife;

    /// <summary>Whether more was written off than would sell in several periods.</summary>
    public static bool HasLargeWriteOff(Order order)
    {
        const double Periods = 3;
        const double FewestUnits = 10;
        return order.Wasted >= Math.Max(FewestUnits, Periods * PerPeriod(order));
    }

    /// <summary>A planner's quantity is judged by the demand in its life alone.</summary>
    public static bool WillMostlyExpire(Order order)
    {
        double? waste = order.Proposed is null
            ? order.ExpectedWaste
            : order.Quantity - order.ShelfLife * PerPeriod(order);
        return order.Quantity > 0 && waste > Likely * order.Quantity;
    }

    public static IEnumerable<string> Notes(Order order)
    {
        if (IsNotWorthOrdering(order))
            yield return "None is ordered since the least order would cost more in waste and ordering than the sales that it saves.";
        if (ExpiresBeforeNextOrder(order))
        {
            yield return Invariant(
                $"It keeps for only {order.ShelfLife} of the {order.Cycle} periods until the supplier's next order."
            );
        }
        if (order.Unchecked is { } periods)
        {
            yield return Invariant(
                $"It has had no count or report of waste for {periods} periods so its stock is a guess."
            );
        }
        if (order.Wasted is { } wasted)
            yield return Invariant($"{wasted:0.###} expired or were thrown away in the period before.");
        if (order.HasMuchExpiring())
            yield return Expiring(order);
        if (order.PolicyQuantity() > 0 && order.ExpectedWaste >= NotableShare * order.PolicyQuantity())
        {
            yield return Invariant(
                $"About {order.ExpectedWaste:0.##} of the {order.PolicyQuantity():0.###} ordered will expire unsold."
            );
        }
    }

    public static string Expiring(Order order) =>
        Invariant(
            $"About {order.Expiring:0.#} on hand or in transit will expire unsold. Most of it has {order.ExpiringAfter:yyyy-MM-dd} as its last day."
        );

    private static double PerPeriod(Order order) => order.Forecast / (order.Cover ?? 1);
}
