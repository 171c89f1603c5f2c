using SkuGrid.Inventory;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Settling;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Reports;

/// <summary>What lists and reports make of one order.</summary>
internal static class OrderMarks
{
    /// <summary>Stock is dead once it has not sold in so many days of trade.</summary>
    public const int DaysUntilDead = 90;

    /// <summary>Whether a buyer should read its notes before it is sent.</summary>
    public static bool NeedsLook(this Order order)
    {
        bool restsOnDoubtfulData = order.Doubts is not null || order.Unchecked is not null;
        bool mayBeTooMuch = order.UsualSales is not null || WasteText.WillMostlyExpire(order) || order.MayBeASlip();
        return order.Alert is not null || restsOnDoubtfulData || mayBeTooMuch || order.BreaksAPack();
    }

    /// <summary>Whether a planner has typed many times what is needed.</summary>
    public static bool MayBeASlip(this Order order) =>
        order.Proposed is not null && OverrideRules.IsFarAboveNeed(order, smallestOrder: order.PackSize ?? 0);

    /// <summary>Whether a planner has typed what does not come in whole packs.</summary>
    public static bool BreaksAPack(this Order order)
    {
        const int Decimals = 6;
        return order is { Proposed: not null, PackSize: { } pack }
            && !double.IsInteger(Math.Round(order.Quantity / pack, Decimals));
    }

    /// <summary>What it would have cost, if its supplier's terms have held it back; otherwise null.</summary>
    public static double? HeldValue(this Order order)
    {
        bool waitsForMore =
            order.Adjustment is Adjustment.HeldForMinimum or Adjustment.HeldForDelivery or Adjustment.OutOfReach;
        return waitsForMore && order.Quantity == 0 ? order.Alone * order.UnitCost ?? 0 : null;
    }

    public static bool HasDeadStock(this Order order, PeriodCalendar calendar) =>
        order.OnHand > 0 && order.Idle * calendar.Days() >= DaysUntilDead;

    /// <summary>How long its stock lasts at the usual demand; null where there is none.</summary>
    public static double? DaysOfCover(this Order order, PeriodCalendar calendar) =>
        order.DemandRate > 0 ? Math.Max(0, order.OnHand) / order.DemandRate * calendar.Days() : null;

    /// <summary>What a lost sale would have earned: the margin, or else the cost that the item gives it.</summary>
    public static double? WorthOfSale(this Item item) =>
        item.Margin() > 0 ? item.Margin() : item.Goal(GoalKind.LostSaleCost);
}
