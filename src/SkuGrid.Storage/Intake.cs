using System.Runtime.InteropServices;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <param name="Calendar">The store's calendar; null while it has only items.</param>
/// <param name="Period">The period that counts and open orders were taken for, where there is one.</param>
/// <param name="Changed">Whether anything differed from what the store held.</param>
/// <param name="Amended">The SKUs whose placed orders changed, and whose grains should be told.</param>
internal sealed record IntakeResult(PeriodCalendar? Calendar, int? Period, bool Changed, IReadOnlyList<SkuRow> Amended)
{
    /// <summary>How many SKUs are new.</summary>
    public int Added { get; init; }
}

/// <summary>Takes an input into the store in one transaction: all of it, or none. Taking it again changes nothing.</summary>
internal sealed class Intake
{
    private const int SkusPerQuery = 1000;

    private readonly Session session;
    private readonly Input input;
    private readonly PeriodCalendar calendar;
    private readonly Dictionary<SkuId, SkuRow> skus;
    private readonly HashSet<SkuId> edited = [];
    private readonly Dictionary<(string Location, int Period), int> sellingChanges = [];
    private bool changed;

    // The earliest period whose sales, or whose SKUs' grouping, changed.
    private int earliestChange = int.MaxValue;

    private Intake(Session session, Input input, PeriodCalendar calendar, Dictionary<SkuId, SkuRow> skus) =>
        (this.session, this.input, this.calendar, this.skus) = (session, input, calendar, skus);

    /// <summary>Refuses what an empty store would refuse, so that bad input does not even create one.</summary>
    /// <returns>The calendar, and the period that would be planned.</returns>
    public static (PeriodCalendar Calendar, int Period) CheckForNewStore(Input input, PlanOptions options)
    {
        Dictionary<SkuId, Item> items = input.ItemsAfter(_ => null).ToDictionary(item => item.Id);
        if (items.Count == 0)
            throw NoItems();
        input.DropUnknown(items.ContainsKey);
        PeriodCalendar calendar = Timeline.Empty.CalendarFor(input, options);
        Timeline.Empty.CheckForJump(input, options, calendar);
        OverrideRows.Check(input, id => items[id], calendar);
        input.Review(items.GetValueOrDefault, calendar, []);
        return (calendar, Timeline.Empty.PeriodFor(input, options, calendar));
    }

    /// <summary>Takes the input as a plan would, with all its refusals and warnings, and then leaves no trace of it.</summary>
    public static Task<IntakeResult> TryAsync(Database database, Input input, PlanOptions options) =>
        database.IntakeTurn.InTurnAsync(() => database.WriteAsync(session => TakeAsync(session, input, options, planning: true, database.Now), commit: false));

    /// <param name="database">The store.</param>
    /// <param name="input">What to take in.</param>
    /// <param name="options">The period's length, and the date that counts and open orders are for.</param>
    /// <param name="planning">Whether a tick follows, so that a period is needed even without counts or open orders.</param>
    public static Task<IntakeResult> TakeAsync(Database database, Input input, PlanOptions options, bool planning) =>
        database.IntakeTurn.InTurnAsync(() => database.WriteAsync(session => TakeAsync(session, input, options, planning, database.Now)));

    private static async Task<IntakeResult> TakeAsync(Session session, Input input, PlanOptions options, bool planning, DateTimeOffset now)
    {
        await session.LockAsync();
        (Timeline timeline, Run? running) = (await session.TimelineAsync(), await session.UnfinishedRunAsync());
        Dictionary<SkuId, SkuRow> skus = await session.SkusAsync(input.Named());
        List<Item> items = input.ItemsAfter(id => skus.GetValueOrDefault(id)?.Item);
        int lastId = await session.CountSkusAsync();
        if (lastId == 0 && items.Count == 0)
            throw NoItems();

        bool needsPeriod = planning || input.Counts.Count > 0 || input.OpenOrders is not null;
        PeriodCalendar? calendar = needsPeriod || options.Period is not null || input.Sales.Count + input.Receipts.Count + input.Forecasts.Count + input.Overrides.Count > 0
            ? timeline.CalendarFor(input, options)
            : timeline.Calendar;
        if (calendar is not null)
            timeline.CheckForJump(input, options, calendar);
        int? period = needsPeriod && calendar is not null ? timeline.PeriodFor(input, options, calendar) : null;

        // Without a calendar the input holds only items, which never look at it.
        var intake = new Intake(session, input, calendar ?? PeriodCalendar.Daily, skus) { changed = calendar != timeline.Calendar };
        intake.TakeItems(items, lastId);
        input.DropUnknown(skus.ContainsKey);
        input.Review(id => skus.GetValueOrDefault(id)?.Item, calendar, input.SupplierClosures is null ? [] : await session.QueryAsync("SELECT DISTINCT supplier FROM skus", row => row.GetString(0)));
        await intake.TakeRestAsync(period, timeline.LatestPlanned, running);

        // An override leaves the revision alone, since the orders already issued follow it.
        (bool overridden, List<SkuRow> amended) = await session.SetOverridesAsync(input, skus, intake.calendar, timeline.LatestPlanned, now);
        if (overridden && running is not null)
            throw new RunInProgressException(running.Date);
        if (!planning && intake.changed && input.OpenOrders is not null && period <= timeline.LatestPlanned)
            input.Warnings.Add("That period is already planned, so these open orders count only if it is planned anew.");
        if (intake.changed)
            await session.ExecuteAsync("UPDATE store SET revision = revision + 1, period_kind = $1, week_start = $2", calendar?.Kind.ToString(), calendar?.WeekStart.ToString());
        return new IntakeResult(calendar, period, intake.changed || overridden, amended) { Added = skus.Values.Count(sku => sku.Id > lastId) };
    }

