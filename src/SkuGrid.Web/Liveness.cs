using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace SkuGrid.Web;

/// <summary>A node is live until its silo is dead, from which only a restart brings it back.</summary>
internal sealed class Liveness(ISiloStatusOracle silo) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    ) =>
        Task.FromResult(
            silo.CurrentStatus == SiloStatus.Dead
                ? HealthCheckResult.Unhealthy("The silo is dead.")
                : HealthCheckResult.Healthy()
        );
}
