using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>The stored <see cref="Pool"/>. Intake deletes it when the history that it was learned from changes.</summary>
internal static class PoolRow
{
    private const int SkusPerQuery = 500;

    /// <summary>The pool as it is stored, with a mark that changes with it. It is read only if the mark is not the one known.</summary>
    public static async Task<(string Mark, Pool? Pool)?> StoredAsync(Session session, string? knownMark) =>
        await session.QueryAsync("SELECT cut_period, (SELECT pool_version FROM skus ORDER BY id LIMIT 1) FROM pools", row => $"{row.GetValue(0)} {row.GetValue(1)}") is not [var mark] ? null
        : (mark, mark == knownMark ? null : (await session.QueryAsync("SELECT pool FROM pools", row => StoredJson.Read<Pool>(row.GetString(0)))).SingleOrDefault());

    /// <returns>The pool for the run, as JSON.</returns>
    public static async Task<string> GetOrLearnAsync(Database database, HistoryReader history, Run run, CancellationToken cancellation)
    {
        HistoryWindow window = history.Window;
        if (await database.ReadAsync(session => session.QueryAsync("SELECT pool FROM pools WHERE from_period = $1 AND cut_period = $2", row => row.GetString(0), window.From, window.Cut)) is [var stored])
            return stored;

        string learned = StoredJson.Write(await database.ReadAsync(session => LearnAsync(session, history, cancellation)));
        await database.WriteAsync(async session =>
        {
            // Input stands still only while the run lasts, so a driver that wakes up after its end must not store what it read.
            await session.LockAsync();
            if (await session.UnfinishedRunAsync() is not { } current || (current.Period, current.Attempt) != (run.Period, run.Attempt))
                return 0;
            await session.ExecuteAsync("DELETE FROM pools");
            return await session.ExecuteAsync("INSERT INTO pools (from_period, cut_period, pool) VALUES ($1, $2, $3)", window.From, window.Cut, learned);
        });
        return learned;
    }

    private static async Task<Pool> LearnAsync(Session session, HistoryReader history, CancellationToken cancellation)
    {
        var learner = new PoolLearner(history.Calendar, history.Window);
        for (; !learner.Done; learner.EndPass())
        {
            for (int after = 0; await session.SkusAfterAsync(after, SkusPerQuery) is [.., var last] skus; after = last.Id)
            {
                cancellation.ThrowIfCancellationRequested();
                foreach ((SkuRow sku, SkuHistory past) in skus.Zip(await history.ReadAsync(session, skus, _ => history.Window.From, history.Window.Cut)))
                    learner.Add(sku.Item, past.Series);
            }
        }

        return learner.Pool;
    }
}
