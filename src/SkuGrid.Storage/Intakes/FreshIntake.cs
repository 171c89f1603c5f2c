using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Writes an input's expiry dates and its waste. Each says whether it changed anything.</summary>
internal sealed class FreshIntake(Session session, Input input, PeriodCalendar calendar, SkuEdits skus)
{
    public async Task<bool> TakeExpiriesAsync(Period period)
    {
        CountedLot[] LotsOf(SkuId id) =>
            input.Expiries.TryGetValue(id, out List<DatedUnits>? rows)
                ? Array.ConvertAll(DatedUnits.Totals(rows), lot => new CountedLot(period, lot.Date, lot.Quantity))
                : [];

        input.Warnings.AddRange(FreshWarnings.AboutDates(input, skus.ItemOf, calendar, period));
        Dictionary<int, SkuId> counted = input.Counts.Keys.ToDictionary(id => skus[id].Id);
        int[] changed = await session.SetLotsAsync(
            period,
            counted.ToDictionary(sku => sku.Key, sku => LotsOf(sku.Value))
        );
        foreach (SkuId id in changed.Select(number => counted[number]))
            skus.Invalidate(id, Invalidation.OfCount(period, skus[id].Planned));
        return changed.Length > 0;
    }

    public async Task<bool> TakeWasteAsync()
    {
        bool changed = false;
        HashSet<SkuId> outOfReach = [];
        foreach (SkuRow[] batch in skus.InBatches(input.Waste.Keys))
        {
            DateOnly from = batch.Min(sku => input.Waste[sku.Item.Id].Min(row => row.Date));
            ILookup<int, DatedUnits> stored = await session.WasteAsync(batch[0].Id, batch[^1].Id, from);

            List<(int Id, DatedUnits Units)> news = [];
            foreach (SkuRow sku in batch)
            {
                foreach (DatedUnits day in DatedUnits.Totals(input.Waste[sku.Item.Id]).Except(stored[sku.Id]))
                {
                    news.Add((sku.Id, day));
                    if (FreshWarnings.IsOutOfReach(calendar.PeriodOf(day.Date), sku.Planned))
                        outOfReach.Add(sku.Item.Id);
                    skus.Invalidate(sku.Item.Id, Invalidation.OfWaste(calendar.PeriodOf(day.Date), sku.Planned));
                }
            }

            await session.SaveWasteAsync(news);
            changed |= news.Count > 0;
        }

        if (outOfReach.Count > 0)
            input.Warnings.Add(FreshWarnings.AboutWasteOutOfReach([.. outOfReach]));
        return changed;
    }
}
