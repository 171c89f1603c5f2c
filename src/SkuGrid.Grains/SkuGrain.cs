using System.Runtime.ExceptionServices;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Storage;
using SkuGrid.Contracts;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Tunings;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>The side of a SKU grain that only SkuGrid itself may call.</summary>
[Alias(SkuGrain.TicksName)]
[GrainInterfaceType(SkuGrain.TicksName)]
internal interface ISkuTicks : IGrainWithStringKey
{
    /// <summary>Returns once the order is durable. The same period and attempt always give the same order.</summary>
    /// <param name="input">The tick.</param>
    /// <param name="stored">Its state as the part has just read it, together with those of its batch.</param>
    /// <param name="runStartedAt">Tells its run from any other.</param>
    /// <param name="home">The node of its part. Anywhere else, or without one, the grain leaves memory afterwards.</param>
    [Alias("tick")]
    [ResponseTimeout("00:02:00")]
    Task<Immutable<TickResult>> Tick(
        [Immutable] TickInput input,
        [Immutable] StateRow stored,
        DateTimeOffset runStartedAt,
        SiloAddress? home
    );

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

/// <summary>
/// It is placed beside the part that calls it. A failover or a restored backup can leave the store behind its memory,
/// so every change starts from what the store holds.
/// </summary>
[GrainType(TypeName)]
[PreferLocalPlacement]
internal sealed class SkuGrain(SkuStates states, TuningCache tunings, Database database, TimeProvider time)
    : Grain,
        ISkuGrain,
        ISkuTicks
{
    public const string TypeName = "sku";
    public const string TicksName = "sku-tick";

    // Queries are answered from memory for this long after the store was last seen to agree.
    private static readonly TimeSpan TrustedFor = TimeSpan.FromSeconds(1);

    // What queries see while a tick is waiting for its tuning or its write.
    private byte[]? committed;
    private long? agreedAt;

    public async Task<SkuStatus?> GetStatus() => (await CurrentAsync())?.ToStatus();

    public async Task<Immutable<byte[]?>> GetPackedState() =>
        new(await CurrentAsync() is { } state ? StoredPack.Pack(state) : null);

    public async Task Amend(int skuId)
    {
        StateRow stored = await states.ReadAsync(this.GetGrainId());
        if (Unpacked(stored.Payload) is not { } state)
            return;

        (Amendment[] news, Order? record) = await database.ReadAsync(session => session.ChangesToAsync(state, skuId));
        if (news.Length > 0)
            await SaveAsync(stored, StoredPack.Pack(state.Amend(news, record)), forRun: null);
    }

    public async Task<Immutable<TickResult>> Tick(
        TickInput input,
        StateRow stored,
        DateTimeOffset runStartedAt,
        SiloAddress? home
    )
    {
        TickResult result;
        try
        {
            result = await TryTickAsync(input, stored, runStartedAt);
        }
        catch (InconsistentStateException)
        {
            // An amendment, or another worker on the same part, has come since the part read it.
            result = await TryTickAsync(input, await states.ReadAsync(this.GetGrainId()), runStartedAt);
        }

        Telemetry.SkuTicks.Add(1);
        if (home is null || !home.Equals(GrainContext.Address.SiloAddress))
            DeactivateOnIdle();

        return new(result);
    }

    private static TickResult Saved(SkuState state, StateRow holding) =>
        new(state.Order, Failure: null)
        {
            Saved = new(holding.Key, holding.Version),
            Settled = [.. state.Pipeline.NewlySettled()],
        };

    private static SkuState? Unpacked(byte[]? packed) => packed is null ? null : StoredPack.UnpackState(packed);

    // Faults of the calculation are this SKU's result. Faults of the cluster or the store are thrown, and the run tries
    // again.
    private async Task<TickResult> TryTickAsync(TickInput input, StateRow stored, DateTimeOffset runStartedAt)
    {
        SkuState after;
        byte[] packed;
        try
        {
            SkuState? before = Unpacked(stored.Payload);
            if (before is not null && before.Period == input.Period && before.Attempt >= input.Attempt)
                return Saved(before, stored);

            Tuning? lastUsed = before?.Tuning;
            after = await Planning.Ticks.Tick.RunAsync(before, input, key => TuningAsync(key, lastUsed));
            packed = StoredPack.Pack(after);
        }
        catch (ClusterFaultException wrapper)
        {
            ExceptionDispatchInfo.Throw(wrapper.Fault);
            throw;
        }
        catch (Exception error) when (error is not NewerFormatException)
        {
            return new(Order: null, error.Message);
        }

        return Saved(after, await SaveAsync(stored, packed, runStartedAt));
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

    private async Task<StateRow> SaveAsync(StateRow before, byte[] packed, DateTimeOffset? forRun)
    {
        StateRow saved = await states.WriteAsync(this.GetGrainId(), before, new() { Bytes = packed, ForRun = forRun });
        Remember(packed);
        return saved;
    }

    private void Remember(byte[]? inStore)
    {
        committed = inStore;
        agreedAt = time.GetTimestamp();
    }

    private async Task<SkuState?> CurrentAsync()
    {
        SkuState? state = Unpacked(await ConfirmedAsync());
        return state?.Offer is null ? state : await database.ReadAsync(session => session.WithSettlementAsync(state));
    }

    private async Task<byte[]?> ConfirmedAsync()
    {
        long? lastAgreement = agreedAt;
        if (lastAgreement is { } at && time.GetElapsedTime(at) < TrustedFor)
            return committed;

        string key = this.GetPrimaryKeyString();
        byte[]? inStore = await database.ReadAsync(session => session.PackedStateAsync(key));

        // A query runs beside a tick, which may have saved meanwhile.
        if (agreedAt == lastAgreement)
            Remember(inStore);

        return committed;
    }

    /// <summary>
    /// Carries a fault of the cluster through the calculation, so that it is not taken for one of the SKU.
    /// </summary>
    private sealed class ClusterFaultException(Exception fault) : Exception
    {
        public Exception Fault => fault;
    }
}
