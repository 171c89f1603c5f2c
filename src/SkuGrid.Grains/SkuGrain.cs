using System.Runtime.ExceptionServices;
using Orleans.Concurrency;
using SkuGrid.Contracts;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Tunings;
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

    /// <summary>
    /// Takes in the stored changes to its placed orders. The next tick would too, so this only keeps queries current.
    /// </summary>
    [Alias("amend")]
    Task Amend(int skuId);

    /// <summary>Its state in the stored form; null before its first tick.</summary>
    [Alias("packed-state")]
    [AlwaysInterleave]
    Task<Immutable<byte[]?>> GetPackedState();
}

[GrainType("sku")]
internal sealed class SkuGrain(
    [PersistentState(BatchedStorage.StateName, GrainStorage.Skus)] IPersistentState<Payload> stored,
    TuningCache tunings,
    Database database
) : Grain, ISkuGrain, ISkuTicks
{
    // What queries see while a tick is waiting for its tuning or its write.
    private byte[]? committed;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        committed = stored.State.Bytes;
        return Task.CompletedTask;
    }

    public Task<SkuStatus?> GetStatus() => Task.FromResult(State()?.ToStatus());

    public Task<Immutable<byte[]?>> GetPackedState() => Task.FromResult(new Immutable<byte[]?>(committed));

    public async Task Amend(int skuId)
    {
        if (State() is not { } state)
            return;

        (Amendment[] news, Order? record) = await database.ReadAsync(session =>
            ReadChangesAsync(session, skuId, state)
        );
        if (news.Length > 0)
            await SaveAsync(StoredJson.Pack(state.Amend(news, record)));
    }

    public async Task<Immutable<TickResult>> Tick(TickInput input, bool unload)
    {
        TickResult result = await TryTickAsync(input);
        if (result.Failure is not null)
        {
            // A failure counts only if it came from the latest state, and another activation may have written a later.
            await stored.ReadStateAsync();
            committed = stored.State.Bytes;
            result = await TryTickAsync(input);
        }

        Telemetry.SkuTicks.Add(1);
        if (unload)
            DeactivateOnIdle();
        return new(result);
    }

    private static async Task<(Amendment[] News, Order? Record)> ReadChangesAsync(
        Session session,
        int skuId,
        SkuState state
    )
    {
        ILookup<int, Amendment> amendments = await session.AmendmentsAsync(skuId, skuId, state.Period);
        Dictionary<int, Order> orders = await session.OrdersAsync(state.Period, skuId, skuId);
        return ([.. amendments[skuId].Where(state.IsNews)], orders.GetValueOrDefault(skuId));
    }

    // Faults of the calculation are this SKU's result. Faults of the cluster or the store are thrown, and the run tries
    // again.
    private async Task<TickResult> TryTickAsync(TickInput input)
    {
        SkuState after;
        byte[] packed;
        try
        {
            SkuState? before = State();
            if (before is not null && before.Period == input.Period && before.Attempt >= input.Attempt)
                return new(before.Order, Failure: null);

            after = await Planning.Ticks.Tick.RunAsync(before, input, key => TuningAsync(key, before?.Tuning));
            packed = StoredJson.Pack(after);
        }
        catch (ClusterFaultException wrapper)
        {
            ExceptionDispatchInfo.Throw(wrapper.Fault);
            throw;
        }
        catch (Exception error)
        {
            return new(Order: null, error.Message);
        }

        await SaveAsync(packed);
        return new(after.Order, Failure: null);
    }

    private async ValueTask<Tuning> TuningAsync(TuningKey key, Tuning? lastUsed)
    {
        string name = key.ToString();
        if (lastUsed is not null && lastUsed.Key == name)
            return lastUsed;

        TuningResult result;
        try
        {
            result = await tunings.GetAsync(name);
        }
        catch (Exception fault)
        {
            throw new ClusterFaultException(fault);
        }

        return result.Tuning ?? throw new InvalidOperationException(result.Failure);
    }

    private async Task SaveAsync(byte[] packed)
    {
        stored.State.Bytes = packed;
        await this.WriteOrDeactivateAsync(stored);
        committed = packed;
    }

    private SkuState? State() => committed is null ? null : StoredJson.UnpackState(committed);

    /// <summary>
    /// Carries a fault of the cluster through the calculation, so that it is not taken for one of the SKU.
    /// </summary>
    private sealed class ClusterFaultException(Exception fault) : Exception
    {
        public Exception Fault => fault;
    }
}
