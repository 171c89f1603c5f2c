using System.Text.Json.Nodes;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Storage;

/// <summary>What a change in bulk would do.</summary>
/// <param name="Matched">How many SKUs the filter finds.</param>
/// <param name="Changes">Those whose settings would differ, in the order of their codes.</param>
internal sealed record BulkPreview(int Matched, List<(Item Before, Item After)> Changes);

/// <summary>What a change in bulk, or its undoing, has done.</summary>
/// <param name="Id">That of the change; null where nothing differed, so that none is on record.</param>
/// <param name="Changed">How many SKUs have other settings now.</param>
/// <param name="Warnings">What the sender should know.</param>
internal sealed record BulkOutcome(int? Id, int Changed, IReadOnlyList<string> Warnings);

/// <summary>Makes one edit to all the SKUs of a filter, through the intake that any row of items.csv goes through.</summary>
internal static class BulkEdits
{
    /// <summary>Throws if the edit does not suit one of the SKUs.</summary>
    public static async Task<BulkPreview> PreviewAsync(this Session session, SkuFilter filter, ItemChange edit)
    {
        List<Item> items = await session.ItemsAsync(filter);
        Dictionary<SkuId, Item> before = items.ToDictionary(item => item.Id);
        Input input = InputOf(items.Select(item => For(item.Id, edit)));
        SupplierBook suppliers = await session.SuppliersAsync();
        Dictionary<SkuId, Item> after = ItemEdits.ItemsAfter(
            input,
            before.GetValueOrDefault,
            suppliers,
            await session.CalendarAsync()
        );

        IEnumerable<(Item Before, Item After)> pairs = items.Select(item => (item, after[item.Id]));
        return new(items.Count, [.. pairs.Where(pair => pair.Before != pair.After)]);
    }

    /// <param name="session">A transaction of <see cref="Intake.WithinAsync"/>.</param>
    /// <param name="request">What was asked for.</param>
    /// <param name="edit">Its settings, as they were read.</param>
    /// <param name="signature">Who asks.</param>
    public static async Task<BulkOutcome> ApplyAsync(
        this Session session,
        BulkRequest request,
        ItemChange edit,
        Signature signature
    )
    {
        BulkPreview preview = await session.PreviewAsync(request.Filter, edit);
        if (preview.Changes.Count == 0)
            return new(Id: null, Changed: 0, Warnings: []);

        long afterAuditId = await session.LastAuditIdAsync();
        Input input = InputOf(preview.Changes.Select(change => For(change.Before.Id, edit)));
        await session.TakeAsync(input, signature);
        int id = await session.AddBulkChangeAsync(request, preview.Changes.Count, afterAuditId, signature);
        return new(id, preview.Changes.Count, input.Warnings);
    }

    /// <summary>Puts back what a change set, but for the SKUs in which the same settings have been changed since.</summary>
    /// <returns>Null if there is no such change.</returns>
    public static async Task<BulkOutcome?> UndoAsync(this Session session, int id, Signature signature)
    {
        if (await session.MarkUndoneAsync(id, signature.At) is not { } rows)
            return null;

        AuditEntry[] entries = [.. rows.Select(row => row.Entry).Where(entry => entry.Action == AuditEntry.Settings)];
        Dictionary<SkuId, SkuRow> skus = await session.SkusAsync([
            .. entries.Select(entry => entry.Sku).OfType<SkuId>(),
        ]);
        var input = new Input();
        List<SkuId> changedSince = [];
        foreach (AuditEntry entry in entries)
        {
            if (entry is not { Sku: { } sku, Was: { } was, Became: { } became })
                continue;

            if (Restored(skus[sku].Item, was, became) is { } restored)
                input.Items.Add(new(sku, new(sku.ToString()), RequiredSettings.All, _ => restored));
            else
                changedSince.Add(sku);
        }

        if (input.Items.Count > 0)
            await session.TakeAsync(input, signature);

        if (changedSince.Count > 0)
        {
            input.Warnings.Add(
                $"{SkuId.Several(changedSince)}, have had these settings changed again since, and keep them."
            );
        }

        return new(id, input.Items.Count, input.Warnings);
    }

    // A refusal then names the SKU, where a file's would name the line.
    private static ItemChange For(SkuId id, ItemChange edit) =>
        edit with
        {
            Id = id,
            Place = new(id.ToString()),
            IsForAnyLocation = false,
        };

    private static Input InputOf(IEnumerable<ItemChange> changes)
    {
        var input = new Input();
        input.Items.AddRange(changes);
        return input;
    }

    /// <summary>Compares the stored forms, which have every setting under a name.</summary>
    /// <returns>Null if a setting no longer is what the change made it.</returns>
    private static Item? Restored(Item current, string storedBefore, string storedAfter)
    {
        static JsonObject Parsed(string json) => JsonNode.Parse(json)?.AsObject() ?? [];

        JsonObject before = Parsed(storedBefore);
        JsonObject after = Parsed(storedAfter);
        JsonObject settings = Parsed(StoredJson.Write(current));
        IEnumerable<string> names = before.Concat(after).Select(setting => setting.Key).Distinct();
        foreach (string name in names.Where(name => !JsonNode.DeepEquals(before[name], after[name])))
        {
            if (!JsonNode.DeepEquals(settings[name], after[name]))
                return null;

            settings[name] = before[name]?.DeepClone();
        }

        return StoredJson.ReadItem(settings.ToJsonString());
    }
}
