using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Inputs;

/// <summary>A row of suppliers.csv: it adds a supplier, or changes only the settings that it names.</summary>
internal sealed record SupplierChange(Account Account, Place Place, Func<Supplier, Supplier> Edit);
