namespace SkuGrid.Inventory.Families;

/// <summary>
/// A tuned family's parameters without units, so that one tuning serves all items whose demand has the same shape,
/// and follows a forecast that changes from period to period.
/// </summary>
/// <param name="Safety">Service rises with it.</param>
/// <param name="Second">The batch as a share of the economic order quantity, or the cap in standard deviations.</param>
internal readonly record struct Factors(double Safety, double Second = 0);
