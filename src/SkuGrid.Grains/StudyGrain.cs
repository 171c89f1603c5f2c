using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Studies;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>How the latest start of a study has fared, for as long as its node remembers.</summary>
/// <param name="IsRunning">Whether it is still at work.</param>
/// <param name="Done">The share of it that is done.</param>
/// <param name="Failure">Why it ended without a result, if it did.</param>
internal sealed record StudyProgress(bool IsRunning, double Done, string? Failure);

/// <summary>Runs the studies of the kind that is its key, one at a time in the whole cluster.</summary>
[Alias("study")]
internal interface IStudyGrain : IGrainWithIntegerKey
{
    /// <returns>False if one about other SKUs is running.</returns>
    [Alias("start")]
    Task<bool> Start([Immutable] SkuFilter filter);

    [Alias("progress")]
    Task<Immutable<StudyProgress>> GetProgress();

    /// <summary>Returns once it has stopped.</summary>
    [Alias("cancel")]
    [AlwaysInterleave]
    Task Cancel();
}

[GrainType("study")]
internal sealed partial class StudyGrain(Database database, SimulationThreads threads, ILogger<StudyGrain> logger)
    : Grain,
        IStudyGrain,
        IDisposable
{
    private static readonly TimeSpan LongestStudy = TimeSpan.FromHours(1);

    private CancellationTokenSource stop = new();
    private Task<string?> study = Task.FromResult<string?>(null);
    private SkuFilter? about;

    // Written by the study's own thread.
    private volatile float done;

    private StudyKind Kind => (StudyKind)this.GetPrimaryKeyLong();

    public Task<bool> Start(SkuFilter filter)
    {
        if (!study.IsCompleted)
            return Task.FromResult(filter == about);

        stop.Dispose();
        stop = new CancellationTokenSource(LongestStudy);
        about = filter;
        done = 0;
        DelayDeactivation(LongestStudy);
        StudyKind kind = Kind;
        CancellationToken cancellation = stop.Token;
        study = Task.Run(() => TryStudyAsync(kind, filter, cancellation));
        return Task.FromResult(true);
    }

    public async Task<Immutable<StudyProgress>> GetProgress()
    {
        bool hasEnded = study.IsCompleted;
        return new(new StudyProgress(IsRunning: !hasEnded, done, Failure: hasEnded ? await study : null));
    }

    public async Task Cancel()
    {
        await stop.CancelAsync();
        await study;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        stop.CancelAsync();

    public void Dispose() => stop.Dispose();

    [LoggerMessage(LogLevel.Error, "A study failed.")]
    private static partial void LogFault(ILogger logger, Exception error);

    /// <returns>Why it has no result; null if one is stored.</returns>
    private async Task<string?> TryStudyAsync(StudyKind kind, SkuFilter filter, CancellationToken cancellation)
    {
        try
        {
            Study prepared = await database.AskAsync(session => session.ReadStudyAsync(kind, filter), cancellation);
            StudyResult? result = await threads.TryWhatIfAsync(
                token => prepared.Run(NoteProgress, token),
                cancellation
            );
            if (result is null)
                return "The node is busy with what-ifs. Try again in a while.";

            await database.WriteAsync(session => session.SaveStudyAsync(kind, new(filter, database.Now, result)));
            return null;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return "The replay was cancelled.";
        }
        catch (InputException error)
        {
            return $"There is nothing to replay. {error.Message}";
        }
        catch (Exception error)
        {
            LogFault(logger, error);
            return "The replay has failed, and the node has logged why.";
        }
    }

    private void NoteProgress(int periods, int of) => done = (float)periods / of;
}
