using System.Diagnostics.CodeAnalysis;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Intakes;

/// <summary>Whether a sale is reordered at once under continuous review, and with what.</summary>
internal static class SaleReorderRules
{
    /// <summary>A sale may be sent again under its id, but not with another quantity.</summary>
    public static void CheckRepeat(double sold, double soldOnRecord)
    {
        if (sold != soldOnRecord)
        {
            throw new InputException(
                "id",
                FormattableString.Invariant($"this sale is on record with the quantity {soldOnRecord}.")
            );
        }
    }

    /// <summary>Refuses unless the SKU is active, and the latest tick ordered for it under continuous review.</summary>
    public static void CheckAllowed(Item item, [NotNull] Order? tickOrder)
    {
        if (!item.Active || tickOrder?.Policy != NamedPolicy.ContinuousReview.Name)
            throw NotAllowed(item);
    }

    public static InputException NotAllowed(Item item) =>
        new(
            "sku",
            $"'{item.Id}' reorders at a sale only while active, "
                + $"and after a tick under the policy {NamedPolicy.ContinuousReview}."
        );

    /// <summary>Orders what the sale has taken off the level of the latest tick, due with that tick's order.</summary>
    /// <param name="item">The SKU's settings.</param>
    /// <param name="tickOrder">The latest tick's order.</param>
    /// <param name="period">That tick's period.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="netReordered">What earlier sales since that tick have reordered, less what they sold.</param>
    /// <param name="sold">The units of this sale.</param>
    /// <returns>The change to what is on order. It gets its id when it is stored.</returns>
    public static Amendment Reorder(
        Item item,
        Order tickOrder,
        Period period,
        PeriodCalendar calendar,
        double netReordered,
        double sold
    )
    {
        double quantity = SaleReorder.Quantity(item, tickOrder, netReordered - sold);
        return new Amendment(Id: 0, period, Due: calendar.PeriodOf(tickOrder.Due), Change: quantity, AtSale: true);
    }
}
