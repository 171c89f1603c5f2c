using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Ticks;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>Does the work of the parts on one node. Every step may be repeated, and two workers on one part do no harm.</summary>
internal sealed partial class PartWorker(
    Database database,
    IGrainFactory grains,
    TuningCache tunings,
    ILocalSiloDetails node,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    ILogger<PartWorker> logger
) : IDisposable
{
    private const int LargestBatch = 512;

    // The thread pool serves in turn, so a query waits at each of its steps for the SKUs that are ready to run.
    private const int CallsBetweenPauses = 8;

    private readonly RunReaders readers = new(database, tunings);

    public async Task<PoolSums> MeasureAsync(Run run, SkuRange part, PoolPass pass)
    {
        HistoryReader history = await readers.HistoryAsync(run);
        return await PoolFeed.MeasureAsync(database, history, pass, part, lifetime.ApplicationStopping);
    }

    /// <returns>Whether the part has more to do.</returns>
    public async Task<bool> AdvanceAsync(Run run, SkuRange part, bool unload)
    {
        lifetime.ApplicationStopping.ThrowIfCancellationRequested();
        if (await LeftOfAsync(run, part) is not { Count: > 0 } left)
            return false;

        SkuRange batch = left.InPiecesOf(LargestBatch).First();
        TickFeed feed = await readers.FeedAsync(run);
        (SkuRow Sku, TickInput Input)[] inputs = await database.ReadAsync(session => feed.ReadAsync(session, batch));
        StateRow[] states = await database.ReadAsync(session =>
            SkuStates.ReadAsync(session, inputs.Select(each => each.Sku.Item.Id))
        );

        // Input stands still only while the run lasts, so a worker that slept through its end must not pass on what it
        // read.
        if (await LeftOfAsync(run, part) != left)
            return true;

        TickedSku[] results = await PacedAsync(
            inputs.Zip(states, (each, state) => TickAsync(run, each.Sku, each.Input, state, unload))
        );
        bool isCommitted = await database.WriteBrieflyAsync(session =>
            session.CommitBatchAsync(run, part, feed, results)
        );
        if (!isCommitted)
            return true;

        Report(run, results);
        return batch.LastId < part.LastId;
    }

    public void Dispose() => readers.Dispose();

    /// <summary>Starts a few calls at a time, and then lets all other work that is waiting go first.</summary>
    private static async Task<T[]> PacedAsync<T>(IEnumerable<Task<T>> calls)
    {
        List<Task<T>> started = [];
        foreach (Task<T>[] few in calls.Chunk(CallsBetweenPauses))
        {
            started.AddRange(few);
            await Task.Yield();
        }

        return await Task.WhenAll(started);
    }

    private Task<SkuRange?> LeftOfAsync(Run run, SkuRange part) =>
        database.ReadAsync(session => session.LeftOfAsync(run, part));

    private async Task<TickedSku> TickAsync(Run run, SkuRow sku, TickInput input, StateRow state, bool unload)
    {
        SiloAddress? home = unload ? null : node.SiloAddress;
        Task<Immutable<TickResult>> Call() => grains.Inside(input.Item.Id).Tick(input, state, run.StartedAt, home);

        Immutable<TickResult> result = await Resending.UntilAnsweredAsync(Call, time);
        return new TickedSku(sku, result.Value);
    }

    private void Report(Run run, TickedSku[] batch)
    {
        Telemetry.Orders.Add(batch.Count(ticked => ticked.IssuedOrder is not null));
        Telemetry.Failures.Add(batch.Count(ticked => ticked.Failed));
        foreach ((SkuRow sku, TickResult result) in batch.Where(ticked => ticked.Failed))
            LogFailure(run.Date, sku.Item.Id.Sku, sku.Item.Id.Location, result.Failure);
    }

    [LoggerMessage(LogLevel.Error, "The tick of {Date:yyyy-MM-dd} gave no order for {Sku} at '{Location}': {Cause}")]
    private partial void LogFailure(DateOnly date, string sku, string location, string? cause);
}
