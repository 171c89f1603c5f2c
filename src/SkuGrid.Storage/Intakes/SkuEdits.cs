using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The rows of the SKUs that an input names, with the changes that are still to be saved.</summary>
/// <param name="rows">As they are stored.</param>
/// <param name="storedCount">How many SKUs the store has in all, which is also its last id.</param>
internal sealed class SkuEdits(Dictionary<SkuId, SkuRow> rows, int storedCount)
{
    private const int SkusPerQuery = 1000;

    private readonly HashSet<SkuId> edited = [];
    private readonly Dictionary<SkuId, Item> itemsBefore = [];

    public Dictionary<SkuId, SkuRow> Rows => rows;

    public int Added { get; private set; }

    public int Count => storedCount + Added;

    /// <summary>Whether <see cref="Rows"/> has every SKU of the store.</summary>
    public bool AreAll => rows.Count == Count;

    public IEnumerable<Item> Items => rows.Values.Select(row => row.Item);

    public bool Changed => edited.Count > 0;

    /// <summary>The earliest period that a change has made the pool out of date from.</summary>
    public Period? PoolInvalidFrom { get; private set; }

    public SkuRow this[SkuId id] => rows[id];

    public Item? ItemOf(SkuId id) => rows.GetValueOrDefault(id)?.Item;

    public IEnumerable<SkuRow> RowsOf(IEnumerable<SkuId> ids) => ids.Select(rows.GetValueOrDefault).OfType<SkuRow>();

    public IEnumerable<SkuRow> Edited() => edited.Select(id => rows[id]).OrderBy(row => row.Id);

    /// <summary>The stored SKUs whose settings are no longer the same.</summary>
    public IEnumerable<(Item Before, Item After)> ChangedSettings() =>
        Edited()
            .Where(row => row.Id <= storedCount && itemsBefore.GetValueOrDefault(row.Item.Id, row.Item) != row.Item)
            .Select(row => (itemsBefore[row.Item.Id], row.Item));

    /// <summary>In the order of their ids, so that one range of ids reads a batch.</summary>
    public IEnumerable<SkuRow[]> InBatches(IEnumerable<SkuId> ids)
    {
        SkuRow[] sorted = [.. ids.Select(id => rows[id]).OrderBy(row => row.Id)];
        return sorted.Chunk(SkusPerQuery);
    }

    public void SetItem(Item item)
    {
        if (rows.TryGetValue(item.Id, out SkuRow? before))
        {
            itemsBefore.TryAdd(item.Id, before.Item);
            Set(before with { Item = item });
            Invalidate(item.Id, Invalidation.OfSettings(before.Item, item, before.Listed, before.Planned));
        }
        else
        {
            Added++;
            Set(new SkuRow(Id: Count, item, Listed: null, Planned: null, Refit: true));
        }
    }

    public void SetListed(SkuId id, Period? listed) => Set(rows[id] with { Listed = listed });

    public void Invalidate(SkuId id, Invalidation invalidation)
    {
        InvalidatePool(invalidation);
        if (invalidation.Refit)
            Set(rows[id] with { Refit = true });
    }

    public void InvalidatePool(Invalidation invalidation)
    {
        if (invalidation.PoolFrom is { } from)
            PoolInvalidFrom = Period.Earlier(from, PoolInvalidFrom ?? from);
    }

    private void Set(SkuRow row)
    {
        if (row == rows.GetValueOrDefault(row.Item.Id))
            return;
        rows[row.Item.Id] = row;
        edited.Add(row.Item.Id);
    }
}