    private static InputException NoItems() => new("items.csv", "the store has no items yet, so this file is needed, with a row for each SKU." + Input.DefaultsHint);

    private async Task TakeRestAsync(int? period, int? latestPlanned, Run? running)
    {
        await TakeSalesAsync();
        await TakeForecastsAsync();
        changed |= await session.SetReceiptsAsync(input.Receipts.ToDictionary(sku => skus[sku.Key].Id, sku => sku.Value), calendar, latestPlanned);
        changed |= input.SupplierClosures is { } closures && await session.SetClosuresAsync(closures);
        if (period is { } stockPeriod)
            await TakeStockAsync(stockPeriod, latestPlanned);
        int? arrived = await TakeSalesPeriodsAsync();

        // A repeat may be answered during a tick. News may not, or the tick's orders would depend on its timing.
        if (running is not null && changed)
            throw new RunInProgressException(running.Date);

        await session.SaveAsync(edited.Select(id => skus[id]).OrderBy(row => row.Id));
        await session.AddSellingAsync(calendar, sellingChanges, latestPlanned);
        await session.ExecuteAsync("DELETE FROM pools WHERE cut_period > $1", earliestChange);

        // A period that was passed over as missing now says something of every SKU, even of those without a row.
        if (arrived < latestPlanned)
            await session.ExecuteAsync("UPDATE skus SET refit = TRUE WHERE planned_period > $1", arrived);
    }

    private void Edit(SkuRow row)
    {
        if (row == skus.GetValueOrDefault(row.Item.Id))
            return;
        (skus[row.Item.Id], changed) = (row, true);
        edited.Add(row.Item.Id);
    }

    private void TakeItems(List<Item> items, int lastId)
    {
        foreach (Item item in items)
        {
            SkuRow? row = skus.GetValueOrDefault(item.Id);
            Edit(row is null ? new(++lastId, item, null, null, Refit: true) : row with { Item = item });
            if (row is not null && (row.Item.Group, row.Item.Divisible) != (item.Group, item.Divisible))
                HistoryChanged(item.Id, row.Listed ?? row.Planned - 1 ?? int.MaxValue);
            else if (row is not null && (row.Item.TakesBackorders(), row.Item.TalliesSizes()) != (item.TakesBackorders(), item.TalliesSizes()))
                Edit(skus[item.Id] with { Refit = true });
        }
    }

    private void HistoryChanged(SkuId id, int period)
    {
        (changed, earliestChange) = (true, Math.Min(earliestChange, period));
        if (period < skus[id].Planned)
            Edit(skus[id] with { Refit = true });
    }

    private void CountSelling(string location, List<SalesEntry> entries, int change)
    {
        foreach (int period in entries.Where(entry => entry.Sold > 0).Select(entry => calendar.PeriodOf(entry.Date)).Distinct())
            CollectionsMarshal.GetValueRefOrAddDefault(sellingChanges, (location, period), out _) += change;
    }

    private IEnumerable<SkuRow[]> InBatches(IEnumerable<SkuId> ids) => ids.Select(id => skus[id]).OrderBy(row => row.Id).ToArray().Chunk(SkusPerQuery);

    private async Task TakeSalesAsync()
    {
        foreach (SkuRow[] batch in InBatches(input.Sales.Where(sales => sales.Value.Count > 0).Select(sales => sales.Key)))
        {
            int from = calendar.PeriodOf(batch.Min(row => input.Sales[row.Item.Id][0].Date)), through = calendar.PeriodOf(batch.Max(row => input.Sales[row.Item.Id][^1].Date));
            var stored = (await session.BlocksAsync(batch[0].Id, batch[^1].Id, from, through)).ToDictionary(row => (row.SkuId, row.Block), row => row.Entries);
            await session.ExecuteManyAsync(
                "INSERT INTO sales (sku_id, block, entries) VALUES ($1, $2, $3) ON CONFLICT (sku_id, block) DO UPDATE SET entries = excluded.entries",
                batch.SelectMany(row => MergeSales(row, stored)));
        }
    }

