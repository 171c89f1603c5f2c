namespace SkuGrid.Contracts;

/// <summary>The tick of one period. Get it with <see cref="GrainFactoryExtensions.GetRun"/>.</summary>
[Alias("run")]
public interface IRunGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts the tick, or resumes it, and returns at once. Repeating the call never starts a second one.
    /// </summary>
    /// <param name="attempt">
    /// 1 for the first plan of the period. One more than the latest attempt replaces its orders.
    /// </param>
    /// <exception cref="InvalidOperationException">The period cannot be ticked now; the message says why.</exception>
    [Alias("start")]
    Task<RunStatus> Start(int attempt = 1);

    /// <summary>How far the tick has got; null if it was never started.</summary>
    [Alias("status")]
    Task<RunStatus?> GetStatus();
}
