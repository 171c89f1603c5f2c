using Orleans.Concurrency;
using SkuGrid.Planning;

namespace SkuGrid.Grains;

/// <summary>The pool of simulation grains. A call is served on the silo that makes it.</summary>
[Alias("simulation")]
internal interface ISimulationGrain : IGrainWithIntegerKey
{
    [Alias("tune")]
    [ResponseTimeout("00:02:00")]
    Task<Immutable<TuningResult>> Tune(string key);
}

[GrainType("simulation")]
[StatelessWorker]
[Reentrant]
internal sealed class SimulationGrain(SimulationThreads threads) : Grain, ISimulationGrain
{
    public async Task<Immutable<TuningResult>> Tune(string key)
    {
        try
        {
            return new(new(await threads.RunAsync(TuningKey.Parse(key).Tune), null));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new(new(null, $"Tuning {key} failed: {error.Message}"));
        }
    }
}
