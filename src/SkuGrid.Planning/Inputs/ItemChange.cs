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

/// <summary>Where an item's settings come from. An earlier one has the last word.</summary>
internal enum ItemSource
{
    /// <summary>A table that was written for SkuGrid, whose every row is a SKU to plan.</summary>
    List,

    /// <summary>A shop's export of all its products, of which only those that sell are planned.</summary>
    Catalogue,

    /// <summary>The names and prices beside sales or stock, which only fill in what is not known.</summary>
    OtherTable,
}

/// <summary>A row of items.csv: it creates an item, or changes only the settings that it names.</summary>
/// <param name="Id">The SKU.</param>
/// <param name="Place">Where the row stands.</param>
/// <param name="Given">Which of the settings that a new SKU needs it names.</param>
/// <param name="Edit">Makes the change.</param>
internal sealed record ItemChange(SkuId Id, Place Place, RequiredSettings Given, Func<Item, Item> Edit)
{
    public ItemSource Source { get; init; }

    /// <summary>Whether its table has no locations, so that it speaks for the product wherever that is sold.</summary>
    public bool IsForAnyLocation { get; init; }

    /// <summary>The settings that the row gives, on an item that has no others.</summary>
    public Item Alone() => Edit(new Item { Id = Id });
}
