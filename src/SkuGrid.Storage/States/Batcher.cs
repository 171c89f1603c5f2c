using System.Collections.Concurrent;

namespace SkuGrid.Storage;

/// <summary>
/// Serves the requests that have gathered meanwhile with one call. It has a thread of its own, since SQLite blocks its
/// caller until the disk has answered.
/// </summary>
internal sealed class Batcher<TRequest, TResult> : IDisposable
{
    private const int LargestBatch = 1024;
    private const int SecondsToFinish = 2;

    // While requests keep coming it waits for this many, since each call costs as much as dozens of them.
    private const int WorthwhileBatch = 192;
    private const int MostPauses = 15;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(2);

    private readonly BlockingCollection<Pending> waiting = [];
    private readonly Func<TRequest[], Task<TResult[]>> serve;
    private readonly Thread thread;

    private Batcher(Func<TRequest[], Task<TResult[]>> serve)
    {
        this.serve = serve;
        thread = new Thread(ServeUntilDisposed) { IsBackground = true };
    }

    /// <param name="serve">Gives one result for each request, in their order. If it throws, all of them fail.</param>
    public static Batcher<TRequest, TResult> Start(Func<TRequest[], Task<TResult[]>> serve)
    {
        var batcher = new Batcher<TRequest, TResult>(serve);
        batcher.thread.Start();
        return batcher;
    }

    public Task<TResult> AskAsync(TRequest request)
    {
        var answer = new TaskCompletionSource<TResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting.Add(new Pending(request, answer));
        return answer.Task;
    }

    public void Dispose()
    {
        waiting.CompleteAdding();
        thread.Join(TimeSpan.FromSeconds(SecondsToFinish));
    }

    private void ServeUntilDisposed()
    {
        foreach (Pending first in waiting.GetConsumingEnumerable())
            Answer(GatherBehind(first));
    }

    private List<Pending> GatherBehind(Pending first)
    {
        WaitWhileMoreCome();
        List<Pending> batch = [first];
        while (batch.Count < LargestBatch && waiting.TryTake(out Pending next))
            batch.Add(next);
        return batch;
    }

    private void WaitWhileMoreCome()
    {
        for (int pauses = 0; pauses < MostPauses && waiting.Count < WorthwhileBatch; pauses++)
        {
            int before = waiting.Count;
            Thread.Sleep(Pause);
            if (waiting.Count == before)
                return;
        }
    }

    private void Answer(List<Pending> batch)
    {
        try
        {
            TRequest[] requests = [.. batch.Select(pending => pending.Request)];
            TResult[] results = serve(requests).GetAwaiter().GetResult();
            for (int i = 0; i < results.Length; i++)
                batch[i].Answer.SetResult(results[i]);
        }
        catch (Exception error)
        {
            foreach (Pending pending in batch)
                pending.Answer.TrySetException(error);
        }
    }

    private readonly record struct Pending(TRequest Request, TaskCompletionSource<TResult> Answer);
}
