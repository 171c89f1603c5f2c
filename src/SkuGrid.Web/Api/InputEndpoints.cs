using Microsoft.AspNetCore.Mvc;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Changed">False where the store already held all of it.</param>
/// <param name="Warnings">What the sender should know.</param>
/// <param name="Notes">What was understood and assumed.</param>
internal sealed record Taken(bool Changed, IReadOnlyList<string> Warnings, IReadOnlyList<string> Notes);

/// <summary>Takes tables in, as JSON or as the files that <c>plan</c> reads. Both go through the one reader.</summary>
internal static class InputEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.WithMetadata(new RequestSizeLimitAttribute(ApiLimits.FileBytes));
        api.ProducesProblem(StatusCodes.Status409Conflict);

        MapTable<ItemRow>(api, HttpMethods.Post, "/items", table: "items")
            .WithSummary("Add items, or change the settings that are named.");
        MapTable<SupplierRow>(api, HttpMethods.Post, "/suppliers", table: "suppliers")
            .WithSummary("Add suppliers, or change the terms that are named.");
        MapTable<SalesRow>(api, HttpMethods.Post, "/sales", table: "sales")
            .WithSummary("Set the sales of SKUs on dates. A negative quantity is a return.");
        MapTable<InStockRow>(api, HttpMethods.Post, "/in-stock", table: "in_stock")
            .WithSummary("Say on which dates shelves ran empty.");
        MapTable<CountRow>(api, HttpMethods.Post, "/counts", table: "stock")
            .WithSummary("Set the stock at the start of the period of `date`, before its arrivals.");
        MapTable<ReceiptRow>(api, HttpMethods.Post, "/receipts", table: "receipts")
            .WithSummary("Set what SKUs received on dates.");
        MapTable<WasteRow>(api, HttpMethods.Post, "/waste", table: "waste")
            .WithSummary("Set what was thrown away of SKUs on dates.");
        MapTable<OpenOrderRow>(api, HttpMethods.Post, "/open-orders", table: "open_orders")
            .WithSummary("Set all that the SKUs named have in transit at the start of the period of `date`.");
        MapTable<OpenOrderRow>(api, HttpMethods.Put, "/open-orders", table: "open_orders")
            .WithSummary("Set all that the whole fleet has in transit at the start of the period of `date`.");
        MapTable<ForecastRow>(api, HttpMethods.Post, "/forecasts", table: "forecasts")
            .WithSummary("Set the retailer's own forecasts.");
        MapTable<OverrideRow>(api, HttpMethods.Post, "/overrides", table: "overrides")
            .WithSummary("Set the quantity of the order of `date`. 0 cancels it, and null gives the policy's back.");
        MapTable<ClosureRow>(api, HttpMethods.Put, "/closures", table: "closures")
            .WithSummary("Set all the days on which suppliers are closed.");

        MapTable<PromotionRow>(api, HttpMethods.Post, "/promotions", table: "promotions")
            .WithSummary("Set SKUs' promotions and prices on a `date`, or `from` one day `to` another. 0 cancels one.");
        MapTable<EventRow>(api, HttpMethods.Post, "/events", table: "events")
            .WithSummary("Set all events of the locations named, from the first date given on, and all coming ones.");
        api.MapPost("/input", TakeFolderAsync)
            .Accepts<IFormFileCollection>("multipart/form-data")
            .WithSummary("Take in several files of any name at once, and say which tick goes with them.");
    }

    public static async Task<Taken> TakeAsync(Input input, PlanOptions options, Database database, IGrainFactory grains)
    {
        IntakeResult taken = await Intake.TakeAsync(database, input, options, planning: false);
        await grains.AmendAsync(taken.Amended);
        return new Taken(taken.Changed, input.Warnings, input.Notes);
    }

    private static RouteHandlerBuilder MapTable<TRow>(RouteGroupBuilder api, string method, string route, string table)
    {
        return api.MapMethods(route, [method], TakeTableAsync)
            .Accepts<TRow[]>("application/json", "text/csv", "text/plain", "text/tab-separated-values");

        async Task<Taken> TakeTableAsync(
            HttpRequest request,
            [AsParameters] InputQuery query,
            Caller caller,
            Database database,
            IGrainFactory grains,
            TimeProvider time
        )
        {
            // Without a date, a repeat that came after the next tick would land in another period.
            bool needsDate = table is "stock" or "open_orders";
            if (needsDate && query.Date is null)
                throw new InputException("date", "give the date of the period that this is for.");

            ReadOptions read = request.HasJsonContentType()
                ? query.ReadOptions(time)
                : await query.ReadOptionsAsync(time, database);
            Input input = await InputBody.ReadTableAsync<TRow>(request, table, read);
            input.OpenOrdersArePartial = method == HttpMethods.Post;
            return await TakeAsync(input, query.PlanOptions(time) with { Actor = caller.Name }, database, grains);
        }
    }

    private static async Task<PlanTicket> TakeFolderAsync(
        HttpRequest request,
        [AsParameters] InputQuery query,
        bool? replan,
        double? budget,
        Caller caller,
        PlanJob job,
        Database database,
        TimeProvider time
    )
    {
        InputFile[] files = await InputBody.ReadFilesAsync(request);
        Inspection inspection = InputReader.Inspect(files, await query.ReadOptionsAsync(time, database));
        Input input = InputReader.Accept(inspection);
        PlanOptions options = query.PlanOptions(time) with
        {
            Replan = replan ?? false,
            Budget = budget,
            Actor = caller.Name,
        };
        return await job.TakeAsync(input, options);
    }
}
