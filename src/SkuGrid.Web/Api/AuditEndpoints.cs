using System.Text.Json;
using System.Text.Json.Nodes;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Id">Rises with each entry.</param>
/// <param name="At">When the change was made.</param>
/// <param name="Actor">Who made it.</param>
/// <param name="Action">What kind of change it was.</param>
/// <param name="Sku">The item's code, if it is about one.</param>
/// <param name="Location">The location's code.</param>
/// <param name="Date">The first date of the period that it is about.</param>
/// <param name="Before">What stood before. Of settings, only those that changed.</param>
/// <param name="After">What stood afterwards.</param>
internal sealed record Change(
    long Id,
    DateTimeOffset At,
    string Actor,
    string Action,
    string? Sku,
    string? Location,
    DateOnly? Date,
    JsonObject? Before,
    JsonObject? After
);

/// <summary>The record of who did what.</summary>
internal static class AuditEndpoints
{
    public static void Map(RouteGroupBuilder api) =>
        api.MapGet("/audit", ListAsync)
            .WithSummary("Who changed what, newest first. For the next page, give the last entry's id as `before`.");

    private static async Task<IEnumerable<Change>> ListAsync(
        Inquiry store,
        string? actor,
        string? action,
        string? sku,
        string? location,
        long? before,
        int pageSize = 100
    )
    {
        OptionChecks.RefuseNul(actor, nameof(actor));
        OptionChecks.RefuseNul(sku, nameof(sku));
        OptionChecks.RefuseNul(location, nameof(location));
        Parameters.CheckPageSize(pageSize);
        if (action is not null && !AuditEntry.Actions.Contains(action))
            throw new InputException("action", $"choose from {string.Join(", ", AuditEntry.Actions)}.");

        var filter = new AuditFilter(actor, action, sku, location, before);
        List<AuditRow> rows = await store.ReadAsync(session => session.AuditAsync(filter, pageSize));
        return rows.ConvertAll(ChangeOf);
    }

    private static Change ChangeOf(AuditRow row)
    {
        static JsonObject? Parsed(string? json) => json is null ? null : JsonNode.Parse(json)?.AsObject();

        AuditEntry entry = row.Entry;
        (JsonObject? before, JsonObject? after) = entry
            is { Action: AuditEntry.Settings, Was: { } was, Became: { } became }
            ? Differences(SettingsIn(was), SettingsIn(became))
            : (Parsed(entry.Was), Parsed(entry.Became));
        (string actor, DateTimeOffset at) = row.Signature;
        return new(row.Id, at, actor, entry.Action, entry.Sku?.Sku, entry.Sku?.Location, entry.Date, before, after);
    }

    /// <summary>Under the names that the API has for them.</summary>
    private static JsonObject SettingsIn(string storedItem) =>
        JsonSerializer.SerializeToNode(ItemRow.Of(StoredJson.ReadItem(storedItem)), Server.Json)?.AsObject() ?? [];

    private static (JsonObject? Before, JsonObject? After) Differences(JsonObject was, JsonObject became)
    {
        IEnumerable<string> names = was.Concat(became).Select(setting => setting.Key).Distinct();
        string[] changed = [.. names.Where(name => !JsonNode.DeepEquals(was[name], became[name]))];
        JsonObject Only(JsonObject all) =>
            new(changed.Select(name => KeyValuePair.Create(name, all[name]?.DeepClone())));

        return (Only(was), Only(became));
    }
}
