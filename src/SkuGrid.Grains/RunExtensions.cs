using SkuGrid.Contracts;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

internal static class RunExtensions
{
    /// <summary>The run as clients see it.</summary>
    public static RunStatus ToStatus(this Run run) =>
        new(run.Date, run.Attempt, run.Total, run.Done, run.Failed, run.StartedAt, run.FinishedAt, run.MissingSales);
}
