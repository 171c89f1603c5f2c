using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Generating;

/// <summary>Makes made-up products fresh goods: from bread to yoghurt, all from suppliers nearby.</summary>
internal static class FreshRange
{
    private const int LongestLeadTime = 3;
    private const int MoneyDecimals = 2;

    // A unit that is thrown away costs about this many times what a lost sale does, or this share of its price.
    private const double WasteToMargin = 2;
    private const double CostToPrice = 0.7;

    private static readonly int[] Lives = [2, 3, 4, 5, 7, 10, 14];
    private static readonly double[] FifoShares = [0.4, 0.6, 0.8, 1];

    /// <summary>The item with a life that lasts from one of its deliveries to the next.</summary>
    public static Item Dress(Item item, int product, double price)
    {
        int gap = new OrderCalendar(item, PeriodCalendar.Daily, closures: []).LongestGap();
        double wasteCost = WasteToMargin * item.Goal(GoalKind.LostSaleCost) ?? CostToPrice * price;
        return item with
        {
            LeadTime = Math.Min(item.LeadTime, LongestLeadTime),
            ShelfLife = Math.Max(gap + 1, Lives[product / ProductGroup.All.Count % Lives.Length]),
            WasteCost = Math.Round(wasteCost, MoneyDecimals),
            FifoShare = FifoShares[product / Lives.Length % FifoShares.Length],
        };
    }
}
