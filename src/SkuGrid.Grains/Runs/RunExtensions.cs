using SkuGrid.Contracts;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

internal static class RunExtensions
{
    private static readonly TimeSpan LongestWaitForPhase = TimeSpan.FromMilliseconds(250);

    /// <summary>The run as clients see it.</summary>
    public static RunStatus ToStatus(this Run run) =>
        new(run.Date, run.Attempt, run.Total, run.Done, run.Failed, run.StartedAt, run.FinishedAt, run.MissingSales);

    /// <summary>Only the run's grain knows its phase and its troubles. The row is the answer while that is frozen.</summary>
    public static async Task<RunStatus> StatusWithPhaseAsync(this IGrainFactory grains, Run run)
    {
        if (run.FinishedAt is not null)
            return run.ToStatus();

        Task<RunStatus?> asking = grains.GetRun(run.Date).GetStatus();
        asking.Ignore();
        Task waiting = asking.WaitAsync(LongestWaitForPhase);
        await waiting.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );
        RunStatus? live = asking.IsCompletedSuccessfully ? await asking : null;
        if (live?.Attempt != run.Attempt)
            return run.ToStatus() with { Stalled = asking.Exception?.GetBaseException().Message };

        return run.ToStatus() with
        {
            Phase = live.Phase,
            Stalled = live.Stalled,
        };
    }
}
