using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>
/// The stored <see cref="Pool"/>. Intake deletes it when the history that it was learned from changes.
/// </summary>
internal static class PoolRow
{
    private const int SkusPerQuery = 500;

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

    /// <returns>The pool for the run, as JSON.</returns>
    public static async Task<string> GetOrLearnAsync(
        Database database,
        HistoryReader history,
        Run run,
        ReportProgress progress,
        CancellationToken cancellation
    )
    {
        string? stored = await database.ReadAsync(session => JsonForAsync(session, history.Window));
        if (stored is not null)
            return stored;

        Pool learned = await database.ReadAsync(session => LearnAsync(session, history, run, progress, cancellation));
        string json = StoredJson.Write(learned);
        await database.WriteAsync(session => TryStoreAsync(session, run, history.Window, json));
        return json;
    }

    public static Task DeleteIfLearnedFromAsync(Session session, Period period) =>
        session.ExecuteAsync("DELETE FROM pools WHERE cut_period > $1", period);

    private static Task<string?> JsonForAsync(Session session, HistoryWindow window)
    {
        const string Sql = "SELECT pool FROM pools WHERE from_period = $1 AND cut_period = $2";
        return session.SingleOrNullAsync(Sql, row => row.GetString(0), window.From, window.Cut);
    }

    private static async Task<bool> TryStoreAsync(Session session, Run run, HistoryWindow window, string json)
    {
        // Input stands still only while the run lasts, so a driver that wakes up after its end must not store what it
        // read.
        await session.LockAsync();
        Run? current = await session.UnfinishedRunAsync();
        if (!run.IsStillRunning(current))
            return false;

        const string Sql = "INSERT INTO pools (from_period, cut_period, pool) VALUES ($1, $2, $3)";
        await session.ExecuteAsync("DELETE FROM pools");
        await session.ExecuteAsync(Sql, window.From, window.Cut, json);
        return true;
    }

    private static async Task<Pool> LearnAsync(
        Session session,
        HistoryReader history,
        Run run,
        ReportProgress progress,
        CancellationToken cancellation
    )
    {
        var learner = new PoolLearner(
            history.Calendar,
            history.Window,
            await history.Announcements.AreAnyAsync(session)
        );
        long total = (long)learner.PassesLeft * run.Total;
        long done = 0;
        void Added(int skus)
        {
            done += skus;
            progress(done, total);
        }

        Added(skus: 0);
        while (!learner.Done)
        {
            await AddEverySkuAsync(learner, session, history, Added, cancellation);
            learner.EndPass();
        }

        return learner.Pool;
    }

    private static PoolHistory PastOf(SkuHistory history) => new(history.Series, history.Announced);

    private static async Task AddEverySkuAsync(
        PoolLearner learner,
        Session session,
        HistoryReader history,
        Action<int> added,
        CancellationToken cancellation
    )
    {
        HistoryWindow window = history.Window;
        List<SkuRow> skus = await session.SkusAfterAsync(0, SkusPerQuery);
        while (skus.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            Func<SkuRow, SkuHistory> layOut = await history.FetchAsync(session, skus, _ => window.From, window.Cut);

            // A replaced SKU's sales are its successor's now.
            List<SkuRow> current = skus.FindAll(sku => sku.Item.ReplacedBy is null);
            learner.Add(current.ConvertAll(sku => sku.Item), index => PastOf(layOut(current[index])));
            added(skus.Count);

            skus = await session.SkusAfterAsync(skus[^1].Id, SkusPerQuery);
        }
    }
}
