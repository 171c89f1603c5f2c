using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Changed">False where the store already held all of it.</param>
/// <param name="Warnings">What the sender should know.</param>
internal sealed record Taken(bool Changed, IReadOnlyList<string> Warnings);

/// <summary>Takes tables in, as JSON or as the files that <c>plan</c> reads. Both go through the one reader.</summary>
internal static class InputEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.WithMetadata(new RequestSizeLimitAttribute(ApiLimits.FileBytes)).ProducesProblem(StatusCodes.Status409Conflict);
        MapTable<ItemRow>(api, HttpMethods.Post, "items", "items", "Add items, or change the settings that are named.");
        MapTable<SalesRow>(api, HttpMethods.Post, "sales", "sales", "Set the sales of SKUs on dates. A negative quantity is a return.");
        MapTable<InStockRow>(api, HttpMethods.Post, "in-stock", "in_stock", "Say on which dates shelves ran empty.");
        MapTable<CountRow>(api, HttpMethods.Post, "counts", "stock", "Set the stock at the start of the period of `date`, before its arrivals.");
        MapTable<ReceiptRow>(api, HttpMethods.Post, "receipts", "receipts", "Set what SKUs received on dates.");
        MapTable<OpenOrderRow>(api, HttpMethods.Post, "open-orders", "open_orders", "Set all that the SKUs named have in transit at the start of the period of `date`.");
        MapTable<OpenOrderRow>(api, HttpMethods.Put, "open-orders", "open_orders", "Set all that the whole fleet has in transit at the start of the period of `date`.");
        MapTable<ForecastRow>(api, HttpMethods.Post, "forecasts", "forecasts", "Set the retailer's own forecasts.");
        MapTable<OverrideRow>(api, HttpMethods.Post, "overrides", "overrides", "Set the quantity of the order of `date`. 0 cancels it, and null gives the policy's back.");
        MapTable<ClosureRow>(api, HttpMethods.Put, "closures", "closures", "Set all the days on which suppliers are closed.");
        api.MapPost("/input", TakeFolderAsync)
            .Accepts<IFormFileCollection>("multipart/form-data")
            .WithSummary("Take in the files of a folder at once, and say which tick goes with them.");
    }

    public static async Task<Taken> TakeAsync(Input input, PlanOptions options, Database database, IGrainFactory grains)
    {
        IntakeResult taken = await Intake.TakeAsync(database, input, options, planning: false);
        await grains.AmendAsync(taken.Amended);
        return new(taken.Changed, input.Warnings);
    }

    public static Input ReadJson<TRow>(string table, JsonElement rows, ReadOptions options) =>
        InputReader.Read(new JsonSource(table, rows, typeof(TRow).GetProperties().Select(property => property.Name)), options with { DecimalMark = DecimalMark.Point });

    private static void MapTable<TRow>(RouteGroupBuilder api, string method, string route, string table, string summary) => api
        .MapMethods("/" + route, [method], async (HttpRequest request, [AsParameters] InputQuery query, Database database, IGrainFactory grains, TimeProvider time) =>
        {
            // Without a date, a repeat that came after the next tick would land in another period.
            if (table is "stock" or "open_orders" && query.Date is null)
                throw new InputException("date", "give the date of the period that this is for.");
            Input input = await ReadTableAsync<TRow>(request, table, query.ReadOptions(time));
            input.OpenOrdersArePartial = method == HttpMethods.Post;
            return await TakeAsync(input, query.PlanOptions(time), database, grains);
        })
        .Accepts<TRow[]>("application/json", "text/csv", "text/plain", "text/tab-separated-values")
        .WithSummary(summary);

    private static async Task<Input> ReadTableAsync<TRow>(HttpRequest request, string table, ReadOptions options)
    {
        CancellationToken aborted = request.HttpContext.RequestAborted;
        if (request.HasJsonContentType())
        {
            request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = ApiLimits.JsonBytes;
            try
            {
                using JsonDocument json = await JsonDocument.ParseAsync(request.Body, new() { AllowDuplicateProperties = false }, aborted);
                return ReadJson<TRow>(table, json.RootElement, options);
            }
            catch (InvalidOperationException error) when (error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true)
            {
                throw new InputException("body", "JSON must be valid UTF-8.");
            }
        }

        // The reader may go over a table twice, so the body is kept, on disk when it is large.
        request.EnableBuffering();
        await request.Body.DrainAsync(aborted);
        var body = new FormFile(request.Body, 0, request.Body.Length, table, table + ".csv");
        return InputReader.Read(new CsvSource(new(body.FileName, body.OpenReadStream)), options);
    }

    private static async Task<PlanTicket> TakeFolderAsync(HttpRequest request, [AsParameters] InputQuery query, bool? replan, PlanJob job, TimeProvider time)
    {
        if (!request.HasFormContentType)
            throw new RefusalException(StatusCodes.Status415UnsupportedMediaType, "Send the files as multipart/form-data.");
        IFormFileCollection files;
        try
        {
            files = (await request.ReadFormAsync(request.HttpContext.RequestAborted)).Files;
        }
        catch (IOException error) when (error.Message.StartsWith("Unexpected end of Stream", StringComparison.Ordinal))
        {
            throw new InputException("body", "the form ends before its closing boundary.");
        }

        InputFile[] given = [.. files.Select(file => new InputFile(file.FileName, file.OpenReadStream))];
        if (given.FirstOrDefault(file => !InputReader.MayHoldTables(file)) is { } stray)
            throw new InputException(stray.Name, "this is not the name of a table, such as sales.csv.");
        Input input = InputReader.Accept(InputReader.Inspect(given, query.ReadOptions(time)));
        return await job.TakeAsync(input, query.PlanOptions(time) with { Replan = replan ?? false });
    }
}
