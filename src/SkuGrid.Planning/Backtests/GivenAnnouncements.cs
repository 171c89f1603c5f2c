using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Backtests;

/// <summary>An input's promotions and events, laid out for each SKU as a store would hold them.</summary>
internal sealed class GivenAnnouncements
{
    private readonly EventCalendar events;
    private readonly Dictionary<SkuId, PromotionSpan[]> placed;
    private readonly Dictionary<string, Rivalry> rivalries = [];

    /// <param name="input">The tables.</param>
    /// <param name="items">All that it makes.</param>
    /// <param name="calendar">The periods.</param>
    /// <param name="first">The first with sales.</param>
    /// <param name="end">The one after the last.</param>
    public GivenAnnouncements(
        Input input,
        IReadOnlyCollection<Item> items,
        PeriodCalendar calendar,
        Period first,
        Period end
    )
    {
        events = new(input.Events, input.Country ?? Country.None, calendar, first, end);
        placed = PromotionPlacing.Place(input, items, calendar);

        Period lastAnnounced = placed.Values.Select(spans => calendar.PeriodOf(spans[^1].To)).Append(first).Max();
        Period until = Period.Earlier(lastAnnounced + 1, end + OrderCalendar.FurthestLook);
        foreach (IGrouping<string, Item> location in items.GroupBy(item => item.Id.Location))
        {
            var rivalry = new Rivalry(calendar, first, until);
            foreach (Item item in location)
                rivalry.Add(item.Group, SpansOf(item));
            rivalries[location.Key] = rivalry;
        }
    }

    public Announcements For(Item item)
    {
        PromotionSpan[] spans = SpansOf(item);
        string location = item.Id.Location;
        return new(spans, events.At(location)) { Rivals = rivalries[location].For(item.Group, spans) };
    }

    private PromotionSpan[] SpansOf(Item item) => PromotionSpans.WithoutBlanks(placed.GetValueOrDefault(item.Id, []));
}
