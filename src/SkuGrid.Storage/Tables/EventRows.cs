using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Intakes;

namespace SkuGrid.Storage;

/// <summary>The retailer's events, and the country whose holidays are added to them.</summary>
internal static class EventRows
{
    public static Task<List<NamedEvent>> EventsAsync(this Session session) =>
        session.QueryAsync("SELECT day, name, location FROM events", row => new NamedEvent(
            row.GetDay(0),
            Name: row.GetString(1),
            Location: row.GetString(2)
        ));

    public static async Task ChangeEventsAsync(this Session session, EventChange change)
    {
        const string Delete = "DELETE FROM events WHERE day = $1 AND name = $2 AND location = $3";
        const string Insert = "INSERT INTO events (day, name, location) VALUES ($1, $2, $3)";
        await session.ExecuteManyAsync(Delete, change.Dropped.Select(ValuesOf));
        await session.ExecuteManyAsync(Insert, change.Added.Select(ValuesOf));
    }

    public static Task<Country> CountryAsync(this Session session) =>
        session.SingleAsync("SELECT country FROM store", row => new Country(row.GetString(0)));

    /// <returns>Whether it was another before.</returns>
    public static async Task<bool> SetCountryAsync(this Session session, Country country) =>
        await session.ExecuteAsync("UPDATE store SET country = $1 WHERE country <> $1", country.Code) > 0;

    private static object?[] ValuesOf(NamedEvent each) => [each.Date.DayNumber, each.Name, each.Location];
}
