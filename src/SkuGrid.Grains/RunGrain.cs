using System.Globalization;
using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>Owns one period's tick. Its progress is the run's row, which commits with each batch of orders; any call resumes from there.</summary>
[GrainType("run")]
internal sealed class RunGrain(Database database, RunDriver driver, TimeProvider time) : Grain, IRunGrain, IDisposable
{
    private readonly CancellationTokenSource deactivating = new();
    private Task<string?> driving = Task.FromResult<string?>(null);
    private int drivenAttempt;

    private DateOnly Date => DateOnly.Parse(this.GetPrimaryKeyString().AsSpan("run:".Length), CultureInfo.InvariantCulture);

    public async Task<RunStatus> Start(int attempt)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(attempt, 1);
        DateOnly date = Date;
        try
        {
            return Resume(await Task.Run(() => database.WriteAsync(session => session.BeginRunAsync(date, attempt, time.GetUtcNow()))));
        }
        catch (Exception error) when (error is InputException or RunInProgressException)
        {
            // Clients know only the contracts, so the refusal travels as a type that they have.
            throw new InvalidOperationException(error.Message);
        }
    }

    public async Task<RunStatus?> GetStatus() => await database.ReadAsync(session => session.RunAsync(Date)) is { } run ? Resume(run) : null;

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => deactivating.CancelAsync();

    public void Dispose() => deactivating.Dispose();

    private RunStatus Resume(Run run)
    {
        string? stalled = run.FinishedAt is null && driving.IsCompletedSuccessfully ? driving.Result : null;
        if (run.FinishedAt is null && (driving.IsCompleted || drivenAttempt != run.Attempt))
        {
            CancellationToken stop = deactivating.Token;
            (driving, drivenAttempt) = (Task.Run(() => driver.DriveAsync(run, stop), stop), run.Attempt);
        }

        return run.ToStatus() with { Stalled = stalled };
    }
}

internal static class RunExtensions
{
    public static RunStatus ToStatus(this Run run) =>
        new(run.Date, run.Attempt, run.Total, run.Done, run.Failed, run.StartedAt, run.FinishedAt, run.MissingSales);
}
