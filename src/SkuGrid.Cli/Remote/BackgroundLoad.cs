using System.Collections.Concurrent;
using System.Diagnostics;
using MathNet.Numerics.Statistics;
using SkuGrid.Planning.Generating;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Solving;

namespace SkuGrid.Cli;

/// <summary>The questions that a load test keeps asking while it ticks, and how they were answered.</summary>
internal sealed class BackgroundLoad(HttpClient http, SimulatedSku[] fleet)
{
    private const double WhatIfMean = 20;
    private const double WhatIfSd = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    private readonly ConcurrentBag<double> readMilliseconds = [];
    private int whatIfs;
    private int errors;

    public int Reads => readMilliseconds.Count;

    public int WhatIfs => whatIfs;

    public int Errors => errors;

    /// <summary>In milliseconds; 0 if nothing was read.</summary>
    public double ReadLatency(int percentile) => readMilliseconds.IsEmpty ? 0 : readMilliseconds.Percentile(percentile);

    /// <summary>Starts the loops. The task ends when they have all been stopped.</summary>
    public Task RunAsync(int readers, int askers, CancellationToken stop)
    {
        List<Task> loops = [];
        for (int loop = 0; loop < readers + askers; loop++)
        {
            var random = new Random(loop);
            Func<Item, CancellationToken, Task> ask = loop < readers ? ReadStateAsync : AskWhatIfAsync;
            loops.Add(Task.Run(() => KeepAskingAsync(ask, random, stop), CancellationToken.None));
        }

        return Task.WhenAll(loops);
    }

    private async Task KeepAskingAsync(Func<Item, CancellationToken, Task> ask, Random random, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            Item item = fleet[random.Next(fleet.Length)].Item;
            try
            {
                await ask(item, stop);
            }
            catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
            {
                if (!stop.IsCancellationRequested)
                    Interlocked.Increment(ref errors);
            }

            await Task.Delay(Pause, CancellationToken.None);
        }
    }

    private async Task ReadStateAsync(Item item, CancellationToken stop)
    {
        long started = Stopwatch.GetTimestamp();
        string path = $"skus/state?sku={item.Id.Sku}&location={item.Id.Location}";
        using HttpResponseMessage response = await http.GetAsync(path, stop);
        response.EnsureSuccessStatusCode();
        readMilliseconds.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
    }

    private async Task AskWhatIfAsync(Item item, CancellationToken stop)
    {
        HttpContent question = ApiClient.Json(SolveRequest.Like(item, WhatIfMean, WhatIfSd));
        using HttpResponseMessage response = await http.PostAsync("solve", question, stop);
        response.EnsureSuccessStatusCode();
        Interlocked.Increment(ref whatIfs);
    }
}
