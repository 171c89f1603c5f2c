using System.Collections.Concurrent;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>Reads SKUs' promotions, events and rivals. What many SKUs share is read once.</summary>
/// <param name="calendar">The periods.</param>
/// <param name="window">The history that fits learn from.</param>
/// <param name="period">The period being planned.</param>
internal sealed class AnnouncementReader(PeriodCalendar calendar, HistoryWindow window, Period period)
{
    // An ordinary tick reads no further back than this, so it need not sum the rivals' whole history.
    private const int RecentPeriods = 7;

    private readonly ConcurrentDictionary<string, Rivalry> rivalries = [];
    private Overview? overview;

    /// <summary>Whether any SKU has promotions, prices or events.</summary>
    public async Task<bool> AreAnyAsync(Session session) => (await OverviewAsync(session)).AreAny;

    /// <param name="session">The connection.</param>
    /// <param name="skus">In the order of their ids.</param>
    /// <param name="from">The first period that any of them needs.</param>
    /// <returns>What lays out one of them, on any thread.</returns>
    public async Task<Func<SkuRow, Announcements>> FetchAsync(Session session, IReadOnlyList<SkuRow> skus, Period from)
    {
        (EventCalendar events, DateOnly? lastPromoted) = await OverviewAsync(session);
        if (lastPromoted is not { } lastDay)
            return sku => new(Promotions: [], events.At(sku.Item.Id.Location));

        Dictionary<string, Rivalry> ofBatch = [];
        foreach (string location in skus.Select(sku => sku.Item.Id.Location).Distinct())
            ofBatch[location] = await RivalryAsync(session, location, from, lastDay);

        DateOnly since = ofBatch.Values.Min(rivalry => rivalry.FirstDayRead);
        ILookup<int, PromotionSpan> promotions = await session.PromotionsAsync(skus[0].Id, skus[^1].Id, since);
        return sku =>
        {
            PromotionSpan[] spans = [.. promotions[sku.Id]];
            string location = sku.Item.Id.Location;
            return new(spans, events.At(location)) { Rivals = ofBatch[location].For(sku.Item.Group, spans) };
        };
    }

    private async Task<Overview> OverviewAsync(Session session)
    {
        if (overview is null)
        {
            var events = new EventCalendar(
                await session.EventsAsync(),
                await session.CountryAsync(),
                calendar,
                window.From,
                period
            );
            overview = new(events, await session.LastPromotedDayAsync());
        }

        return overview;
    }

    private async Task<Rivalry> RivalryAsync(Session session, string location, Period needed, DateOnly lastDay)
    {
        Period from =
            needed >= period - RecentPeriods
                ? period - RecentPeriods
                : Period.Earlier(window.From, period - RecentPeriods);
        if (rivalries.TryGetValue(location, out Rivalry? known) && known.From <= from)
            return known;

        Period until = Period.Earlier(calendar.PeriodOf(lastDay) + 1, period + OrderCalendar.FurthestLook);
        var rivalry = new Rivalry(calendar, from, Period.Later(from, until));
        foreach ((string group, PromotionSpan[] spans) in await session.PricesAtAsync(location, rivalry.FirstDayRead))
            rivalry.Add(group, spans);
        return rivalries[location] = rivalry;
    }

    private sealed record Overview(EventCalendar Events, DateOnly? LastPromotedDay)
    {
        public bool AreAny => !Events.IsEmpty || LastPromotedDay is not null;
    }
}
