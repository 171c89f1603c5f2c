using System.Runtime.InteropServices;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Planning.Matching;

/// <summary>One SKU takes over from another.</summary>
internal readonly record struct Succession(SkuId Old, SkuId New);

/// <summary>Products that carry on under another code.</summary>
internal static class Successions
{
    // A history is another's copy only if this many sales, of several sizes, are the same to the day.
    private const int SalesCompared = 8;
    private const int SizesCompared = 3;

    /// <summary>Makes each replaced item inactive, and has it point to its successor.</summary>
    /// <param name="changed">The items that the input creates or changes, which this changes and adds to.</param>
    /// <param name="stored">A SKU's item as it was before.</param>
    /// <returns>The successions that are new.</returns>
    public static List<Succession> Retire(Dictionary<SkuId, Item> changed, Func<SkuId, Item?> stored)
    {
        Item? ItemOf(SkuId id) => changed.GetValueOrDefault(id) ?? stored(id);

        List<Succession> started = [];
        Dictionary<SkuId, SkuId> heirs = [];
        foreach (Item item in changed.Values.OrderBy(item => item.Id).ToArray())
        {
            string? before = stored(item.Id)?.Replaces;
            if (before is not null && before != item.Replaces && ItemOf(item.Id with { Sku = before }) is { } freed)
                changed[freed.Id] = freed with { ReplacedBy = null };
            if (item.Replaces is not { } code)
                continue;

            SkuId old = item.Id with { Sku = code };
            if (!heirs.TryAdd(old, item.Id))
                throw new InputException("items", $"both '{heirs[old]}' and '{item.Id}' replace '{old}'.");
            if (ItemOf(old) is { } replaced)
                changed[old] = replaced with { Active = false, ReplacedBy = item.Id.Sku };
            if (before != code)
                started.Add(new(old, item.Id));
        }

        // Its sales count for its successor, so an input that names it alone must not have it ordered again.
        foreach (Item revived in changed.Values.Where(item => item is { ReplacedBy: not null, Active: true }).ToArray())
            changed[revived.Id] = revived with { Active = false };
        return started;
    }

    /// <summary>Gives all rows of replaced SKUs to their successors, and new successors the stored sales too.</summary>
    public static void Redirect(
        Input input,
        List<Succession> started,
        Func<SkuId, Item?> items,
        Func<SkuId, List<SalesEntry>> storedSales
    )
    {
        Dictionary<SkuId, SkuId> heirs = Heirs(input, items);
        foreach (SkuId id in started.SelectMany(each => new[] { each.Old, Final(each.Old, heirs) }).Distinct())
        {
            List<SalesEntry> whole = WholeHistory(id, input, storedSales);
            if (whole.Count > 0)
                input.Sales[id] = SalesList.Of(whole);
        }

        foreach (SkuId old in heirs.Keys)
            DropWhatHeirRepeats(input, old, Final(old, heirs));
        input.RenameRows(id => Final(id, heirs));
    }

    /// <summary>Finds new SKUs that come with the very history of one that has gone, and has them replace it.</summary>
    public static void FindRenames(
        Input input,
        IEnumerable<SkuId> gone,
        Func<SkuId, Item?> stored,
        Func<SkuId, List<SalesEntry>> storedSales
    )
    {
        ILookup<string, SkuId> newcomers = input.Sales.Keys.Where(id => stored(id) is null).ToLookup(id => id.Location);
        List<Succession> found = [];
        foreach (SkuId old in gone)
        {
            List<SalesEntry> history = storedSales(old);
            if (newcomers[old.Location].Where(id => IsCopy(history, input.Sales[id])).ToArray() is [SkuId heir])
                found.Add(new(old, heir));
        }

        foreach ((SkuId old, SkuId heir) in found.DistinctBy(each => each.New))
        {
            // Settings that the input does not give are those of the old code.
            Item Inherit(Item fresh) => (stored(old) ?? fresh) with { Replaces = old.Sku };
            input.Items.Insert(0, new(heir, new("sales"), RequiredSettings.All, Inherit));
            input.Warnings.Add($"'{heir}' has the sales of '{old}', which is in none of the files, and replaces it.");
            input.Doubts.Add(new(DoubtKind.Renamed, heir, "It was taken for a product that has been renamed."));
        }
    }

    /// <summary>Whether the last sales of a history are also in another.</summary>
    public static bool IsCopy(IEnumerable<SalesEntry> history, IEnumerable<SalesEntry> other)
    {
        SalesEntry[] last = [.. history.Where(entry => entry.Sold > 0).TakeLast(SalesCompared)];
        if (last.Length < SalesCompared || last.DistinctBy(entry => entry.Sold).Count() < SizesCompared)
            return false;
        return last.All(entry => other.Any(twin => twin.Date == entry.Date && twin.Sold == entry.Sold));
    }

    private static Dictionary<SkuId, SkuId> Heirs(Input input, Func<SkuId, Item?> items)
    {
        Dictionary<SkuId, SkuId> heirs = [];
        Queue<SkuId> waiting = new(input.Named());
        while (waiting.TryDequeue(out SkuId id))
        {
            Item? item = items(id);
            if (item?.Replaces is { } old)
                heirs.TryAdd(id with { Sku = old }, id);
            if (item?.ReplacedBy is { } heir && heirs.TryAdd(id, id with { Sku = heir }))
                waiting.Enqueue(heirs[id]);
        }

        return heirs;
    }

    private static SkuId Final(SkuId id, Dictionary<SkuId, SkuId> heirs)
    {
        for (int steps = 0; heirs.TryGetValue(id, out SkuId heir); steps++)
        {
            if (steps > heirs.Count)
                throw new InputException("items", $"'{id}' replaces a SKU that in turn replaces it.");
            id = heir;
        }

        return id;
    }

    private static List<SalesEntry> WholeHistory(SkuId id, Input input, Func<SkuId, List<SalesEntry>> storedSales)
    {
        SalesEntry[] given = input.Sales.GetValueOrDefault(id, []).ToArray();
        return SalesEntry.Merge(CollectionsMarshal.AsSpan(storedSales(id)), given);
    }

    // A shop's system may have moved the history to the new code as well.
    private static void DropWhatHeirRepeats(Input input, SkuId old, SkuId heir)
    {
        if (!input.Sales.TryGetValue(old, out SalesList? history))
            return;
        if (!input.Sales.TryGetValue(heir, out SalesList? own) || !IsCopy(history, own))
            return;
        input.Sales[old] = [.. history.Where(entry => entry.Date < own[0].Date)];
        input.Lines.Remove(old);
    }
}
