using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <param name="Order">The purchase order as it then stands.</param>
/// <param name="Amended">The SKUs whose grains should be told.</param>
internal sealed record PurchaseOutcome(PurchaseOrder Order, IReadOnlyList<SkuRow> Amended)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>Approves, cancels and closes purchase orders. What is no longer to come is taken off its SKU's pipeline.</summary>
internal static class PurchaseDecisions
{
    /// <summary>Doing the same again changes nothing.</summary>
    /// <returns>Null if there is no order of that number.</returns>
    public static async Task<PurchaseOutcome?> DecideAsync(
        this Session session,
        PurchaseNumber number,
        PurchaseAction action,
        Signature signature
    )
    {
        await session.LockAsync();
        if (await session.UnfinishedRunAsync() is { } running)
            throw new RunInProgressException(running.Date);
        if (await session.PurchaseOrderAsync(number) is not { } before)
            return null;
        if (
            PurchaseStanding.After(action, before.State, isDecided: before.DecidedBy is not null, number)
            is not { } state
        )
        {
            return new(before, []);
        }

        Period period = await session.PeriodOfAsync(number) ?? default;
        Period latestPlanned = (await session.LatestRunAsync())?.Period ?? period;
        int[] amended = await session.SetStateAsync(period, number.Account, state, latestPlanned, signature);
        await session.RecordAsync(signature, AuditEntry.OfPurchase(before, state));
        if (state == PurchaseState.Cancelled)
            await session.SumUpAsync(period);

        PurchaseOrder after = await session.PurchaseOrderAsync(number) ?? before;
        if (state == PurchaseState.Approved && before.State == PurchaseState.Draft)
            await session.AnnounceAsync(WebhookEvent.OfApproval(after, signature.At));
        return new(after, await session.SkusByIdAsync(amended));
    }

    /// <summary>Cancels the drafts of earlier periods, as a tick begins. One that has had a delivery was sent after all.</summary>
    public static async Task LapseDraftsAsync(this Session session, Period period, Signature signature)
    {
        const string Sql =
            "SELECT period, account FROM purchase_orders WHERE state = 'Draft' AND period < $1 AND lines_received = 0";
        const string Mark =
            "UPDATE purchase_orders SET lapsed_period = $1, decided_by = NULL WHERE period = $2 AND account = $3";
        var drafts = await session.QueryAsync(Sql, row => (Period: row.GetPeriod(0), Account: row.GetInt32(1)), period);
        foreach ((Period placed, int account) in drafts)
        {
            // The tick that is about to begin takes in what is known in the period before it.
            await session.SetStateAsync(placed, account, PurchaseState.Cancelled, period - 1, signature);
            await session.ExecuteAsync(Mark, period, placed, account);
        }

        foreach (Period placed in drafts.Select(draft => draft.Period).Distinct())
            await session.SumUpAsync(placed);
    }

    /// <summary>
    /// Before a replan, makes overrides of the orders that a buyer has approved or closed, since they may have been sent. The
    /// others are made anew, and one that a buyer had cancelled as a draft, so that it cannot come back unseen.
    /// </summary>
    public static async Task KeepApprovedAsync(this Session session, Period period)
    {
        const string IsApproved = "state IN ('Approved', 'Closed') AND decided_by IS NOT NULL";
        const string Sql = $"""
            INSERT INTO overrides (period, sku_id, quantity, set_at)
            SELECT orders.period, sku_id, quantity, decided_at
            FROM orders JOIN purchase_orders p ON p.period = orders.period AND p.account = orders.account
            WHERE orders.period = $1 AND {IsApproved}
            ON CONFLICT (period, sku_id) DO NOTHING
            """;
        await session.ExecuteAsync(Sql, period);
        await session.ExecuteAsync("DELETE FROM purchase_orders WHERE period = $1 AND decided_by IS NULL", period);
        await session.ExecuteAsync(
            "UPDATE purchase_orders SET state = 'Draft', lines = 0 WHERE period = $1 AND state = 'Cancelled'",
            period
        );
    }

    /// <summary>After a replan, which has placed the closed orders of its period again, stops the waiting for them.</summary>
    public static async Task CloseAgainAsync(this Session session, Period period, DateTimeOffset now)
    {
        const string Sql = "SELECT account FROM purchase_orders WHERE period = $1 AND state = 'Closed'";
        foreach (int account in await session.QueryAsync(Sql, row => row.GetInt32(0), period))
            await session.TakeOffPipelinesAsync(period, account, knownPeriod: period, now);
    }

    /// <returns>The ids of the SKUs whose pipelines it changes.</returns>
    private static async Task<int[]> SetStateAsync(
        this Session session,
        Period period,
        int account,
        PurchaseState state,
        Period knownPeriod,
        Signature signature
    )
    {
        const string Sql =
            "UPDATE purchase_orders SET state = $1, decided_by = $2, decided_at = $3 WHERE period = $4 AND account = $5";

        string name = StoredNames.PurchaseStates.Name(state);
        await session.ExecuteAsync(Sql, name, signature.Actor, signature.At.ToUnixTimeMilliseconds(), period, account);
        if (state == PurchaseState.Approved)
            return [];

        List<(int SkuId, Order Order)> lines = await session.TakeOffPipelinesAsync(
            period,
            account,
            knownPeriod,
            signature.At
        );
        if (state == PurchaseState.Cancelled)
        {
            await session.ReviseOrdersAsync(
                period,
                lines.Select(line => (line.SkuId, line.Order with { Quantity = 0, Cancelled = line.Order.Quantity }))
            );
        }

        return [.. lines.Select(line => line.SkuId)];
    }

    /// <returns>The lines of the purchase order.</returns>
    private static async Task<List<(int SkuId, Order Order)>> TakeOffPipelinesAsync(
        this Session session,
        Period period,
        int account,
        Period knownPeriod,
        DateTimeOffset now
    )
    {
        const string Lines = "SELECT sku_id, detail FROM orders WHERE period = $1 AND account = $2 AND quantity > 0";
        PeriodCalendar calendar = await session.CalendarAsync() ?? PeriodCalendar.Daily;
        List<(int SkuId, Order Order)> lines = await session.QueryAsync(
            Lines,
            row => (row.GetInt32(0), row.GetOrder(1)),
            period,
            account
        );
        Amendment Cancelling(Order order) =>
            new(Id: 0, period, calendar.PeriodOf(order.Due), -order.Quantity, AtSale: false);
        await session.AddAmendmentsAsync(
            [.. lines.Select(line => (line.SkuId, Cancelling(line.Order)))],
            knownPeriod,
            now
        );

        return lines;
    }
}
