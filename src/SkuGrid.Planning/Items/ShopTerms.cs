using SkuGrid.Inventory;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Items;

/// <summary>Turns what a shop knows, which is days, cost and price, into the periods and costs of a policy.</summary>
internal static class ShopTerms
{
    public const double DefaultHoldingRate = 0.25;
    public const double DefaultFillRate = 0.95;

    // Under a service target the holding cost does not move the order, so any will do where no money is known.
    private const double NominalHoldingCost = 1;

    private const int MoneyDecimals = 6;

    /// <summary>The item with each setting worked out that was not given directly.</summary>
    public static Item Resolve(Item item, PeriodCalendar calendar)
    {
        Item resolved = item with
        {
            LeadTime = item.StatedLeadTime?.Periods(calendar) ?? item.LeadTime,
            ReviewPeriod = item.StatedReviewPeriod?.Periods(calendar) ?? item.ReviewPeriod,
            ShelfLife = item.StatedShelfLife is { } life ? Freshness.PeriodsOf(life, calendar) : item.ShelfLife,
            HoldingCost = item.HoldingRate is { } rate ? HoldingCost(item, rate, calendar) : item.HoldingCost,
        };
        return item.GoalIsDerived ? WithDerivedGoal(resolved) : resolved;
    }

    public static Item WithLeadTime(this Item item, Duration time) =>
        IsPlain(time)
            ? item with
            {
                LeadTime = (int)time.Amount,
                StatedLeadTime = null,
            }
            : item with
            {
                StatedLeadTime = time,
            };

    public static Item WithReviewPeriod(this Item item, Duration? time)
    {
        if (time is { } given && !IsPlain(given))
            return item with { StatedReviewPeriod = given };
        return item with { ReviewPeriod = (int?)time?.Amount, StatedReviewPeriod = null };
    }

    public static Item WithShelfLife(this Item item, Duration? time) =>
        item with
        {
            StatedShelfLife = time,
            ShelfLife = null,
        };

    /// <summary>Whether its holding cost is only nominal, since nothing says what a unit is worth.</summary>
    public static bool LacksHoldingCost(this Item item) => item.HoldingRate is not null && WorthOf(item) is null;

    /// <summary>What a sale earns; null unless both price and unit cost are known.</summary>
    public static double? Margin(this Item item) => item.Price - item.UnitCost;

    /// <summary>The price outside promotions, where the retailer has given one.</summary>
    public static double? ListPrice(this Item item) =>
        item is { PriceIsFromSales: false, Price: > 0 } ? item.Price : null;

    /// <summary>Whether all that has changed is the price that the tills show, and what follows from it.</summary>
    public static bool OnlyFollowsSales(Item before, Item after)
    {
        double goal = after.GoalIsDerived ? before.GoalValue : after.GoalValue;
        return after.PriceIsFromSales && before == after with { Price = before.Price, GoalValue = goal };
    }

    private static bool IsPlain(Duration time) => time.Unit == TimeUnit.Periods && double.IsInteger(time.Amount);

    private static double? WorthOf(Item item) => item.UnitCost ?? item.Price;

    private static double HoldingCost(Item item, double rate, PeriodCalendar calendar)
    {
        if (WorthOf(item) is not { } worth)
            return NominalHoldingCost;
        return worth * rate * calendar.Days() / PeriodCalendar.DaysInYear;
    }

    private static Item WithDerivedGoal(Item item)
    {
        double margin = Math.Round(item.Margin() ?? 0, MoneyDecimals);
        if (margin > 0)
            return item with { GoalKind = GoalKind.LostSaleCost, GoalValue = margin };
        return item with { GoalKind = GoalKind.FillRate, GoalValue = DefaultFillRate };
    }
}
