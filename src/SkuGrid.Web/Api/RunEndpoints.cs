using Microsoft.AspNetCore.Http.HttpResults;
using SkuGrid.Contracts;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Date">A date in the period to tick. Without it, the period after the last sales.</param>
/// <param name="Attempt">1, or one more than the latest attempt to replace its orders.</param>
internal sealed record StartRun(DateOnly? Date = null, int Attempt = 1);

internal static class RunEndpoints
{
    private const string Workbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/runs", StartAsync).ProducesProblem(StatusCodes.Status409Conflict).WithSummary("Start a period's tick. Sending it again starts nothing new.");
        api.MapGet("/runs", ListAsync).WithSummary("The runs, newest first.");
        api.MapGet("/runs/{date}", StatusAsync).ProducesProblem(StatusCodes.Status404NotFound).WithSummary("A run's progress.");
        api.MapGet("/runs/{date}/failures", (DateOnly date, Database database) => database.ReadAsync(async session => await session.FailuresAsync((await FindAsync(session, date)).Period)))
            .WithSummary("The SKUs that gave no order, and why.");
        api.MapGet("/orders", OrdersAsync).Produces<Order[]>(StatusCodes.Status200OK, "application/json", "text/csv", Workbook).ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("A period's orders, by default the latest's. For CSV, send format=csv or Accept: text/csv; for Excel, format=xlsx.");
        api.MapGet("/totals", (DateOnly? date, Database database) => database.ReadAsync(async session => await session.TotalsAsync(await FinishedAsync(session, date))))
            .WithSummary("Sums over a period's orders, by default the latest's.");
    }

    public static async Task<Accepted<RunStatus>> StartAsync(StartRun? request, Database database, IGrainFactory grains, TimeProvider time)
    {
        request ??= new();
        if (request.Attempt < 1)
            throw new InputException("attempt", "it must be 1 or more.");
        DateOnly? asked = InputQuery.Bounded(request.Date, time);

        // The row is written here so that a refusal keeps its type, and the caretaker carries on should this node die next.
        Run run = await database.WriteAsync(async session =>
        {
            Timeline timeline = await session.TimelineAsync();
            PeriodCalendar calendar = timeline.Calendar ?? throw new InputException("store", "it has no sales yet. Send some, or send items with a period.");
            return await session.BeginRunAsync(calendar.Start(timeline.PeriodFor(new(), new(Date: asked), calendar)), request.Attempt, time.GetUtcNow());
        });
        return TypedResults.Accepted($"/api/v1/runs/{PeriodCalendar.Iso(run.Date)}", await grains.GetRun(run.Date).GetStatus());
    }

    private static async Task<IEnumerable<RunStatus>> ListAsync(Database database, int page = 1, int pageSize = 100)
    {
        long skip = SkuEndpoints.Skip(page, pageSize);
        return (await database.ReadAsync(session => session.RunsAsync(pageSize, skip))).Select(run => run.ToStatus());
    }

    // The table answers even while the run grain's node is frozen or lost.
    private static async Task<RunStatus> StatusAsync(DateOnly date, Database database) => (await database.ReadAsync(session => FindAsync(session, date))).ToStatus();

    private static async Task<IResult> OrdersAsync(HttpRequest request, DateOnly? date, string? format, string? supplier, Database database)
    {
        if (format is not (null or "csv" or "json" or "xlsx"))
            throw new InputException("format", "choose csv, json or xlsx.");
        (Run run, List<Order> orders) = await database.ReadAsync(async session =>
        {
            // A replan that began while the orders were being read would have mixed two attempts.
            Run finished = await FinishedAsync(session, date);
            List<Order> read = await session.OrdersAsync(finished.Period);
            return await session.RunAsync(finished.Date) == finished ? (finished, read) : throw new RunInProgressException(finished.Date);
        });
        orders.RemoveAll(order => supplier is not null && supplier != (order.Supplier ?? ""));
        if (!(format is "csv" or "xlsx" || (format is null && request.GetTypedHeaders().Accept.Any(type => type.MediaType == "text/csv"))))
            return TypedResults.Ok(orders);

        var file = new MemoryStream();
        OrdersFile.Write(file, orders, workbook: format == "xlsx");
        file.Position = 0;
        return TypedResults.Stream(file, format == "xlsx" ? Workbook : "text/csv; charset=utf-8", $"orders-{PeriodCalendar.Iso(run.Date)}.{format ?? "csv"}");
    }

    private static async Task<Run> FindAsync(Session session, DateOnly date) =>
        (await session.CalendarAsync() is { } calendar && date.Year > 1 ? await session.RunAsync(calendar.Start(calendar.PeriodOf(date))) : null)
        ?? throw new RefusalException(StatusCodes.Status404NotFound, $"No tick is on record for {PeriodCalendar.Iso(date)}.");

    // Part of a period's orders must never pass for all of them.
    public static async Task<Run> FinishedAsync(Session session, DateOnly? date)
    {
        Run run = date is { } given ? await FindAsync(session, given)
            : (await session.RunsAsync(1)).SingleOrDefault() ?? throw new RefusalException(StatusCodes.Status404NotFound, "No period has been ticked yet.");
        return run.FinishedAt is null ? throw new RunInProgressException(run.Date) : run;
    }
}
