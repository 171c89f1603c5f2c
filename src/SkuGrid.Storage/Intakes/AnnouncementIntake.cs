using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Writes an input's promotions, events and country, and marks what they make out of date.</summary>
internal sealed class AnnouncementIntake(
    Session session,
    Input input,
    PeriodCalendar calendar,
    SkuEdits skus,
    Period? latestPlanned
)
{
    /// <summary>The first period in which events or prices changed, which bear on other SKUs too.</summary>
    public Period? FleetChangedFrom { get; private set; }

    /// <summary>
    /// Gives a successor the promotions of the SKU that it replaces, on the days that it has none for.
    /// </summary>
    public static async Task HandOverAsync(Session session, SkuRow old, SkuRow heir)
    {
        async Task<PromotionSpan[]> SpansOf(SkuRow sku) =>
            [.. (await session.PromotionsAsync(sku.Id, sku.Id, DateOnly.MinValue))[sku.Id]];

        PromotionSpan[] own = await SpansOf(heir);
        await session.ReplacePromotionsAsync([(heir.Id, own, PromotionSpans.Overlay(await SpansOf(old), own))]);
    }

    /// <param name="period">The period that the input is for, if it is for one.</param>
    /// <returns>Whether anything changed.</returns>
    public async Task<bool> TakeAsync(Period? period)
    {
        Dictionary<SkuId, PromotionSpan[]> placed = PromotionPlacing.Place(input, skus.Items, calendar);
        bool changed = false;
        foreach (SkuRow[] batch in skus.InBatches(placed.Keys))
            changed |= await TakePromotionsAsync(batch, placed);
        if (placed.Count > 0 && period is { } planning)
            await WarnOfWhatWasLeftOutAsync(placed, calendar.Start(planning));

        if (input.Events.Count > 0 || input.EventsToDrop is not null)
            await TakeEventsAsync();
        if (input.Country is { } country && await session.SetCountryAsync(country))
            NoteFleetChange(new Period(0));
        return changed || FleetChangedFrom is not null;
    }

    private async Task<bool> TakePromotionsAsync(SkuRow[] batch, Dictionary<SkuId, PromotionSpan[]> placed)
    {
        // A span that ends the day before may have to be lengthened.
        DateOnly since = batch.Min(sku => placed[sku.Item.Id][0].From).AddDays(-1);
        ILookup<int, PromotionSpan> stored = await session.PromotionsAsync(batch[0].Id, batch[^1].Id, since);

        List<(int SkuId, PromotionSpan[] Before, PromotionSpan[] After)> changes = [];
        foreach (SkuRow sku in batch)
        {
            PromotionSpan[] before = [.. stored[sku.Id]];
            PromotionSpan[] after = PromotionSpans.WithoutBlanks(PromotionSpans.Overlay(before, placed[sku.Item.Id]));
            if (PromotionSpans.FirstDifference(before, after) is not { } day)
                continue;
            changes.Add((sku.Id, before, after));
            skus.Invalidate(sku.Item.Id, Invalidation.OfHistory(calendar.PeriodOf(day), sku.Planned));
            if (before.Except(after).Concat(after.Except(before)).Any(span => span.Price is not null))
                NoteFleetChange(calendar.PeriodOf(day));
        }

        await session.ReplacePromotionsAsync(changes);
        return changes.Count > 0;
    }

    private async Task WarnOfWhatWasLeftOutAsync(Dictionary<SkuId, PromotionSpan[]> placed, DateOnly today)
    {
        ILookup<int, PromotionSpan> coming = await session.PromotionsAsync(firstId: 1, lastId: skus.Count, today);
        bool HasOneLeftOut(SkuRow sku) =>
            PromotionSpans
                .Outside([.. coming[sku.Id]], placed.GetValueOrDefault(sku.Item.Id, []))
                .Any(span => span.IsPromoted && span.To >= today);

        Warn(AnnouncementWarnings.NotSentAgain([.. skus.Rows.Values.Where(HasOneLeftOut).Select(sku => sku.Item.Id)]));
    }

    private async Task TakeEventsAsync()
    {
        DateOnly? firstUnplanned = latestPlanned is { } latest ? calendar.Start(latest + 1) : null;
        List<NamedEvent> stored = await session.EventsAsync();
        EventChange change = input.EventsToDrop is { } dropped
            ? EventChange.OfSingle(stored, input.Events, dropped)
            : EventChange.Of(stored, input.Events, firstUnplanned);
        await session.ChangeEventsAsync(change);
        if (change.FirstPeriod(calendar) is { } first)
            NoteFleetChange(first);
        if (input.EventsToDrop is null)
            Warn(AnnouncementWarnings.DroppedEvents(change.Dropped));
    }

    private void NoteFleetChange(Period from) => FleetChangedFrom = Period.Earlier(from, FleetChangedFrom ?? from);

    private void Warn(string? warning)
    {
        if (warning is not null)
            input.Warnings.Add(warning);
    }
}
