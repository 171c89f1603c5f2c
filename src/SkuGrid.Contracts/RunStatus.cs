namespace SkuGrid.Contracts;

/// <summary>The progress of a period's tick.</summary>
/// <param name="Date">The first date of the period.</param>
/// <param name="Attempt">1 for the first plan, and one more for each replan.</param>
/// <param name="Total">The SKUs to tick.</param>
/// <param name="Done">The SKUs whose result is stored, failures included.</param>
/// <param name="Failed">The SKUs that gave no order.</param>
/// <param name="StartedAt">When this attempt began.</param>
/// <param name="FinishedAt">When it ended; null while it runs.</param>
/// <param name="MissingSales">
/// Periods since the run before whose sales had not arrived. They count as unknown, not as zero.
/// </param>
[GenerateSerializer]
[Immutable]
[Alias("run-status")]
public sealed record RunStatus(
    [property: Id(0)] DateOnly Date,
    [property: Id(1)] int Attempt,
    [property: Id(2)] int Total,
    [property: Id(3)] int Done,
    [property: Id(4)] int Failed,
    [property: Id(5)] DateTimeOffset StartedAt,
    [property: Id(6)] DateTimeOffset? FinishedAt,
    [property: Id(7)] int MissingSales
)
{
    /// <summary>Why the tick gets nowhere, if it has been failing for some seconds. It keeps trying.</summary>
    [Id(8)]
    public string? Stalled { get; init; }

    /// <summary>What it is doing now; null once it has ended, or if its node has not said.</summary>
    [Id(9)]
    public RunPhase? Phase { get; init; }
}
