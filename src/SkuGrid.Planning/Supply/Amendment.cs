using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Supply;

/// <summary>A planner's quantity in place of the policy's, and when it was set.</summary>
internal sealed record Override(double Quantity, DateTimeOffset At);

/// <summary>A change to what is on order, made after a tick.</summary>
/// <param name="Id">Rises with each change in the store, so that none is taken in twice.</param>
/// <param name="Period">When the order was placed.</param>
/// <param name="Due">When it is due.</param>
/// <param name="Change">Units more, or fewer.</param>
/// <param name="AtSale">Whether it reorders a sale. Otherwise a planner has overridden the period's order.</param>
internal readonly record struct Amendment(int Id, Period Period, Period Due, double Change, bool AtSale);
