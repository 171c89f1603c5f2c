using SkuGrid.Planning.Learning;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Explaining;

/// <summary>An order that follows a leap in sales, which may have been one customer's or a slip at the till.</summary>
internal static class UnusualOrder
{
    private const int Decimals = 2;

    public static Order Mark(Order order, RecentSales recent, OrderTiming timing)
    {
        if (recent.UsualBeforeLeap is not { } usual)
            return order;

        // An empty shelf takes the usual sales of the whole horizon to fill, and a pack may add any amount.
        double need = Math.Min(order.Quantity, order.Need ?? order.Quantity);
        bool isFarAbove = need > Habit.NotableUnits * recent.Unit && need > 2 * usual * timing.Horizon;
        return isFarAbove ? order with { UsualSales = Math.Round(usual, Decimals) } : order;
    }
}