    private List<object?[]> MergeSales(SkuRow row, Dictionary<(int, int), byte[]> stored)
    {
        SkuId id = row.Item.Id;
        List<object?[]> writes = [];
        ReadOnlySpan<SalesEntry> rest = CollectionsMarshal.AsSpan(input.Sales[id]);
        while (!rest.IsEmpty)
        {
            int block = SalesBlock.Of(calendar.PeriodOf(rest[0].Date)), count = 1, same = 0;
            while (count < rest.Length && SalesBlock.Of(calendar.PeriodOf(rest[count].Date)) == block)
                count++;
            List<SalesEntry> before = [];
            if (stored.TryGetValue((row.Id, block), out byte[]? bytes))
                SalesBlock.Decode(bytes, before);
            List<SalesEntry> after = SalesEntry.Merge(CollectionsMarshal.AsSpan(before), rest[..count]);
            rest = rest[count..];

            while (same < before.Count && before[same] == after[same])
                same++;
            if (same == after.Count)
                continue;
            HistoryChanged(id, calendar.PeriodOf(after[same].Date));
            CountSelling(id.Location, before, -1);
            CountSelling(id.Location, after, 1);
            writes.Add([row.Id, block, SalesBlock.Encode(after)]);
            if (after.FindIndex(entry => entry.HasSales) is >= 0 and var first && calendar.PeriodOf(after[first].Date) is var listed && !(skus[id].Listed <= listed))
                Edit(skus[id] with { Listed = listed });
        }

        return writes;
    }

    /// <returns>The first period whose sales are new.</returns>
    private async Task<int?> TakeSalesPeriodsAsync()
    {
        if (input.SalesDates.Count == 0)
            return null;
        HashSet<int> known = await session.SalesPeriodsAsync();
        int first = calendar.PeriodOf(input.SalesDates.Min), last = calendar.PeriodOf(input.SalesDates.Max);
        first = known.Any(period => period < first) ? first : input.FirstWholePeriod(calendar);
        int[] arrived = [.. Enumerable.Range(first, last - first + 1).Except(known)];
        if (arrived.Length == 0)
            return null;
        (changed, earliestChange) = (true, Math.Min(earliestChange, arrived[0]));
        await session.ExecuteManyAsync("INSERT INTO sales_periods (period) VALUES ($1)", arrived.Select(period => new object?[] { period }));
        return arrived[0];
    }

    private async Task TakeForecastsAsync()
    {
        foreach (SkuRow[] batch in InBatches(input.Forecasts.Keys))
        {
            DateOnly from = batch.Min(row => input.Forecasts[row.Item.Id].Min(forecast => forecast.Date));
            ILookup<int, DatedForecast> stored = await session.ForecastsAsync(batch[0].Id, batch[^1].Id, from, DateOnly.MaxValue);
            (SkuRow Row, DatedForecast Forecast)[] news = [.. batch.SelectMany(row => input.Forecasts[row.Item.Id].Except(stored[row.Id]).Select(forecast => (row, forecast)))];
            foreach ((SkuRow row, DatedForecast forecast) in news)
                HistoryChanged(row.Item.Id, calendar.PeriodOf(forecast.Date));
            await session.ExecuteManyAsync(
                "INSERT INTO forecasts (sku_id, day, mean, sd) VALUES ($1, $2, $3, $4) ON CONFLICT (sku_id, day) DO UPDATE SET mean = excluded.mean, sd = excluded.sd",
                news.Select(each => new object?[] { each.Row.Id, each.Forecast.Date.DayNumber, each.Forecast.Mean, each.Forecast.Sd }));
        }
    }

    private async Task TakeStockAsync(int period, int? latestPlanned)
    {
        (int Id, double OnHand)[] counts = [.. input.Counts.Select(count => (skus[count.Key].Id, count.Value))];
        HashSet<int> counted = await session.SetCountsAsync(period, counts);
        changed |= counted.Count > 0;

        // A count carries no date, so one left in the folder would pass for today's.
        if (latestPlanned is { } latest && latest < period && counts.Count(count => count.OnHand > 0) >= 3
            && (await session.CountsAsync(latest, counts.Min().Id, counts.Max().Id)).ToHashSet().IsSupersetOf(counts))
        {
            input.Warnings.Add($"stock: every count is the same as for {calendar.Name(latest)}. If it is the old file, send a new one and use --replan.");
        }

        // A count that comes after its period was planned says whether the period before sold out.
        foreach (SkuRow row in input.Counts.Keys.Select(id => skus[id]).Where(row => row.Planned >= period && counted.Contains(row.Id)))
            Edit(row with { Refit = true });

        if (input.OpenOrders is { } orders)
        {
            changed |= await session.SetOpenOrdersAsync(
                period,
                [.. orders.SelectMany(sku => sku.Value.GroupBy(order => calendar.PeriodOf(order.Due)).Select(due => (skus[sku.Key].Id, new OpenOrder(due.Key, due.Sum(order => order.Quantity)))))],
                wholeFleet: !input.OpenOrdersArePartial);
        }
    }
}
