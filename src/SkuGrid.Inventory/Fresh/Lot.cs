namespace SkuGrid.Inventory.Fresh;

/// <summary>Units that come and go off together. Periods are counted from the one being planned.</summary>
/// <param name="Arrives">The first period in which they can be sold.</param>
/// <param name="Expires">The first in which they cannot. What is left is thrown away just before it.</param>
/// <param name="Quantity">Units.</param>
internal readonly record struct Lot(int Arrives, int Expires, double Quantity);
