using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>What the parts on one node read only once for a run. It is kept for the latest run alone.</summary>
internal sealed class RunReaders(Database database, TuningCache tunings) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);

    private Run? current;
    private HistoryReader? history;
    private TickFeed? feed;

    public Task<HistoryReader> HistoryAsync(Run run) => turn.InTurnAsync(() => OpenHistoryAsync(run));

    public Task<TickFeed> FeedAsync(Run run) =>
        turn.InTurnAsync(async () =>
        {
            await tunings.ReadStoredOnceAsync();
            HistoryReader sales = await OpenHistoryAsync(run);
            return feed ??= await database.ReadAsync(session => TickFeed.OpenAsync(session, run, sales));
        });

    public void Dispose() => turn.Dispose();

    private async Task<HistoryReader> OpenHistoryAsync(Run run)
    {
        if (history is not null && run.IsSameAttempt(current))
            return history;

        history = await database.ReadAsync(session => HistoryReader.OpenAsync(session, run.Period));
        feed = null;
        current = run;
        return history;
    }
}
