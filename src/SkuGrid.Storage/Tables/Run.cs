using System.Diagnostics.CodeAnalysis;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>A period's tick and how far it has got.</summary>
/// <param name="Period">The period planned.</param>
/// <param name="Date">Its first date.</param>
/// <param name="Attempt">1 for the first plan, and one more for each replan.</param>
/// <param name="Revision">That of the input which it started from.</param>
/// <param name="Total">The SKUs to tick.</param>
/// <param name="Done">The SKUs whose result is stored, failures included.</param>
/// <param name="Failed">The SKUs that gave no order.</param>
/// <param name="StartedAt">When this attempt began.</param>
/// <param name="FinishedAt">When it ended; null while it runs.</param>
/// <param name="MissingSales">Periods since the run before whose sales had not arrived.</param>
internal sealed record Run(
    Period Period,
    DateOnly Date,
    int Attempt,
    int Revision,
    int Total,
    int Done,
    int Failed,
    DateTimeOffset StartedAt,
    DateTimeOffset? FinishedAt,
    int MissingSales
)
{
    /// <summary>The most that its orders may be worth together.</summary>
    public double? Budget { get; init; }

    /// <summary>A period may be begun again with the same attempt, if a failover has lost the first beginning.</summary>
    public bool IsSameAttempt([NotNullWhen(true)] Run? other) =>
        other is not null && (other.Period, other.Attempt, other.StartedAt) == (Period, Attempt, StartedAt);

    /// <summary>Whether a row that was read later is still this attempt at this period, and unfinished.</summary>
    public bool IsStillRunning([NotNullWhen(true)] Run? current) =>
        IsSameAttempt(current) && current.FinishedAt is null;
}
