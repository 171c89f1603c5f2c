using System.Diagnostics;
using SkuGrid.Contracts;
using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Generating;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Web;

namespace SkuGrid.Cli;

/// <param name="Skus">The size of the fleet.</param>
/// <param name="Days">The days to tick.</param>
/// <param name="Readers">Loops that query one SKU after another.</param>
/// <param name="Askers">Loops that keep the simulation pool busy with what-ifs.</param>
/// <param name="Seed">Chooses the fleet and its demand.</param>
internal sealed record LoadTestSettings(int Skus, int Days, int Readers, int Askers, int Seed)
{
    /// <summary>Where any deliveries come late, the cluster is sent receipts, and learns of that.</summary>
    public LateDeliveries Late { get; init; } = new(Seed);

    /// <summary>Whether the SKUs have a shelf life. The cluster is then told what is thrown away.</summary>
    public bool Fresh { get; init; }
}

/// <summary>
/// Plays a retailer: sells simulated demand from shelves that the cluster's orders refill, while readers query it.
/// </summary>
internal sealed class LoadTest
{
    // By these two the test knows its own SKUs from real ones.
    private const string Prefix = "loadtest-";
    private const string Supplier = "SkuGrid load test";

    private const int HistoryDays = 28;
    private const int RowsPerRequest = 50_000;

    private static readonly DateOnly StartOfEmptyStore = new(2000, 1, 3);

    private readonly ApiClient api;
    private readonly LoadTestSettings settings;
    private readonly SimulatedSku[] fleet;
    private readonly ReplayShelf[] shelves;
    private readonly List<ReceiptRow> coming = [];

    private LoadTest(ApiClient api, LoadTestSettings settings, SimulatedSku[] fleet, ReplayShelf[] shelves)
    {
        this.api = api;
        this.settings = settings;
        this.fleet = fleet;
        this.shelves = shelves;
    }

    public static LoadTest Create(ApiClient api, LoadTestSettings settings)
    {
        var fleet = new SimulatedSku[settings.Skus];
        var shelves = new ReplayShelf[settings.Skus];
        for (int index = 0; index < settings.Skus; index++)
        {
            fleet[index] = new(settings.Seed, index, settings.Skus, Prefix, fresh: settings.Fresh);
            shelves[index] = new(fleet[index].Item);
        }

        return new(api, settings, fleet, shelves);
    }

    public async Task<LoadTestResult> RunAsync(ReportProgress progress, CancellationToken cancellation)
    {
        await RefuseRealStoreAsync(cancellation);
        DateOnly first = await PrepareAsync(cancellation);

        var load = new BackgroundLoad(api.Http, fleet);
        using var stopLoad = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task loading = load.RunAsync(settings.Readers, settings.Askers, stopLoad.Token);
        List<PlayedDay> days = [];
        try
        {
            for (int day = 0; day < settings.Days; day++)
            {
                days.Add(await PlayDayAsync(first, day, cancellation));
                progress(days.Count, settings.Days);
            }
        }
        finally
        {
            await stopLoad.CancelAsync();
            await loading;
        }

        int wrongOrders = await CountWrongOrdersAsync(days, cancellation);
        return Summarize(days, load, wrongOrders);
    }

    private async Task RefuseRealStoreAsync(CancellationToken cancellation)
    {
        string onlyOurs = $"search={Prefix}&supplier={Uri.EscapeDataString(Supplier)}";
        SkuPage all = await api.GetAsync<SkuPage>("skus?pageSize=1", cancellation);
        SkuPage ours = await api.GetAsync<SkuPage>($"skus?pageSize=1&{onlyOurs}", cancellation);
        int real = all.Total - ours.Total;
        if (real != 0)
        {
            throw new InputException(
                "--server",
                $"its store holds {real} real SKU(s), which a load test would tick with made-up dates. "
                    + "Use a store of its own."
            );
        }
    }

    /// <summary>Sends items, four weeks of history and empty shelves, and returns the first date to tick.</summary>
    private async Task<DateOnly> PrepareAsync(CancellationToken cancellation)
    {
        RunStatus[] latest = await api.LatestRunAsync(cancellation);
        DateOnly start = latest.Length == 0 ? StartOfEmptyStore : latest[0].Date.AddDays(1);
        DateOnly first = start.AddDays(HistoryDays);
        string query = $"?period=day&date={PeriodCalendar.Iso(first)}";

        await PostAsync("items" + query, fleet.Select(sku => RowOf(sku.Item)), cancellation);
        await PostAsync("sales", fleet.SelectMany(sku => HistoryOf(sku, start)), cancellation);
        await PostAsync("counts" + query, fleet.Select(sku => EmptyShelf(sku.Item.Id)), cancellation);
        OpenOrderRow[] noOrders = [];
        await api.SendAsync<Taken>(HttpMethod.Put, "open-orders" + query, () => ApiClient.Json(noOrders), cancellation);

        // A receipt, even of nothing, tells the cluster that a SKU's goods come only by receipts.
        if (settings.Late.Share > 0)
        {
            await PostAsync(
                "receipts",
                fleet.Select(sku => NothingReceived(sku.Item.Id, first.AddDays(-1))),
                cancellation
            );
        }

        return first;
    }

    private static ItemRow RowOf(Item item) =>
        new(
            item.Id.Sku,
            item.Id.Location,
            item.LeadTime,
            item.HoldingCost,
            item.GoalValue,
            Group: item.Group,
            Supplier: Supplier,
            ShelfLife: ItemRow.ShelfLifeText(item),
            WasteCost: item.WasteCost,
            FifoShare: item.FifoShare
        );

