using SkuGrid.Planning.Items;
using SkuGrid.Planning.Settling;

namespace SkuGrid.Planning.Explaining;

/// <summary>What in a period's orders a user should not miss.</summary>
internal static class OrderWarnings
{
    /// <summary>The note of an order that stands as its policy proposed it, because of a fault.</summary>
    public const string NotSettled = "Its supplier's order could not be worked out as a whole.";
    public const string NoCount = "No stock was given so the shelf is taken to be empty.";

    private const double Likely = 0.5;

    private static readonly Concern[] Concerns =
    [
        new(
            order => order.UsualSales is not null,
            "have an order far above their usual, after a leap in sales. "
                + "If that was a bulk sale or a slip, correct the sales and use --replan, or override the order"
        ),
        new(
            order => order is { Overdue: > 0, MeanLeadTime: not null },
            "have overdue deliveries, which are expected when such late orders usually come"
        ),
        new(
            order => order is { Overdue: > 0, MeanLeadTime: null },
            "have overdue deliveries, which still count as arriving now. "
                + "Chase them, or cancel them with an override or a new open_orders.csv"
        ),
        new(order => order.GivenUp > 0, "had overdue deliveries that are now given up, and may be ordered again"),
        new(
            order => order is { Adjustment: Adjustment.OutOfReach, Proposed: null },
            "are not ordered, since no order of goods that will sell can meet their supplier's minimum within its trucks. "
                + "Check its terms and the unit costs, or override the order"
        ),
        new(
            order => order.Doubts?.Contains(NotSettled, StringComparison.Ordinal) is true,
            "were ordered one by one, without regard to their supplier's terms or the budget. The log has the fault"
        ),
        new(
            order => order.HasMuchExpiring() && order.Expiring > Likely * (order.OnHand + order.InTransit),
            "have stock of which most will expire unsold. Their notes say when"
        ),
        new(
            WasteText.WillMostlyExpire,
            "have an order of which most will expire unsold. Check their packs, minimums, targets and overrides"
        ),
        new(
            order => WasteText.IsNotWorthOrdering(order) && order is { Proposed: null, StockoutChance: > Likely },
            "are not ordered though they will run short, since an order would cost more than it earns. "
                + "Check their packs, order costs and lives"
        ),
        new(
            WasteText.ExpiresBeforeNextOrder,
            "will expire before their supplier's next order, so their shelves will be empty at times. "
                + "Check its minimum and delivery cost"
        ),
        new(
            WasteText.HasLargeWriteOff,
            "lost several periods' sales as waste in the last period. If that is wrong, send a count and use --replan"
        ),
        new(
            order => order.Unchecked is not null,
            "have long had no count or report of waste. "
                + "Their books may hold stock that has expired, which makes their orders too small. "
                + "Send a count, or their waste"
        ),
        new(IsHeldBackWhileShort, "are likely to run out while their supplier's order is held back"),
        new(order => order is { Adjustment: Adjustment.Budget, Proposed: null }, "were cut to keep within the budget"),
        new(
            order => order is { Adjustment: Adjustment.TruckFull, Proposed: null, StockoutChance: > Likely },
            "are likely to run out, since their supplier's trucks are full"
        ),
        new(
            order => order.InsteadOf is not null,
            "have demand too large or uneven for their own policy, and were ordered by fp3"
        ),
    ];

    public static IEnumerable<string> Of(IReadOnlyList<Order> orders)
    {
        foreach (Concern concern in Concerns)
        {
            SkuId[] found = [.. orders.Where(concern.AppliesTo).Select(order => order.Id())];
            if (found.Length > 0)
                yield return $"{SkuId.Several(found)}, {concern.Wording}.";
        }
    }

    private static bool IsHeldBackWhileShort(Order order) =>
        order is { Adjustment: Adjustment.HeldForMinimum or Adjustment.HeldForDelivery, Quantity: 0 }
        && order.StockoutChance > Likely;

    private sealed record Concern(Func<Order, bool> AppliesTo, string Wording);
}
