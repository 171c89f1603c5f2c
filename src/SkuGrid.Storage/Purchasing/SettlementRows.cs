using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>
/// The last step of a run. A supplier's orders and their amendments commit together with the mark that it is settled, so
/// that they reach the pipelines once.
/// </summary>
internal static class SettlementRows
{
    /// <summary>Stands for all accounts, which a budget has settled together.</summary>
    public const int AllAccounts = 0;

    private const int StatesPerQuery = 1000;

    /// <summary>The accounts that the run has still to settle.</summary>
    public static async Task<int[]> UnsettledAsync(this Session session, Run run)
    {
        const string Sql = "SELECT account FROM run_settlements WHERE started_at = $1";
        int[] wanted = run.Budget is null ? await session.JointAccountsAsync() : [AllAccounts];
        if (wanted.Length == 0)
            return [];
        return
        [
            .. wanted.Except(
                await session.QueryAsync(Sql, row => row.GetInt32(0), run.StartedAt.ToUnixTimeMilliseconds())
            ),
        ];
    }

    /// <summary>Also true once the run has ended.</summary>
    public static async Task<bool> IsSettledAsync(this Session session, Run run, int account)
    {
        const string Sql = "SELECT COUNT(*) FROM run_settlements WHERE started_at = $1 AND account = $2";
        int marks = await session.SingleAsync(
            Sql,
            row => row.GetInt32(0),
            run.StartedAt.ToUnixTimeMilliseconds(),
            account
        );
        return marks > 0 || !run.IsStillRunning(await session.RunAsync(run.Date));
    }

    /// <summary>The orders of an account as the parts have committed them. A SKU that failed has no offer.</summary>
    public static async Task<ProposedOrder[]> ProposalsAsync(this Session session, Run run, int account)
    {
        const string Select = """
            SELECT orders.sku_id, detail, orders.sku_id IN (SELECT sku_id FROM failures WHERE period = $1) FROM orders
            """;
        const string OfAll = $"{Select} WHERE period = $1 AND account > $2";
        const string OfOne = $"""
            {Select} WHERE period = $1 AND sku_id IN (
              SELECT skus.id FROM accounts a JOIN skus ON skus.supplier = a.supplier AND skus.location = a.location
              WHERE a.id = $2
            )
            """;
        List<(int SkuId, Order Order, bool Failed)> rows = await (session with { IsPatient = true }).QueryAsync(
            account == AllAccounts ? OfAll : OfOne,
            row => (row.GetInt32(0), row.GetOrder(1), row.GetBoolean(2)),
            run.Period,
            account
        );

        List<ProposedOrder> proposals =
        [
            .. rows.Where(row => row.Failed).Select(row => new ProposedOrder(row.SkuId, row.Order)),
        ];
        foreach (var ticked in rows.Where(row => !row.Failed).Chunk(StatesPerQuery))
        {
            StateRow[] states = await SkuStates.ReadAsync(session, ticked.Select(row => row.Order.Id()));
            proposals.AddRange(ticked.Zip(states, (row, state) => ProposalOf(row.SkuId, row.Order, state, run)));
        }

        return [.. proposals.OrderBy(proposal => proposal.Order.Id())];
    }

    /// <returns>Whether this call recorded it.</returns>
    public static async Task<bool> CommitSettlementAsync(
        this Session session,
        Run run,
        int account,
        IReadOnlyList<(int SkuId, Order Order)> settled,
        PeriodCalendar calendar
    )
    {
        const string Mark = """
            INSERT INTO run_settlements (started_at, account) VALUES ($1, $2) ON CONFLICT (started_at, account) DO NOTHING
            """;

        // A failover may have lost some of the parts' work since it was read.
        if (await session.LockIfRunningAsync(run) is not { } current || current.Done < current.Total)
            return false;
        if (await session.ExecuteAsync(Mark, run.StartedAt.ToUnixTimeMilliseconds(), account) == 0)
            return false;

        Amendment Placing(Order order) =>
            new(Id: 0, run.Period, calendar.PeriodOf(order.Due), order.Quantity, AtSale: false);
        await session.ReviseOrdersAsync(run.Period, settled);
        await session.AddAmendmentsAsync(
            [.. settled.Where(line => line.Order.Quantity > 0).Select(line => (line.SkuId, Placing(line.Order)))],
            run.Period,
            run.StartedAt
        );
        return true;
    }

    /// <summary>A state with what its supplier's order has made of its offer. The stored one learns that at its next tick.</summary>
    public static async Task<SkuState> WithSettlementAsync(this Session session, SkuState state)
    {
        if (state.Offer is null)
            return state;

        SkuRow sku = (await session.SkusAsync([state.Item.Id]))[state.Item.Id];
        (Amendment[] news, Order? record) = await session.ChangesToAsync(state, sku.Id);
        return state.Amend(news, record);
    }

    private static async Task<int[]> JointAccountsAsync(this Session session)
    {
        SupplierBook suppliers = await session.SuppliersAsync();
        if (suppliers.Rows.Count == 0)
            return [];

        Dictionary<Account, int> accounts = await session.AccountsAsync();
        return [.. accounts.Where(each => suppliers.AreJoint(each.Key)).Select(each => each.Value).Order()];
    }

    private static ProposedOrder ProposalOf(int skuId, Order order, StateRow stored, Run run)
    {
        SkuState? state = stored.Payload is { } payload ? StoredPack.UnpackState(payload) : null;
        if (state is null || state.Period != run.Period || state.Attempt != run.Attempt)
            throw new StoreUnavailableException("The store no longer has the states that the run's orders came from.");
        return new(skuId, order) { Offer = state.Offer is { } offer ? (state.Item, offer) : null };
    }
}
