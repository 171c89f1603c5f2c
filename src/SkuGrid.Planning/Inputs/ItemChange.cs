using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Planning.Inputs;

[Flags]
internal enum RequiredSettings
{
    None = 0,
    LeadTime = 1,
    HoldingCost = 2,
    Goal = 4,
    All = LeadTime | HoldingCost | Goal,
}

/// <summary>A row of items.csv: it creates an item, or changes only the settings that it names.</summary>
/// <param name="Id">The SKU.</param>
/// <param name="Place">Where the row stands.</param>
/// <param name="Given">Which of the settings that a new SKU needs it names.</param>
/// <param name="Edit">Makes the change.</param>
internal sealed record ItemChange(SkuId Id, Place Place, RequiredSettings Given, Func<Item, Item> Edit);
