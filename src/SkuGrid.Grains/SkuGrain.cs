using Orleans.Concurrency;
using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>The side of a SKU grain that only SkuGrid itself may call.</summary>
[Alias("sku-tick")]
internal interface ISkuTicks : IGrainWithStringKey
{
    /// <summary>Returns once the order is durable. The same period and attempt always give the same order.</summary>
    /// <param name="input">The tick.</param>
    /// <param name="unload">Whether the grain leaves memory afterwards.</param>
    [Alias("tick")]
    [ResponseTimeout("00:02:00")]
    Task<Immutable<TickResult>> Tick([Immutable] TickInput input, bool unload);

    /// <summary>Takes in the stored changes to its placed orders. The next tick would too, so this only keeps queries current.</summary>
    [Alias("amend")]
    Task Amend(int skuId);

    [Alias("state")]
    [AlwaysInterleave]
    Task<Immutable<SkuState?>> GetState();
}

[GrainType("sku")]
internal sealed class SkuGrain([PersistentState(BatchedStorage.StateName, GrainStorage.Skus)] IPersistentState<Payload> stored, TuningCache tunings, Database database) : Grain, ISkuGrain, ISkuTicks
{
    // What queries see while a tick is waiting for its tuning or its write.
    private byte[]? committed;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        committed = stored.State.Bytes;
        return Task.CompletedTask;
    }

    public Task<SkuStatus?> GetStatus() => Task.FromResult(State() is not { } state ? null : new SkuStatus(
        state.Order.Sku,
        state.Order.Location,
        state.Order.Date,
        state.Order.OnHand,
        state.Order.Quantity,
        state.Order.Forecast,
        state.Order.StockoutChance,
        state.Pipeline.Open.Where(order => order.Quantity > 0).Select(order => new Shipment(state.Calendar.Start(order.Due), order.Quantity)).ToArray(),
        state.Order.Due,
        state.Order.Policy,
        state.Order.Target,
        state.Order.LeadTimeDemand,
        state.Order.ProjectedStock,
        state.Order.ForecastSd,
        Explanation.Of(state.Order))
    {
        Overdue = state.Pipeline.Overdue(state.Period),
        Proposed = state.Order.Proposed,
        OverriddenAt = state.Order.OverriddenAt,
    });

    public Task<Immutable<SkuState?>> GetState() => Task.FromResult(new Immutable<SkuState?>(State()));

    public async Task Amend(int skuId)
    {
        if (State() is not { } state)
            return;
        (Amendment[] news, Order? record) = await database.ReadAsync(async session => (
            (await session.AmendmentsAsync(skuId, skuId, state.Period))[skuId].Where(each => each.Id > state.Pipeline.Amended && each.Period <= state.Period).ToArray(),
            (await session.OrdersAsync(state.Period, skuId, skuId)).GetValueOrDefault(skuId)));
        if (news.Length > 0)
            await SaveAsync(StoredJson.Pack(state.Amend(news, record)));
    }

    public async Task<Immutable<TickResult>> Tick(TickInput input, bool unload)
    {
        TickResult result = await TryTick(input);
        if (result.Failure is not null)
        {
            // A failure counts only if it came from the latest state, and another activation may have written a later one.
            await stored.ReadStateAsync();
            committed = stored.State.Bytes;
            result = await TryTick(input);
        }

        Telemetry.SkuTicks.Add(1);
        if (unload)
            DeactivateOnIdle();
        return new(result);
    }

    // Faults of the calculation are this SKU's result. Faults of the cluster or the store are thrown, and the run tries again.
    private async Task<TickResult> TryTick(TickInput input)
    {
        SkuState? before;
        Tick tick;
        try
        {
            before = State();
            if (before?.Period == input.Period && before.Attempt >= input.Attempt)
                return new(before.Order, null);
            tick = Planning.Tick.Begin(before, input);
        }
        catch (Exception error)
        {
            return new(null, error.Message);
        }

        string? key = tick.Key?.ToString();
        TuningResult tuned = key is null ? new(null, null) : before?.Tuning?.Key == key ? new(before.Tuning, null) : await tunings.GetAsync(key);
        if (tuned.Failure is not null)
            return new(null, tuned.Failure);

        SkuState after;
        byte[] packed;
        try
        {
            after = tick.Finish(tuned.Tuning);
            packed = StoredJson.Pack(after);
        }
        catch (Exception error)
        {
            return new(null, error.Message);
        }

        await SaveAsync(packed);
        return new(after.Order, null);
    }

    private async Task SaveAsync(byte[] packed)
    {
        stored.State.Bytes = packed;
        await this.WriteOrDeactivateAsync(stored);
        committed = packed;
    }

    private SkuState? State() => committed is null ? null : StoredJson.Unpack<SkuState>(committed);
}

internal static class SkuGrainExtensions
{
    public static ISkuTicks Inside(this IGrainFactory grains, SkuId id) => grains.GetSku(id.Sku, id.Location).AsReference<ISkuTicks>();

    public static async Task AmendAsync(this IGrainFactory grains, IEnumerable<SkuRow> skus)
    {
        foreach (SkuRow[] batch in skus.Chunk(128))
            await Task.WhenAll(batch.Select(sku => grains.Inside(sku.Item.Id).Amend(sku.Id)));
    }
}
