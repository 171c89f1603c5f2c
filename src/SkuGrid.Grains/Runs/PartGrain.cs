using Orleans.Concurrency;
using Orleans.Runtime.Placement;
using SkuGrid.Planning.Pooling;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>Why a part's work failed. It travels as a value, since Orleans cannot send every exception.</summary>
internal sealed record PartFault(string Cause, bool IsPermanent)
{
    public static PartFault Of(Exception error) =>
        StoreFault.Of(error) is { } fault
            ? new(fault.Cause, IsPermanent: fault.Kind != StoreFaultKind.Passing)
            : new(error.GetBaseException().Message, IsPermanent: false);
}

/// <summary>What came of a call on a part, or on a supplier's order.</summary>
internal sealed record PartAnswer
{
    public PartFault? Fault { get; init; }

    /// <summary>Whether the part has SKUs left to tick.</summary>
    public bool HasMore { get; init; }

    public PoolSums? Sums { get; init; }

    /// <summary>Does a grain's work off its scheduler.</summary>
    public static async Task<Immutable<PartAnswer>> OfAsync(Func<Task<PartAnswer>> work)
    {
        // The hint was for this grain, and must not place the grains that it calls.
        RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        try
        {
            return new(await Task.Run(work));
        }
        catch (Exception error)
        {
            return new(new PartAnswer { Fault = PartFault.Of(error) });
        }
    }
}

/// <summary>A range of a run's SKUs, on one node. Its cursor is in the store, so any other can take its place.</summary>
[Alias("part")]
internal interface IPartGrain : IGrainWithStringKey
{
    [Alias("measure")]
    [ResponseTimeout("00:03:00")]
    Task<Immutable<PartAnswer>> Measure([Immutable] Run run, [Immutable] SkuRange part, [Immutable] PoolPass pass);

    /// <summary>Reads, ticks and commits the next batch.</summary>
    /// <param name="run">The run.</param>
    /// <param name="part">Its SKUs.</param>
    /// <param name="unload">Whether their grains leave memory afterwards.</param>
    [Alias("advance")]
    [ResponseTimeout("00:03:00")]
    Task<Immutable<PartAnswer>> Advance([Immutable] Run run, [Immutable] SkuRange part, bool unload);
}

[GrainType("part")]
internal sealed class PartGrain(PartWorker worker) : Grain, IPartGrain
{
    public Task<Immutable<PartAnswer>> Measure(Run run, SkuRange part, PoolPass pass) =>
        PartAnswer.OfAsync(async () => new() { Sums = await worker.MeasureAsync(run, part, pass) });

    public Task<Immutable<PartAnswer>> Advance(Run run, SkuRange part, bool unload) =>
        PartAnswer.OfAsync(async () => new() { HasMore = await worker.AdvanceAsync(run, part, unload) });
}
