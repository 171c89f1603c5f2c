using System.Runtime.InteropServices;
using SkuGrid.Planning.Doubting;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Lays an input's sales over the stored blocks, and rewrites only those that change.</summary>
internal sealed class SalesIntake(Session session, Input input, PeriodCalendar calendar, SkuEdits skus)
{
    private readonly LateLines lateLines = new(input);
    private readonly Corrections corrections = new();
    private readonly Dictionary<string, Dictionary<Period, int>> sellingChanges = [];
    private bool changed;

    /// <summary>How many more SKUs, or fewer, now sold anything at a location in a period.</summary>
    public Dictionary<(string Location, Period Period), int> SellingChanges() =>
        sellingChanges
            .SelectMany(location => location.Value, (location, change) => ((location.Key, change.Key), change.Value))
            .ToDictionary();

    /// <returns>Whether anything changed.</returns>
    public async Task<bool> TakeAsync(ReportProgress? progress)
    {
        SkuId[] withSales = [.. input.Sales.Where(sales => sales.Value.Count > 0).Select(sales => sales.Key)];
        int done = 0;
        foreach (SkuRow[] batch in skus.InBatches(withSales))
        {
            await JoinLinesAsync(batch);
            Period from = calendar.PeriodOf(batch.Min(sku => input.Sales[sku.Item.Id][0].Date));
            Period through = calendar.PeriodOf(batch.Max(sku => input.Sales[sku.Item.Id][^1].Date));
            var blocks = await session.BlocksAsync(batch[0].Id, batch[^1].Id, from, through);
            var stored = blocks.ToDictionary(row => (row.SkuId, row.Block), row => row.Entries);
            await session.SaveBlocksAsync(batch.SelectMany(sku => ChangedBlocks(sku, stored)));
            done += batch.Length;
            progress?.Invoke(done, withSales.Length);
        }

        lateLines.Report();
        corrections.Report(input, lateLines.IsJoined);
        return changed;
    }

    private async Task JoinLinesAsync(SkuRow[] batch)
    {
        Dictionary<int, List<LineBatch>> stored = await session.LinesAsync(batch[0].Id, batch[^1].Id);
        List<(int SkuId, List<LineBatch> Batches)> changes = [];
        foreach (SkuRow sku in batch)
        {
            List<LineBatch> before = stored.GetValueOrDefault(sku.Id, []);
            List<LineBatch> after = lateLines.Join(sku.Item.Id, before);
            if (!after.SequenceEqual(before))
                changes.Add((sku.Id, after));
        }

        await session.SaveLinesAsync(changes);
    }

    private List<(int SkuId, int Block, byte[] Entries)> ChangedBlocks(
        SkuRow sku,
        Dictionary<(int SkuId, int Block), byte[]> stored
    )
    {
        List<(int SkuId, int Block, byte[] Entries)> blocks = [];
        SalesList given = input.Sales[sku.Item.Id];
        lateLines.KeepWholeFirstDay(sku.Item.Id, Stored(BlockOf(given[0])));
        ReadOnlySpan<SalesEntry> rest = given.ToArray();
        while (!rest.IsEmpty)
        {
            int block = BlockOf(rest[0]);
            int inBlock = 1;
            while (inBlock < rest.Length && BlockOf(rest[inBlock]) == block)
                inBlock++;

            if (SalesChange.Of(Stored(block), rest[..inBlock]) is { } change)
            {
                Note(sku.Item.Id, change);
                blocks.Add((sku.Id, block, SalesBlock.Encode(change.After)));
            }

            rest = rest[inBlock..];
        }

        return blocks;

        List<SalesEntry> Stored(int block)
        {
            List<SalesEntry> entries = [];
            SalesBlock.Decode(stored.GetValueOrDefault((sku.Id, block)), entries);
            return entries;
        }
    }

    private int BlockOf(SalesEntry entry) => SalesBlock.Of(calendar.PeriodOf(entry.Date));

    private void Note(SkuId id, SalesChange change)
    {
        changed = true;
        corrections.Compare(id, change.Before, change.After);
        skus.Invalidate(id, Invalidation.OfHistory(calendar.PeriodOf(change.FirstChanged), skus[id].Planned));
        skus.SetListed(id, change.ListedAfter(skus[id].Listed, calendar));
        Dictionary<Period, int> selling = CollectionsMarshal.GetValueRefOrAddDefault(
            sellingChanges,
            id.Location,
            out _
        ) ??= [];
        change.CountSelling(selling, calendar);
    }
}
