using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>Settles one supplier's order for one location, or all orders that share a budget.</summary>
[Alias("supplier-order")]
internal interface ISupplierOrderGrain : IGrainWithStringKey
{
    /// <summary>It may be called again, or on two nodes at once: only the first to commit counts.</summary>
    [Alias("settle")]
    [ResponseTimeout("00:10:00")]
    Task<Immutable<PartAnswer>> Settle([Immutable] Run run, int account);
}

[GrainType("supplier-order")]
internal sealed partial class SupplierOrderGrain(Database database, ILogger<SupplierOrderGrain> logger)
    : Grain,
        ISupplierOrderGrain
{
    public Task<Immutable<PartAnswer>> Settle(Run run, int account) =>
        PartAnswer.OfAsync(async () =>
        {
            await SettleAsync(run, account);
            return new();
        });

    private async Task SettleAsync(Run run, int account)
    {
        if (await database.ReadAsync(session => session.IsSettledAsync(run, account)))
            return;

        ProposedOrder[] proposals = await database.ReadAsync(session => session.ProposalsAsync(run, account));
        SupplierBook suppliers = await database.ReadAsync(session => session.SuppliersAsync());
        PeriodCalendar calendar = await database.ReadAsync(session => session.CalendarAsync()) ?? PeriodCalendar.Daily;

        HashSet<(int, Order)> unchanged = [.. proposals.Select(proposal => (proposal.SkuId, proposal.Order))];
        (int SkuId, Order Order)[] changed =
        [
            .. Decide(run, proposals, suppliers, calendar).Where(line => !unchanged.Contains(line)),
        ];
        await database.WriteAsync(session => session.CommitSettlementAsync(run, account, changed, calendar));
    }

    // A fault of the calculation would come again at every try, and must not keep the shop from its orders.
    private (int SkuId, Order Order)[] Decide(
        Run run,
        ProposedOrder[] proposals,
        SupplierBook suppliers,
        PeriodCalendar calendar
    )
    {
        try
        {
            return ProposedOrder.Settle(proposals, suppliers, run.Budget, calendar);
        }
        catch (Exception error)
        {
            LogFault(error, run.Date, proposals[0].Order.Supplier);
            return ProposedOrder.OneByOne(proposals);
        }
    }

    [LoggerMessage(
        LogLevel.Error,
        "The tick of {Date:yyyy-MM-dd} could not settle the order for '{Supplier}' as a whole."
    )]
    private partial void LogFault(Exception error, DateOnly date, string? supplier);
}
