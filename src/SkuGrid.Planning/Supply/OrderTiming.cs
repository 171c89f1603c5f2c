using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Supply;

/// <summary>Why no order can be placed in a period.</summary>
internal enum Pause
{
    None,
    BetweenReviews,
    NotAnOrderDay,
    SupplierClosed,
}

/// <summary>When an order placed in a period arrives, and how long it must last.</summary>
/// <param name="Pause">Why none can be placed, if so.</param>
/// <param name="LeadTime">Periods until it arrives: the item's, or more where the supplier is closed then.</param>
/// <param name="Cover">Periods from then until a later order can arrive.</param>
internal readonly record struct OrderTiming(Pause Pause, int LeadTime, int Cover)
{
    /// <summary>The periods that the order must see the shelf through, the present one included.</summary>
    public int Horizon => LeadTime + Cover;

    public bool LetsOrder(Item item) => item.Active && Pause == Pause.None;
}
