using System.Text.Json.Serialization;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Sku">The shop's code.</param>
/// <param name="Quantity">The units that came.</param>
internal sealed record CountedLine(string Sku, [property: JsonRequired] double Quantity);

/// <param name="Date">The day on which the goods came.</param>
/// <param name="Lines">Those that came short or over. Of any other, all that was still open came.</param>
/// <param name="Close">Whether to stop waiting for what has not come.</param>
internal sealed record Receive([property: JsonRequired] DateOnly Date, CountedLine[]? Lines = null, bool Close = false);

/// <param name="Order">The purchase order as it then stands.</param>
/// <param name="Warnings">What the sender should know.</param>
internal sealed record Received(PurchaseOrder Order, IReadOnlyList<string> Warnings);

/// <summary>Hands out purchase orders, and takes the buyer's decisions on them.</summary>
internal static class PurchaseEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict);
        api.MapGet("/purchase-orders", ListAsync).WithSummary("Purchase orders without their lines, newest first.");
        api.MapGet("/purchase-orders/{number}", GetAsync)
            .Produces<PurchaseOrder>(
                StatusCodes.Status200OK,
                "application/json",
                "text/csv",
                MediaTypes.Workbook,
                MediaTypes.Pdf
            )
            .WithSummary("A purchase order with its lines. For a file to send, give format=csv, xlsx or pdf.");
        MapAction(api, PurchaseAction.Approve).WithSummary("Approve a draft.");
        MapAction(api, PurchaseAction.Cancel).WithSummary("Cancel a purchase order of which nothing has come.");
        MapAction(api, PurchaseAction.Close).WithSummary("Stop waiting for the rest of a purchase order.");
        api.MapPost(
                "/purchase-orders/{number}/receive",
                (string number, Receive delivery, Caller caller, Database database, IGrainFactory grains) =>
                    ReceiveAsync(number, delivery, caller.Signs(database.Now), database, grains)
            )
            .WithSummary(
                "Book a day's delivery, whole or short. It replaces what was booked of the order for that day."
            );
    }

    public static async Task<List<PurchaseOrder>> FindAsync(
        Session session,
        DateOnly? date,
        string? supplier,
        string? location,
        PurchaseState? state
    )
    {
        Run? run = date is null ? null : await RunLookup.FinishedAsync(session, date);
        List<PurchaseOrder> orders = await session.PurchaseOrdersAsync(
            new(run?.Period, Supplier: supplier, Location: location)
        );
        return state is null ? orders : orders.FindAll(order => order.State == state);
    }

    public static async Task<PurchaseOrder> ReadAsync(Session session, string number)
    {
        PurchaseNumber parsed = Parsed(number);
        if (await session.UnfinishedRunAsync() is { } running && running.Date == parsed.Date)
            throw new RunInProgressException(running.Date);
        return await session.PurchaseOrderAsync(parsed) ?? throw NotFound(parsed);
    }

    public static async Task<PurchaseOrder> DecideAsync(
        string number,
        PurchaseAction action,
        Signature signature,
        Database database,
        IGrainFactory grains
    )
    {
        PurchaseNumber parsed = Parsed(number);
        PurchaseOutcome outcome = await database.WriteAsync(session => session.DecideAsync(parsed, action, signature))
            ?? throw NotFound(parsed);
        await grains.AmendAsync(outcome.Amended);
        return outcome.Order;
    }

    public static async Task<Received> ReceiveAsync(
        string number,
        Receive delivery,
        Signature signature,
        Database database,
        IGrainFactory grains
    )
    {
        var note = new DeliveryNote(Parsed(number), delivery.Date, UnitsByCode(delivery.Lines ?? []));
        PurchaseOutcome outcome = await Intake.WithinAsync(database, session =>
            session.BookAsync(note, delivery.Close, signature)
        ) ?? throw NotFound(note.Number);
        await grains.AmendAsync(outcome.Amended);
        return new(outcome.Order, outcome.Warnings);
    }

    private static Dictionary<string, double> UnitsByCode(CountedLine[] lines)
    {
        Dictionary<string, double> units = [];
        foreach (CountedLine? line in lines)
        {
            if (line?.Sku is null || !units.TryAdd(line.Sku, line.Quantity))
                throw new InputException("lines", "each needs a sku, and no two the same.");
        }

        return units;
    }

    private static RouteHandlerBuilder MapAction(RouteGroupBuilder api, PurchaseAction action) =>
        api.MapPost(
            $"/purchase-orders/{{number}}/{Choices<PurchaseAction>.Name(action)}",
            (string number, Caller caller, Database database, IGrainFactory grains) =>
                DecideAsync(number, action, caller.Signs(database.Now), database, grains)
        );

    private static async Task<IEnumerable<PurchaseOrder>> ListAsync(
        Inquiry store,
        DateOnly? date,
        string? supplier,
        string? location,
        string? state,
        int page = 1,
        int pageSize = 100
    )
    {
        OptionChecks.RefuseNul(supplier, nameof(supplier));
        OptionChecks.RefuseNul(location, nameof(location));
        int skip = (int)Math.Min(int.MaxValue, Parameters.RowsBefore(page, pageSize));
        PurchaseState? wanted = InputQuery.ParseChoice<PurchaseState>(state, nameof(state));
        List<PurchaseOrder> orders = await store.ReadAsync(session =>
            FindAsync(session, date, supplier, location, wanted)
        );
        return orders.Skip(skip).Take(pageSize);
    }

    private static async Task<IResult> GetAsync(string number, string? format, bool? inline, Inquiry store)
    {
        DocumentFormat? asFile =
            format == "json" ? null : InputQuery.ParseChoice<DocumentFormat>(format, nameof(format));
        PurchaseOrder order = await store.ReadAsync(session => ReadAsync(session, number));
        if (asFile is not { } kind)
            return TypedResults.Ok(order);

        var file = new MemoryStream();
        PurchaseOrderFile.Write(file, order, kind);
        file.Position = 0;
        string mediaType = kind switch
        {
            DocumentFormat.Csv => MediaTypes.Csv,
            DocumentFormat.Xlsx => MediaTypes.Workbook,
            _ => MediaTypes.Pdf,
        };
        // Without a file's name a browser shows the PDF, from where it can be printed.
        bool isShown = inline is true && kind == DocumentFormat.Pdf;
        return TypedResults.Stream(file, mediaType, isShown ? null : PurchaseOrderFile.NameOf(order, kind));
    }

    public static PurchaseNumber Parsed(string number) =>
        PurchaseNumber.Parse(number) ?? throw new InputException("number", "it must be like PO-20251201-7.");

    public static RefusalException NotFound(PurchaseNumber number) =>
        new(StatusCodes.Status404NotFound, $"There is no purchase order {number}.");
}
