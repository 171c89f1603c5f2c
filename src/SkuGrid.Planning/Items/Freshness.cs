using SkuGrid.Inventory;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Items;

/// <summary>What follows from an item's shelf life, and the defaults that go with one.</summary>
internal static class Freshness
{
    /// <summary>Of all shares, this one loses least if the truth is that all take the oldest, or that none does.</summary>
    public const double DefaultFifoShare = 0.6;

    // Fifty-two weeks and twelve months both count as a year.
    private const double DaysOfLastingLife = 360;

    private const int LongestLife = 100_000;

    /// <summary>The nearest whole number of periods, and at least one.</summary>
    public static int PeriodsOf(Duration life, PeriodCalendar calendar) =>
        (int)Math.Clamp(Math.Round(life.ExactPeriods(calendar), MidpointRounding.AwayFromZero), 1, LongestLife);

    /// <summary>Its shelf life if that is under a year. A longer one does not bear on how much is ordered.</summary>
    public static int? ShortLife(this Item item, PeriodCalendar calendar) =>
        item.ShelfLife * calendar.Days() < DaysOfLastingLife ? item.ShelfLife : null;

    public static double FifoShareOrDefault(this Item item) => item.FifoShare ?? DefaultFifoShare;

    /// <summary>What a unit is worth or, failing that, what its sale is; 0 where no money is known.</summary>
    public static double WasteCostOrDefault(this Item item) =>
        item.WasteCost ?? item.UnitCost ?? item.Price ?? item.Goal(GoalKind.LostSaleCost) ?? 0;

    /// <summary>Whether the cost of a lost sale has to stand in for that of waste.</summary>
    public static bool GuessesWasteCost(this Item item) =>
        (item.WasteCost ?? item.UnitCost ?? item.Price) is null && item.GoalKind == GoalKind.LostSaleCost;

    /// <summary>The share of its waste cost that each period of its life stands for.</summary>
    public static double CostOfAgeing(this Item item) => item.WasteCostOrDefault() / item.ShelfLife ?? 0;

    /// <summary>The holding cost or, where fresh goods have none, a stand-in above 0.</summary>
    public static double WeightOfStock(this Item item)
    {
        if (item.HoldingCost > 0)
            return item.HoldingCost;
        return item.CostOfAgeing() > 0 ? item.CostOfAgeing() : 1;
    }
}
