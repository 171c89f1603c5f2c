using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>
/// The stored <see cref="Pool"/>. Intake deletes it when the history that it was learned from changes.
/// </summary>
internal static class PoolRow
{
    /// <summary>
    /// The pool as it is stored, with a mark that changes with it. It is read only if the mark is not the one known.
    /// </summary>
    /// <returns>Null if no pool is stored.</returns>
    public static async Task<(string Mark, Pool? Pool)?> StoredAsync(Session session, string? knownMark)
    {
        const string MarkSql = "SELECT cut_period, (SELECT pool_version FROM skus ORDER BY id LIMIT 1) FROM pools";
        List<string> marks = await session.QueryAsync(MarkSql, row => $"{row.GetValue(0)} {row.GetValue(1)}");
        if (marks.Count != 1)
            return null;

        string mark = marks[0];
        if (mark == knownMark)
            return (mark, null);

        Pool? pool = await session.SingleOrNullAsync("SELECT pool FROM pools", row => row.GetPool(0));
        return (mark, pool);
    }

    /// <returns>The pool as JSON; null unless it was learned from this window.</returns>
    public static Task<string?> JsonForAsync(Session session, HistoryWindow window)
    {
        const string Sql = "SELECT pool FROM pools WHERE from_period = $1 AND cut_period = $2";
        return session.SingleOrNullAsync(Sql, row => row.GetString(0), window.From, window.Cut);
    }

    public static Task<bool> HasAsync(Session session, HistoryWindow window)
    {
        const string Sql = "SELECT EXISTS (SELECT 1 FROM pools WHERE from_period = $1 AND cut_period = $2)";
        return session.SingleAsync(Sql, row => row.GetBoolean(0), window.From, window.Cut);
    }

    /// <param name="session">A transaction.</param>
    /// <param name="run">The run for which it was learned.</param>
    /// <param name="window">What it was learned from.</param>
    /// <param name="json">The pool.</param>
    public static async Task<bool> TryStoreAsync(Session session, Run run, HistoryWindow window, string json)
    {
        // Input stands still only while the run lasts, so a driver that wakes up after its end must not store what it
        // read.
        if (await session.LockIfRunningAsync(run) is null)
            return false;

        const string Sql = "INSERT INTO pools (from_period, cut_period, pool) VALUES ($1, $2, $3)";
        await session.ExecuteAsync("DELETE FROM pools");
        await session.ExecuteAsync(Sql, window.From, window.Cut, json);
        return true;
    }

    public static Task DeleteIfLearnedFromAsync(Session session, Period period) =>
        session.ExecuteAsync("DELETE FROM pools WHERE cut_period > $1", period);
}
