using System.Collections.Concurrent;
using System.Diagnostics;
using MathNet.Numerics.Statistics;
using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Web;

namespace SkuGrid.Cli;

/// <summary>What a load test measured. <c>WrongOrders</c> counts the SKU-periods without exactly one order, or whose order later changed.</summary>
internal sealed record LoadTestResult(
    int Skus, int Periods, double SkusPerSecond, double MeanTickSeconds, double MaxTickSeconds, int Reads, double ReadP50Ms, double ReadP99Ms, int WhatIfs, int Errors, int Retries, double FillRate, double Cost, int WrongOrders);

/// <summary>Plays a retailer: sells simulated demand from shelves that the cluster's orders refill, while readers query it.</summary>
internal sealed class LoadTest(ApiClient api, int skus, int periods, int seed)
{
    private const string Prefix = "loadtest-", Supplier = "SkuGrid load test";
    private const int HistoryDays = 28, RowsPerRequest = 50_000;

    private readonly SimulatedSku[] fleet = [.. Enumerable.Range(0, skus).Select(index => new SimulatedSku(seed, index, skus, Prefix))];
    private readonly ConcurrentBag<double> latencies = [];
    private int errors, whatIfs;

    /// <param name="readers">Loops that query one SKU after another.</param>
    /// <param name="askers">Loops that keep the simulation pool busy with what-ifs.</param>
    /// <param name="periodDone">Told how many periods are done.</param>
    /// <param name="cancellation">Stops the test.</param>
    public async Task<LoadTestResult> RunAsync(int readers, int askers, Action<int> periodDone, CancellationToken cancellation)
    {
        DateOnly first = await PrepareAsync(cancellation);
        using var background = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task load = Task.WhenAll(Enumerable.Range(0, readers + askers).Select(i => Task.Run(() => KeepAskingAsync(i, read: i < readers, background.Token), CancellationToken.None)));

        ReplayShelf[] shelves = [.. fleet.Select(sku => new ReplayShelf(sku.Item))];
        List<double> ticks = [];
        List<double[]> placed = [];
        try
        {
            for (DateOnly date = first; date < first.AddDays(periods); date = date.AddDays(1), periodDone(ticks.Count))
            {
                long started = Stopwatch.GetTimestamp();
                Interlocked.Add(ref errors, (await api.TickAsync(date, 1, _ => { }, cancellation)).Failed);
                ticks.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
                placed.Add(await OrdersAsync(date, cancellation));
                await PostAsync("sales", fleet.Select((sku, i) =>
                {
                    double order = double.IsNaN(placed[^1][i]) ? 0 : placed[^1][i];
                    (double sold, _) = shelves[i].Step(date.DayNumber, date.DayNumber + sku.Item.LeadTime, order, new(Trading.Open, null, sku.Next(date), 0), counted: date >= first.AddDays(Math.Min(sku.Item.LeadTime, periods - 1)));
                    return new SalesRow(date, sku.Item.Id.Sku, sold, sku.Item.Id.Location, shelves[i].OnHand > 0);
                }), cancellation);
            }
        }
        finally
        {
            await background.CancelAsync();
            await load;
        }

        int wrong = 0;
        for (int t = 0; t < periods; t++)
            wrong += (await OrdersAsync(first.AddDays(t), cancellation)).Where((quantity, i) => quantity != placed[t][i]).Count();
        double Percentile(int percent) => latencies.IsEmpty ? 0 : latencies.Percentile(percent);
        double demand = shelves.Sum(shelf => shelf.Demand);
        return new(
            skus, periods, (double)skus * periods / ticks.Sum(), ticks.Average(), ticks.Max(), latencies.Count, Percentile(50), Percentile(99), whatIfs, errors, api.Retries,
            demand > 0 ? 1 - shelves.Sum(shelf => shelf.Lost) / demand : 1, shelves.Sum(shelf => shelf.Cost), wrong);
    }

    /// <summary>Sends items, four weeks of history and empty shelves, and returns the first date to tick.</summary>
    private async Task<DateOnly> PrepareAsync(CancellationToken cancellation)
    {
        int all = (await api.GetAsync<SkuPage>("skus?pageSize=1", cancellation)).Total;
        int ours = (await api.GetAsync<SkuPage>($"skus?pageSize=1&search={Prefix}&supplier={Uri.EscapeDataString(Supplier)}", cancellation)).Total;
        if (all != ours)
            throw new InputException("--server", $"its store holds {all - ours} real SKU(s), which a load test would tick with made-up dates. Use a store of its own.");

        DateOnly start = (await api.GetAsync<RunStatus[]>("runs?pageSize=1", cancellation)).FirstOrDefault()?.Date.AddDays(1) ?? new(2000, 1, 3), first = start.AddDays(HistoryDays);
        string query = $"?period=day&date={PeriodCalendar.Iso(first)}";
        await PostAsync("items" + query, fleet.Select(sku => sku.Item).Select(item =>
            new ItemRow(item.Id.Sku, item.Id.Location, item.LeadTime, item.HoldingCost, item.GoalValue, Group: item.Group, Supplier: Supplier)), cancellation);
        await PostAsync("sales", fleet.SelectMany(sku => Enumerable.Range(0, HistoryDays).Select(start.AddDays).Select(date =>
            new SalesRow(date, sku.Item.Id.Sku, sku.Next(date), sku.Item.Id.Location))), cancellation);
        await PostAsync("counts" + query, fleet.Select(sku => new CountRow(sku.Item.Id.Sku, 0, sku.Item.Id.Location)), cancellation);
        await api.SendAsync<Taken>(HttpMethod.Put, "open-orders" + query, () => ApiClient.Json(Array.Empty<OpenOrderRow>()), cancellation);
        return first;
    }

    private async Task PostAsync<T>(string path, IEnumerable<T> rows, CancellationToken cancellation)
    {
        foreach (T[] part in rows.Chunk(RowsPerRequest))
            await api.SendAsync<Taken>(HttpMethod.Post, path, () => ApiClient.Json(part), cancellation);
    }

    /// <returns>Each SKU's order, or NaN, which equals nothing, where it has none or several.</returns>
    private async Task<double[]> OrdersAsync(DateOnly date, CancellationToken cancellation)
    {
        ILookup<SkuId, double> orders = (await api.GetAsync<Order[]>($"orders?date={PeriodCalendar.Iso(date)}", cancellation)).ToLookup(order => order.Id(), order => order.Quantity);
        return [.. fleet.Select(sku => orders[sku.Item.Id].ToArray() is [var only] ? only : double.NaN)];
    }

    private async Task KeepAskingAsync(int worker, bool read, CancellationToken stop)
    {
        var random = new Random(worker);
        while (!stop.IsCancellationRequested)
        {
            (Item item, long started) = (fleet[random.Next(skus)].Item, Stopwatch.GetTimestamp());
            try
            {
                using HttpResponseMessage response = read
                    ? await api.Http.GetAsync($"skus/state?sku={item.Id.Sku}&location={item.Id.Location}", stop)
                    : await api.Http.PostAsync("solve", ApiClient.Json(SolveRequest.Like(item, 20, 10)), stop);
                response.EnsureSuccessStatusCode();
                if (read)
                    latencies.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
                else
                    Interlocked.Increment(ref whatIfs);
            }
            catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
            {
                Interlocked.Add(ref errors, stop.IsCancellationRequested ? 0 : 1);
            }

            await Task.Delay(10, CancellationToken.None);
        }
    }
}
