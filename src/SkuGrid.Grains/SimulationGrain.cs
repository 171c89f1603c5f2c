using System.Diagnostics;
using Orleans.Concurrency;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Solving;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Grains;

/// <summary>The answers to a request, or why it turned out to have none.</summary>
internal sealed record SolveResult(Solution[] Solutions, IReadOnlyList<Problem> Problems);

/// <summary>The pool of simulation grains. A call is served on the silo that makes it.</summary>
[Alias("simulation")]
internal interface ISimulationGrain : IGrainWithIntegerKey
{
    [Alias("tune")]
    [ResponseTimeout("00:02:00")]
    Task<Immutable<TuningResult>> Tune(string key);

    /// <summary>Answers a checked request; the value is null if the node has too many already.</summary>
    [Alias("solve")]
    [ResponseTimeout("00:02:00")]
    Task<Immutable<SolveResult?>> Solve([Immutable] SolveRequest request, CancellationToken cancellation);
}

[GrainType("simulation")]
[StatelessWorker]
[Reentrant]
internal sealed class SimulationGrain(SimulationThreads threads) : Grain, ISimulationGrain
{
    public async Task<Immutable<TuningResult>> Tune(string key)
    {
        using Activity? trace = Telemetry.Traces.StartActivity("tune");
        trace?.SetTag("skugrid.key", key);
        Telemetry.Tunings.Add(1);
        try
        {
            Tuning? tuning = await threads.TuneAsync(TuningKey.Parse(key));
            return new TuningResult(tuning, Failure: null).AsImmutable();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new TuningResult(Tuning: null, Failure: $"Tuning {key} failed: {error.Message}").AsImmutable();
        }
    }

    public async Task<Immutable<SolveResult?>> Solve(SolveRequest request, CancellationToken cancellation)
    {
        SolveResult? result = await threads.TryWhatIfAsync(stop => Answer(request, stop), cancellation);
        return new Immutable<SolveResult?>(result);
    }

    private static SolveResult Answer(SolveRequest request, CancellationToken cancellation)
    {
        try
        {
            Solution[] solutions = [.. request.Prepare().Select(solve => solve(cancellation))];
            return new SolveResult(solutions, Problems: []);
        }
        catch (InputException error)
        {
            return new SolveResult(Solutions: [], error.Problems);
        }
    }
}
