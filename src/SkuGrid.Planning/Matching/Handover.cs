using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Matching;

/// <summary>What a replaced SKU leaves to its successor, as of its last tick.</summary>
/// <param name="Count">The stock of both together.</param>
/// <param name="Orders">The old SKU's open orders, as additions to the successor's.</param>
internal sealed record Handover(StockCount Count, Amendment[] Orders)
{
    public static Handover Of(SkuState old, SkuState? heir)
    {
        double heirsStock = heir?.Period == old.Period ? heir.Shelf.OnHand(heir.Item) : 0;
        var count = new StockCount(old.Period, old.Shelf.OnHand(old.Item) + heirsStock);

        // The last tick's own order is told apart, so that a replan of that period drops it.
        List<OpenOrder> open = [.. old.Pipeline.Open];
        Period lastDue = old.Calendar.PeriodOf(old.Order.Due);
        int lastOrder = open.FindLastIndex(order => order.Due == lastDue && order.Quantity == old.Order.Quantity);
        Amendment AsAddition(OpenOrder order, int index)
        {
            Period placed = index == lastOrder ? old.Period : old.Period - 1;
            return new(Id: 0, placed, Period.Later(order.Due, old.Period), order.Quantity, AtSale: false);
        }

        return new(count, [.. open.Select(AsAddition).Where(addition => addition.Change > 0)]);
    }
}
