using Microsoft.AspNetCore.Http.HttpResults;
using SkuGrid.Contracts;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Date">A date in the period to tick. Without it, the period after the last sales.</param>
/// <param name="Attempt">1, or one more than the latest attempt to replace its orders.</param>
/// <param name="Budget">The most that its orders may be worth together.</param>
internal sealed record StartRun(DateOnly? Date = null, int Attempt = 1, double? Budget = null);

/// <summary>Starts ticks, follows them, and hands out their orders.</summary>
internal static class RunEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/runs", StartAsync)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Start a period's tick. Sending it again starts nothing new.");
        api.MapGet("/runs", ListAsync).WithSummary("The runs, newest first.");
        api.MapGet("/runs/{date}", StatusAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("A run's progress.");
        api.MapGet("/runs/{date}/failures", FailuresAsync).WithSummary("The SKUs that gave no order, and why.");
        api.MapGet("/runs/{date}/warnings", WarningsAsync).WithSummary("What in a period's orders needs a look.");
        api.MapGet("/orders", OrdersAsync)
            .Produces<Order[]>(StatusCodes.Status200OK, "application/json", "text/csv", MediaTypes.Workbook)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary(
                "A period's orders, by default the latest's. "
                    + "For CSV, send format=csv or Accept: text/csv; for Excel, format=xlsx."
            );
        api.MapGet("/totals", TotalsAsync).WithSummary("Sums over a period's orders, by default the latest's.");
    }

    public static async Task<Accepted<RunStatus>> StartAsync(
        StartRun? request,
        Caller caller,
        Database database,
        IGrainFactory grains,
        TimeProvider time
    )
    {
        request ??= new StartRun();
        if (request.Attempt < 1)
            throw new InputException("attempt", "it must be 1 or more.");
        if (request.Budget < 0)
            throw new InputException("budget", "it must not be negative.");
        InputQuery.CheckDate(request.Date, time);

        // The row is written here so that a refusal keeps its type, and the caretaker carries on should this node die
        // next.
        Run run = await database.WriteAsync(session => BeginAsync(session, request, caller.Signs(time.GetUtcNow())));
        RunStatus? status = await grains.GetRun(run.Date).GetStatus();
        return TypedResults.Accepted($"/api/v1/runs/{PeriodCalendar.Iso(run.Date)}", status);
    }

    private static async Task<Run> BeginAsync(Session session, StartRun request, Signature signature)
    {
        Timeline timeline = await session.TimelineAsync();
        if (timeline.Calendar is not { } calendar)
            throw new InputException("store", "it has no sales yet. Send some, or send items with a period.");

        Period period = timeline.PeriodFor(new Input(), new PlanOptions(Date: request.Date), calendar);
        return await session.BeginRunAsync(calendar.Start(period), request.Attempt, signature, request.Budget);
    }

    private static async Task<IEnumerable<RunStatus>> ListAsync(
        Inquiry store,
        IGrainFactory grains,
        int page = 1,
        int pageSize = 100
    )
    {
        long skip = Parameters.RowsBefore(page, pageSize);
        List<Run> runs = await store.ReadAsync(session => session.RunsAsync(pageSize, skip));
        return await Task.WhenAll(runs.Select(grains.StatusWithPhaseAsync));
    }

    private static async Task<RunStatus> StatusAsync(DateOnly date, Inquiry store, IGrainFactory grains)
    {
        Run run = await store.ReadAsync(session => RunLookup.FindAsync(session, date));
        return await grains.StatusWithPhaseAsync(run);
    }

    private static Task<List<Failure>> FailuresAsync(DateOnly date, Inquiry store) =>
        store.ReadAsync(async session =>
        {
            Run run = await RunLookup.FindAsync(session, date);
            return await session.FailuresAsync(run.Period);
        });

    private static Task<string[]> WarningsAsync(DateOnly date, Inquiry store) =>
        store.ReadAsync(async session =>
        {
            (Run run, List<Order> orders) = await ReadOrdersAsync(session, date);
            return await PlanJob.WarningsAsync(session, run, orders);
        });

    private static Task<Totals> TotalsAsync(DateOnly? date, Inquiry store) =>
        store.ReadAsync(async session =>
        {
            Run run = await RunLookup.FinishedAsync(session, date);
            return await session.TotalsAsync(run);
        });

    private static async Task<IResult> OrdersAsync(
        HttpRequest request,
        DateOnly? date,
        string? format,
        string? supplier,
        Inquiry store
    )
    {
        if (format is not (null or "csv" or "json" or "xlsx"))
            throw new InputException("format", "choose csv, json or xlsx.");

        (Run run, List<Order> orders) = await store.ReadAsync(session => ReadOrdersAsync(session, date));
        if (supplier is not null)
            orders.RemoveAll(order => (order.Supplier ?? "") != supplier);

        format ??= AcceptsCsv(request) ? "csv" : "json";
        return format == "json" ? TypedResults.Ok(orders) : AsFile(orders, run.Date, format);
    }

    private static async Task<RunOrders> ReadOrdersAsync(Session session, DateOnly? date)
    {
        Run run = await RunLookup.FinishedAsync(session, date);
        List<Order> orders = await session.OrdersAsync(run.Period);

        // A replan that began while the orders were being read would have mixed two attempts.
        Run? runAfterwards = await session.RunAsync(run.Date);
        if (runAfterwards != run)
            throw new RunInProgressException(run.Date);

        return new RunOrders(run, orders);
    }

    private static bool AcceptsCsv(HttpRequest request) =>
        request.GetTypedHeaders().Accept.Any(type => type.MediaType == "text/csv");

    private static FileStreamHttpResult AsFile(List<Order> orders, DateOnly date, string format)
    {
        bool workbook = format == "xlsx";
        var file = new MemoryStream();
        OrdersFile.Write(file, orders, workbook: workbook);
        file.Position = 0;

        string contentType = workbook ? MediaTypes.Workbook : MediaTypes.Csv;
        return TypedResults.Stream(file, contentType, $"orders-{PeriodCalendar.Iso(date)}.{format}");
    }

    private sealed record RunOrders(Run Run, List<Order> Orders);
}
