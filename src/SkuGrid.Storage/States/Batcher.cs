using System.Collections.Concurrent;

namespace SkuGrid.Storage;

/// <summary>
/// Serves the requests that have gathered meanwhile with one call. A lone request goes at once, so batching adds no wait.
/// It has a thread of its own, since SQLite blocks its caller until the disk has answered.
/// </summary>
internal sealed class Batcher<TRequest, TResult> : IDisposable
{
    private const int Largest = 1024;

    private readonly BlockingCollection<(TRequest Request, TaskCompletionSource<TResult> Answer)> waiting = [];
    private readonly Thread thread;

    /// <param name="serve">Gives one result for each request, in their order. If it throws, all of them fail.</param>
    public Batcher(Func<TRequest[], Task<TResult[]>> serve) => (thread = new(() => Serve(serve)) { IsBackground = true }).Start();

    public Task<TResult> AskAsync(TRequest request)
    {
        var answer = new TaskCompletionSource<TResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting.Add((request, answer));
        return answer.Task;
    }

    public void Dispose()
    {
        waiting.CompleteAdding();
        thread.Join(TimeSpan.FromSeconds(2));
    }

    private void Serve(Func<TRequest[], Task<TResult[]>> serve)
    {
        foreach ((TRequest, TaskCompletionSource<TResult>) first in waiting.GetConsumingEnumerable())
        {
            List<(TRequest Request, TaskCompletionSource<TResult> Answer)> batch = [first];
            while (batch.Count < Largest && waiting.TryTake(out (TRequest, TaskCompletionSource<TResult>) next))
                batch.Add(next);
            try
            {
                TResult[] results = serve([.. batch.Select(each => each.Request)]).GetAwaiter().GetResult();
                for (int i = 0; i < results.Length; i++)
                    batch[i].Answer.SetResult(results[i]);
            }
            catch (Exception error)
            {
                batch.ForEach(each => each.Answer.TrySetException(error));
            }
        }
    }
}
