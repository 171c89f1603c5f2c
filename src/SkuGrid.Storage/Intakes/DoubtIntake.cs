using SkuGrid.Planning.Booking;
using SkuGrid.Planning.Doubting;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Fetches what the rules in <c>SkuGrid.Planning.Doubting</c> need to know of the store.</summary>
internal sealed class DoubtIntake(
    Session session,
    Input input,
    SkuEdits skus,
    PeriodCalendar calendar,
    Timeline timeline
)
{
    /// <summary>Settles where the sales end, and doubts what they and the counts say.</summary>
    /// <param name="options">What was asked for.</param>
    /// <param name="planning">Whether a tick follows.</param>
    /// <returns>The period that counts and open orders are for, where one is needed.</returns>
    public async Task<Period?> ReviewAsync(PlanOptions options, bool planning)
    {
        var coverage = new SalesCoverage(input, calendar, timeline, options);
        if (input.SalesDates.Count > 0)
        {
            Period since = calendar.PeriodOf(input.SalesDates.Max) - RecentTrade.Periods;
            coverage.Settle(RecentTrade.Of(input, calendar, await session.SellingSinceAsync(since)), skus.Items);
        }

        if (!planning && !input.DescribesStock())
            return null;

        Period period = timeline.PeriodFor(input, options, calendar);
        if (planning && timeline.PlannedBefore(period) is { } lastPlan)
            SkippedDays.Warn(input, skus.Items, calendar, period - lastPlan);
        await ReviewAbsenteesAsync(period, planning);
        if (input.Counts.Count > 0)
            await ReviewStoppedSellersAsync(period);
        coverage.WindCountsBack(period);
        return period;
    }

    private async Task ReviewAbsenteesAsync(Period period, bool planning)
    {
        SkuId[] active = [.. skus.Items.Where(item => item.Active).Select(item => item.Id)];
        if (input.UncountedIsZero)
            Absentees.CountAsZero(input, active);

        bool isFirstForAny = active.Any(id => skus[id].Planned is null);
        HashSet<int> countedLately = isFirstForAny ? await session.CountedAsync(period - Shelf.Periods, period) : [];
        bool IsNew(SkuId id) => skus[id].Planned is null && !countedLately.Contains(skus[id].Id);
        if (planning)
            Absentees.WarnOfEmptyStart(input, [.. active.Except(input.Counts.Keys).Where(IsNew)]);
        if (!skus.AreAll)
            return;

        HashSet<int> counted = await session.CountedAsync(period, period);
        Absentees.Review(input, active, id => input.Counts.ContainsKey(id) || counted.Contains(skus[id].Id), IsNew);
    }

    private async Task ReviewStoppedSellersAsync(Period period)
    {
        if (!input.Counts.Values.Any(onHand => onHand <= 0))
        {
            input.Reviewed.Add(DoubtKind.StoppedDead);
            return;
        }

        HashSet<int> wereEmpty = [];
        if (timeline.PlannedBefore(period) is { } previous)
        {
            var counts = await session.CountsAsync(previous, 0, int.MaxValue);
            wereEmpty.UnionWith(counts.Where(row => row.Count.OnHand <= 0).Select(row => row.Id));
        }

        HashSet<Period> salesPeriods = await session.SalesPeriodsAsync();
        salesPeriods.UnionWith(SalesPeriods.New(input, calendar, salesPeriods));
        var stopped = new StoppedSellers(input, calendar, salesPeriods, period);
        SkuId[] suspects = stopped.Suspects(skus.ItemOf, id => wereEmpty.Contains(skus[id].Id));
        stopped.Review(suspects, await session.SalesOfAsync(skus.RowsOf(suspects), stopped.Since));
    }
}
