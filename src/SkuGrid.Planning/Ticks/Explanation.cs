using SkuGrid.Inventory;
using static System.FormattableString;

namespace SkuGrid.Planning;

internal static class Explanation
{
    /// <summary>An order's reasons in plain words.</summary>
    public static string Of(Order order)
    {
        string aim = order.Target == 0 ? "There is nothing to stock for"
            : order.Policy == PolicyFamily.Fp3.Name ? Invariant($"The aim is a {order.Target:0.#%} chance of serving all of it")
            : order.Policy == PolicyFamily.Pil.Name ? Invariant($"The aim is an expected stock of {order.Target:0.#} on arrival")
            : Invariant($"The aim is {order.Target:0.#} on hand and in transit together");
        return Invariant($"{order.OnHand:0.###} on hand and {order.InTransit:0.###} in transit meet a demand of about {order.LeadTimeDemand:0.#} before {order.Due:yyyy-MM-dd}, ")
            + Invariant($"which should leave {order.ProjectedStock:0.#}. Demand then is forecast at {order.Forecast:0.#}. {aim}, so the order is {order.Quantity:0.###}, ")
            + Invariant($"with a {order.StockoutChance:0.#%} chance of a stock-out.");
    }
}
