using System.Globalization;
using SkuGrid.Contracts;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// Owns one period's tick. Its progress is the run's row, which commits with each batch of orders; any call resumes
/// from there.
/// </summary>
[GrainType("run")]
internal sealed class RunGrain(Database database, RunDriver driver, TimeProvider time) : Grain, IRunGrain, IDisposable
{
    // What GetRun puts before the date in this grain's key.
    private const string KeyPrefix = "run:";

    private readonly CancellationTokenSource deactivating = new();

    // The latest driver. Its result says why it gave up, if it did.
    private Task<string?> driving = Task.FromResult<string?>(null);
    private int drivenAttempt;
    private RunProgress? progress;

    private DateOnly Date =>
        DateOnly.Parse(this.GetPrimaryKeyString().AsSpan(KeyPrefix.Length), CultureInfo.InvariantCulture);

    public async Task<RunStatus> Start(int attempt)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(attempt, 1);
        DateOnly date = Date;
        try
        {
            Run run = await Task.Run(() => BeginAsync(date, attempt));
            return Resume(run);
        }
        catch (Exception error) when (error is InputException or RunInProgressException)
        {
            // Clients know only the contracts, so the refusal travels as a type that they have.
            throw new InvalidOperationException(error.Message);
        }
    }

    public async Task<RunStatus?> GetStatus()
    {
        Run? run = await database.ReadAsync(session => session.RunAsync(Date));
        return run is null ? null : Resume(run);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        deactivating.CancelAsync();

    public void Dispose() => deactivating.Dispose();

    private Task<Run> BeginAsync(DateOnly date, int attempt) =>
        database.WriteAsync(session => session.BeginRunAsync(date, attempt, time.GetUtcNow()));

    /// <summary>Sees to it that an unfinished run has a driver, and tells how it stands.</summary>
    private RunStatus Resume(Run run)
    {
        if (run.FinishedAt is not null)
            return run.ToStatus();

        string? whyDriverGaveUp = driving.IsCompletedSuccessfully ? driving.Result : null;
        if (driving.IsCompleted || drivenAttempt != run.Attempt)
            StartDriver(run);
        return run.ToStatus() with { Stalled = whyDriverGaveUp, Phase = progress?.Phase };
    }

    private void StartDriver(Run run)
    {
        CancellationToken stop = deactivating.Token;
        var fresh = new RunProgress(time);
        driving = Task.Run(() => driver.DriveAsync(run, fresh, stop), stop);
        progress = fresh;
        drivenAttempt = run.Attempt;
    }
}
