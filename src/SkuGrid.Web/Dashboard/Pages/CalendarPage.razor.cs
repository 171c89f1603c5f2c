using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>The promotions, events and holidays that orders allow for, to add to and cancel.</summary>
public partial class CalendarPage
{
    private const int EventsShown = 100;
    private const int DaysOfHolidays = 90;
    private const string FromNextPlan = "It applies from the next plan.";

    private static readonly FieldOption[] Views = [new("", "From now on"), new("past", "Last year too")];

    private readonly Dictionary<string, string> eventForm = new()
    {
        ["name"] = "",
        ["from"] = "",
        ["to"] = "",
    };
    private Dictionary<string, string> countryForm = [];
    private DateOnly planned;
    private List<PromotionListing> promotions = [];
    private int promotionCount;
    private (EventStretch Stretch, bool IsHoliday)[] events = [];

    [SupplyParameterFromQuery(Name = "show")]
    private string? View { get; set; }

    internal override int PageSize => 25;

    private static IEnumerable<FieldOption> Countries =>
        [new(Country.None.ToString(), "No country"), .. Country.Codes.Select(code => new FieldOption(code, code))];

    private string EventsNote
    {
        get
        {
            if (events.Length == 0)
                return View is null ? "None is coming." : "None.";

            string shown = $"The first {EventsShown} of {Shop.Units(events.Length)} are shown.";
            return Location is null && Choices.Locations.Length > 1 ? $"{shown} Choose a location for fewer." : shown;
        }
    }

    internal override async Task LoadListAsync()
    {
        FilterForm["show"] = View ?? "";
        planned = (await ReadAsync(RunRows.LatestRunAsync))?.Date ?? Desk.Today;
        DateOnly since = View is null ? planned : planned.AddYears(-1);
        SkuFilter filter = Filter with { Dead = false };
        long skip = RowsBefore;
        promotionCount = await ReadAsync(session => session.CountPromotionsAsync(filter, since));
        promotions = await ReadAsync(session => session.ListPromotionsAsync(filter, since, skip, PageSize));

        Country country = await ReadAsync(EventRows.CountryAsync);
        countryForm = new() { ["country"] = country.ToString() };
        events = EventsSince(since, await ReadAsync(EventRows.EventsAsync), country);
    }

    private (EventStretch Stretch, bool IsHoliday)[] EventsSince(DateOnly since, List<NamedEvent> own, Country country)
    {
        DateOnly until = planned.AddDays(DaysOfHolidays);
        IEnumerable<NamedEvent> holidays = country.Holidays(since.Year, until.Year).Where(day => day.Date <= until);
        IEnumerable<NamedEvent> here = own.Where(day =>
            Location is null || day.Location == Location || day.Location == Announcements.Everywhere
        );
        (EventStretch Stretch, bool IsHoliday)[] all =
        [
            .. EventStretch.Of(here).Select(each => (each, false)),
            .. EventStretch.Of(holidays).Select(each => (each, true)),
        ];
        var byDate = all.Where(each => each.Stretch.LastDay >= since).OrderBy(each => each.Stretch.First.Date);

        // The list is cut short, and the oldest must not crowd out the latest.
        return View is null ? [.. byDate] : [.. byDate.Reverse()];
    }

    /// <summary>The days that are past stay, since they explain their sales.</summary>
    private Task<bool> CancelAsync(Item item, PromotionSpan span)
    {
        var row = new Dictionary<string, string>
        {
            ["sku"] = item.Id.Sku,
            ["location"] = item.Id.Location,
            ["from"] = PeriodCalendar.Iso(span.From > planned ? span.From : planned),
            ["to"] = PeriodCalendar.Iso(span.To),
            ["promotion"] = "0",
        };
        return ChangeAsync(() => Desk.PromoteAsync(row), LoadListAsync, $"The promotion is cancelled. {FromNextPlan}");
    }

    private Task<bool> AddEventAsync()
    {
        var row = new Dictionary<string, string>(eventForm);
        if (row["to"].Length == 0)
            row["to"] = row["from"];

        return ChangeAsync(() => Desk.AddEventAsync(row), LoadListAsync, $"The event is saved. {FromNextPlan}");
    }

    private Task<bool> DropAsync(EventStretch stretch) =>
        ChangeAsync(() => Desk.DropEventsAsync(stretch.Days), LoadListAsync, $"The event is removed. {FromNextPlan}");

    private Task<bool> SetCountryAsync() =>
        ChangeAsync(
            () => Desk.SetCountryAsync(countryForm["country"]),
            LoadListAsync,
            $"The country is saved. {FromNextPlan}"
        );
}
