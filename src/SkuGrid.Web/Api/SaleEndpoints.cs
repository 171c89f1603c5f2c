using SkuGrid.Grains;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Id">The sender's name for the sale, unique for the SKU, which makes it safe to send again.</param>
/// <param name="Sku">The item's code.</param>
/// <param name="Quantity">Whole units sold.</param>
/// <param name="Location">The location's code.</param>
internal sealed record Sale(string Id, string Sku, double Quantity, string? Location = null);

/// <summary>Continuous review: orders that are placed at a sale, between two ticks.</summary>
internal static class SaleEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/sale-orders", ReorderAsync)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Reorder one sale at once. The period's sales are still sent as usual.");
        api.MapGet("/sale-orders", ListAsync)
            .WithSummary("The orders placed at sales since a period's tick, by default the latest's.");
    }

    private static async Task<SaleOrder> ReorderAsync(
        Sale sale,
        Caller caller,
        Inquiry store,
        Database database,
        IGrainFactory grains
    )
    {
        Check(sale);
        SkuRow sku = await SkuEndpoints.FindAsync(store, sale.Sku, sale.Location);
        SaleOrder order = await database.WriteAsync(session =>
            session.ReorderAsync(sku, sale.Id, sale.Quantity, caller.Signs(database.Now))
        );
        await grains.AmendAsync([sku]);
        return order;
    }

    private static void Check(Sale sale)
    {
        if (string.IsNullOrEmpty(sale.Id) || sale.Id.Length > SkuId.MaxLength || sale.Id.Contains('\0'))
            throw new InputException("id", $"give the sale a name of up to {SkuId.MaxLength} characters.");

        bool inRange = sale.Quantity is >= 1 and <= Files.Limits.Magnitude;
        if (!inRange || !double.IsInteger(sale.Quantity))
            throw new InputException("quantity", "it must be a whole number, from 1.");
        if (sale.Sku is null)
            throw new InputException("sku", "it is needed.");
    }

    private static Task<List<SaleOrder>> ListAsync(DateOnly? date, Inquiry store) =>
        store.ReadAsync(async session =>
        {
            Run run = await RunLookup.FinishedAsync(session, date);
            PeriodCalendar? calendar = await session.CalendarAsync();
            return calendar is null ? [] : await session.SaleOrdersAsync(calendar, run.Period);
        });
}