    private static CountRow EmptyShelf(SkuId id) => new(id.Sku, OnHand: 0, id.Location);

    private static ReceiptRow NothingReceived(SkuId id, DateOnly date) => new(date, id.Sku, Quantity: 0, id.Location);

    private static IEnumerable<SalesRow> HistoryOf(SimulatedSku sku, DateOnly start)
    {
        for (int day = 0; day < HistoryDays; day++)
        {
            DateOnly date = start.AddDays(day);
            yield return new(date, sku.Item.Id.Sku, sku.Next(date), sku.Item.Id.Location);
        }
    }

    /// <summary>Ticks, fetches the orders, and sends what the shelves then sell.</summary>
    private async Task<PlayedDay> PlayDayAsync(DateOnly first, int day, CancellationToken cancellation)
    {
        DateOnly date = first.AddDays(day);
        long started = Stopwatch.GetTimestamp();
        RunStatus run = await api.TickAsync(new(date), progress: _ => { }, cancellation);
        double tickSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds;

        double?[] orders = await OrdersAsync(date, cancellation);
        IEnumerable<SalesRow> sales = orders.Select((order, index) => Trade(index, date, day, order ?? 0));
        await PostAsync("sales", sales, cancellation);
        await PostAsync("waste", WasteOn(date), cancellation);
        await PostAsync("receipts", coming.Where(receipt => receipt.Date == date), cancellation);
        coming.RemoveAll(receipt => receipt.Date == date);
        return new(date, tickSeconds, run.Failed, orders);
    }

    /// <summary>Places one SKU's order, and serves the day's demand from its shelf.</summary>
    private SalesRow Trade(int index, DateOnly date, int day, double order)
    {
        SimulatedSku sku = fleet[index];
        ReplayShelf shelf = shelves[index];
        int leadTime = sku.Item.LeadTime;

        // The shelf is empty until the first order arrives. Those days do not count, but the test's last always does.
        bool counted = day >= Math.Min(leadTime, settings.Days - 1);
        var demand = new Observation(Trading.Open, null, sku.Next(date), 0);
        var today = new Period(date.DayNumber);
        int takes =
            leadTime + settings.Late.Delay(new(Supplier, sku.Item.Id.Location), today, leadTime, statedChances: null);
        if (order > 0 && settings.Late.Share > 0)
            coming.Add(new(date.AddDays(takes), sku.Item.Id.Sku, order, sku.Item.Id.Location, Ordered: date));

        (Observation sales, _) = shelf.Step(today, new OpenOrder(today + takes, order), demand, counted);
        return new(date, sku.Item.Id.Sku, sales.Sold, sku.Item.Id.Location, sales.InStock);
    }

    private IEnumerable<WasteRow> WasteOn(DateOnly date) =>
        fleet
            .Zip(shelves, (sku, shelf) => new WasteRow(date, sku.Item.Id.Sku, shelf.WastedLast, sku.Item.Id.Location))
            .Where(row => row.Quantity > 0);

    private async Task PostAsync<T>(string path, IEnumerable<T> rows, CancellationToken cancellation)
    {
        foreach (T[] part in rows.Chunk(RowsPerRequest))
            await api.SendAsync<Taken>(HttpMethod.Post, path, () => ApiClient.Json(part), cancellation);
    }

    /// <summary>Each SKU's order, in the order of the fleet; null where it has none or several.</summary>
    private async Task<double?[]> OrdersAsync(DateOnly date, CancellationToken cancellation)
    {
        Order[] orders = await api.OrdersAsync(date, cancellation);
        ILookup<SkuId, double> quantities = orders.ToLookup(order => order.Id(), order => order.Quantity);
        return [.. fleet.Select(sku => OnlyOne([.. quantities[sku.Item.Id]]))];
    }

    private static double? OnlyOne(double[] quantities) => quantities.Length == 1 ? quantities[0] : null;

    /// <summary>Fetches every day's orders again, and compares them with those that were placed.</summary>
    private async Task<int> CountWrongOrdersAsync(List<PlayedDay> days, CancellationToken cancellation)
    {
        int wrong = 0;
        foreach (PlayedDay day in days)
        {
            double?[] stored = await OrdersAsync(day.Date, cancellation);
            for (int index = 0; index < stored.Length; index++)
            {
                if (stored[index] is null || stored[index] != day.Orders[index])
                    wrong++;
            }
        }

        return wrong;
    }

    private LoadTestResult Summarize(List<PlayedDay> days, BackgroundLoad load, int wrongOrders)
    {
        double[] tickSeconds = [.. days.Select(day => day.TickSeconds)];
        double demand = shelves.Sum(shelf => shelf.Demand);
        double lost = shelves.Sum(shelf => shelf.Lost);
        return new(
            Skus: settings.Skus,
            Periods: settings.Days,
            SkusPerSecond: (double)settings.Skus * settings.Days / tickSeconds.Sum(),
            MeanTickSeconds: tickSeconds.Average(),
            MaxTickSeconds: tickSeconds.Max(),
            Reads: load.Reads,
            ReadP50Ms: load.ReadLatency(percentile: 50),
            ReadP99Ms: load.ReadLatency(percentile: 99),
            WhatIfs: load.WhatIfs,
            Errors: load.Errors + days.Sum(day => day.FailedSkus),
            Retries: api.Retries,
            FillRate: demand > 0 ? 1 - lost / demand : 1,
            Cost: shelves.Sum(shelf => shelf.Cost),
            WrongOrders: wrongOrders,
            Waste: shelves.Sum(shelf => shelf.Wasted)
        );
    }

    private sealed record PlayedDay(DateOnly Date, double TickSeconds, int FailedSkus, double?[] Orders);
}
