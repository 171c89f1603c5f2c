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
        api.MapPost("/input", TakeFolderAsync)
            .Accepts<IFormFileCollection>("multipart/form-data")
            .WithSummary("Take in the files of a folder at once, and say which tick goes with them.");
    }

    private static void MapTable<TRow>(RouteGroupBuilder api, string method, string route, string table, string summary) => api
        .MapMethods("/" + route, [method], async (HttpRequest request, [AsParameters] InputQuery query, Database database, TimeProvider time) =>
        {
            // Without a date, a repeat that came after the next tick would land in another period.
            if (table is "stock" or "open_orders" && query.Date is null)
                throw new InputException("date", "give the date of the period that this is for.");
            Input input = await ReadTableAsync<TRow>(request, table, query.ReadOptions(time));
            input.OpenOrdersArePartial = method == HttpMethods.Post;
            return new Taken((await Intake.TakeAsync(database, input, query.PlanOptions(time), planning: false)).Changed, input.Warnings);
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
                return InputReader.Read([new JsonSource(table, json.RootElement, typeof(TRow).GetProperties().Select(property => property.Name))], options with { DecimalMark = DecimalMark.Point });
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
        return InputReader.Read([new CsvSource(body.FileName, body.OpenReadStream)], options);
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

        if (files.FirstOrDefault(file => !InputReader.IsTable(file.FileName)) is { } stray)
            throw new InputException(stray.FileName, "this is not the name of a table, such as sales.csv.");
        Input input = InputReader.Read(files.Select(file => new CsvSource(file.FileName, file.OpenReadStream)), query.ReadOptions(time));
        return await job.TakeAsync(input, query.PlanOptions(time) with { Replan = replan ?? false });
    }
}

/// <summary>The options of <c>plan</c> that say how to read input.</summary>
internal sealed record InputQuery(
    [FromQuery(Name = "date")] DateOnly? Date,
    [FromQuery(Name = "period")] string? Period,
    [FromQuery(Name = "dateOrder")] string? DateOrder,
    [FromQuery(Name = "decimal")] string? Decimal,
    [FromQuery(Name = "encoding")] string? Encoding)
{
    public static DateOnly Today(TimeProvider time) => DateOnly.FromDateTime(time.GetUtcNow().UtcDateTime);

    public static DateOnly? Bounded(DateOnly? date, TimeProvider time) => date is not { } given || Limits.Allows(given, Today(time))
        ? date
        : throw new InputException("date", $"it must lie from {Limits.EarliestYear} to {Limits.YearsAhead} years ahead.");

    public PlanOptions PlanOptions(TimeProvider time) => new(Choice<PeriodKind>(Period, "period"), Bounded(Date, time));

    public ReadOptions ReadOptions(TimeProvider time) => new()
    {
        Today = Today(time),
        MaxRows = ApiLimits.Rows,
        DateOrder = Choice<DateOrder>(DateOrder, "dateOrder"),
        DecimalMark = Choice<DecimalMark>(Decimal, "decimal"),
        Encoding = Encoding is null ? null : TextEncoding.Named(Encoding) ?? throw new InputException("encoding", "this is not a known code page, such as windows-1250."),
    };

    private static T? Choice<T>(string? text, string name)
        where T : struct, Enum => text is null ? null
        : Choices<T>.ByName.TryGetValue(text, out T value) ? value
        : throw new InputException(name, $"choose from {string.Join(", ", Choices<T>.ByName.Keys)}.");
}
