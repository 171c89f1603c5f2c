using System.Text.Json;
using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Filter">Which SKUs. An empty object is all.</param>
/// <param name="Settings">As a row of POST /items has them. Null resets one.</param>
internal sealed record ChangeInBulk(SkuFilter? Filter, Dictionary<string, JsonElement>? Settings);

/// <param name="Before">A SKU's settings now.</param>
/// <param name="After">As they would be.</param>
internal sealed record BulkExample(ItemRow Before, ItemRow After);

/// <param name="Matched">How many SKUs the filter finds.</param>
/// <param name="Changed">How many of them would change.</param>
/// <param name="Examples">The first of those.</param>
internal sealed record BulkTrial(int Matched, int Changed, BulkExample[] Examples);

/// <summary>The same settings for all the SKUs of a filter, with a preview and an undo.</summary>
internal static class BulkEndpoints
{
    public const int ExamplesShown = 20;
    public const int ChangesListed = 20;

    /// <summary>The columns of items.csv, without those that tell one product from another.</summary>
    private static readonly string[] Settable =
    [
        "lead_time",
        "lead_time_sd",
        "holding_cost",
        "holding_rate",
        "lost_sale_cost",
        "fill_rate",
        "non_stockout",
        "backorder_cost",
        "pack_size",
        "min_order",
        "max_stock",
        "order_cost",
        "review_period",
        "order_days",
        "shelf_life",
        "waste_cost",
        "fifo_share",
        "unit_cost",
        "price",
        "supplier",
        "group",
        "size",
        "divisible",
        "active",
        "policy",
        "policy_parameter",
        "order_size",
        "rejection",
    ];

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/bulk-changes", (Inquiry store) =>
                store.ReadAsync(session => session.BulkChangesAsync(ChangesListed))
            )
            .WithSummary("The latest changes in bulk, newest first.");
        api.MapPost("/bulk-changes/preview", TryAsync)
            .WithMetadata(new NeedsRole(Role.Viewer))
            .WithSummary("What a change in bulk would do. Nothing is stored.");
        api.MapPost("/bulk-changes", (ChangeInBulk change, Caller caller, Database database) =>
                ApplyAsync(RequestOf(change), caller.Signs(database.Now), database)
            )
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Give all the SKUs of a filter the same settings.");
        api.MapPost("/bulk-changes/{id:int}/undo", (int id, Caller caller, Database database) =>
                UndoAsync(id, caller.Signs(database.Now), database)
            )
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Put back what a change in bulk set, except where that has been changed again since.");
    }

    public static Task<BulkPreview> PreviewAsync(BulkRequest request, Inquiry store)
    {
        ItemChange edit = EditOf(request, store.Database);
        return store.ReadAsync(session => session.PreviewAsync(request.Filter, edit));
    }

    public static Task<BulkOutcome> ApplyAsync(BulkRequest request, Signature signature, Database database)
    {
        ItemChange edit = EditOf(request, database);
        return Intake.WithinAsync(database, session => session.ApplyAsync(request, edit, signature));
    }

    public static async Task<BulkOutcome> UndoAsync(int id, Signature signature, Database database) =>
        await Intake.WithinAsync(database, session => session.UndoAsync(id, signature))
        ?? throw new RefusalException(StatusCodes.Status404NotFound, $"There is no change in bulk {id}.");

    private static async Task<BulkTrial> TryAsync(ChangeInBulk change, Inquiry store)
    {
        BulkPreview preview = await PreviewAsync(RequestOf(change), store);
        IEnumerable<BulkExample> examples = preview
            .Changes.Take(ExamplesShown)
            .Select(each => new BulkExample(ItemRow.Of(each.Before), ItemRow.Of(each.After)));
        return new(preview.Matched, preview.Changes.Count, [.. examples]);
    }

    private static BulkRequest RequestOf(ChangeInBulk change)
    {
        // A filter that was forgotten must not stand for the whole fleet.
        SkuFilter filter = change.Filter ?? throw new InputException("filter", "it is needed. Give {} for all SKUs.");
        Dictionary<string, string> cells = [];
        foreach ((string name, JsonElement value) in change.Settings ?? [])
        {
            string column = Array.Find(Settable, each => Column.Normalize(each) == Column.Normalize(name)) ?? name;
            if (value.ValueKind is JsonValueKind.Object or JsonValueKind.Array || !cells.TryAdd(column, CellOf(value)))
                throw new InputException(name, "a single value is needed here.");
        }

        return new(filter, cells);
    }

    private static string CellOf(JsonElement value) => value.ValueKind == JsonValueKind.Null ? "" : value.ToString();

    private static ItemChange EditOf(BulkRequest request, Database database)
    {
        request.Filter.Checked();
        if (request.Settings.Count == 0)
            throw new InputException("settings", "give at least one.");

        if (request.Settings.Keys.Except(Settable).FirstOrDefault() is { } other)
            throw new InputException(other, $"this cannot be set in bulk. Choose from {string.Join(", ", Settable)}.");

        var row = new Dictionary<string, string>(request.Settings) { ["sku"] = "any" };
        return InputBody.ReadRow<ItemRow>("items", row, InputQuery.Today(database.Time)).Items.Single();
    }
}
