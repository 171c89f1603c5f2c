using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SkuGrid.Contracts;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// Owns one period's tick. Its progress is in the store, where each part commits its own with its orders; any call
/// resumes from there.
/// </summary>
[GrainType("run")]
internal sealed class RunGrain(
    Database database,
    IServiceProvider services,
    IHostApplicationLifetime lifetime,
    TimeProvider time
) : Grain, IRunGrain, IDisposable
{
    // What GetRun puts before the date in this grain's key.
    private const string KeyPrefix = "run:";

    // The gateway asks for no key, so that is all that is known of the caller. SkuGrid itself writes the run's row.
    private const string Actor = "orleans-client";

    private readonly CancellationTokenSource stopping = CancellationTokenSource.CreateLinkedTokenSource(
        lifetime.ApplicationStopping
    );

    private RunDriver? driver;
    private Task driving = Task.CompletedTask;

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
        stopping.CancelAsync();

    public void Dispose() => stopping.Dispose();

    private Task<Run> BeginAsync(DateOnly date, int attempt) =>
        database.WriteAsync(session => session.BeginRunAsync(date, attempt, new(Actor, time.GetUtcNow())));

    /// <summary>Sees to it that an unfinished run has a driver, and tells how it stands.</summary>
    private RunStatus Resume(Run run)
    {
        if (run.FinishedAt is not null)
            return run.ToStatus();

        if (driver is null || driving.IsCompleted || !driver.Run.IsSameAttempt(run))
            driver = StartDriver(run);

        RunProgress progress = driver.Progress;
        progress.Planned(run.Done);
        return run.ToStatus() with { Stalled = progress.Stalled(), Phase = progress.Phase };
    }

    private RunDriver StartDriver(Run run)
    {
        CancellationToken stop = stopping.Token;
        var fresh = ActivatorUtilities.CreateInstance<RunDriver>(services, run);
        driving = Task.Run(() => fresh.DriveAsync(stop), stop);
        return fresh;
    }
}
