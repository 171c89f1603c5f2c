using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Planning.Ticks;

/// <summary>Under continuous review, a sale between two ticks is reordered at once.</summary>
internal static class SaleReorder
{
    // Keeps a difference that should be whole from being rounded down a unit.
    private const double Slack = 1e-9;

    /// <summary>
    /// What brings the position back to the level of the latest tick. A planner's change to that tick's order is not
    /// undone.
    /// </summary>
    /// <param name="item">The SKU's settings.</param>
    /// <param name="latest">The tick's order.</param>
    /// <param name="since">What has been reordered at sales since, less what was sold.</param>
    public static double Quantity(Item item, Order latest, double since)
    {
        double position = latest.OnHand + latest.InTransit + latest.PolicyQuantity() + since;
        if (position < 0)
        {
            throw new InputException(
                "quantity",
                "this is more than the SKU has on hand and on order. If the sale is right, the next tick reorders it."
            );
        }

        double need = latest.Pause is null ? Math.Max(0, Math.Floor(latest.Target - position + Slack)) : 0;
        bool RoundsUp(double low, double high)
        {
            bool highIsNearer = high - need <= need - low;
            bool lowLeavesNothing = position + low <= 0;
            return highIsNearer || lowLeavesNothing;
        }

        return item.Rules().Apply(need, item.RoomAbove(position), RoundsUp).Quantity;
    }
}
