using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>A node is ready while its store takes writes, its silo is active and it is not stopping.</summary>
internal sealed class Readiness(Database database, ISiloStatusOracle silo, IHostApplicationLifetime lifetime)
    : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    )
    {
        if (!await database.TakesWritesAsync(cancellationToken).WaitAsync(cancellationToken))
            return HealthCheckResult.Unhealthy(StoreFault.ReadOnlyCause);

        bool active = silo.CurrentStatus == SiloStatus.Active;
        bool stopping = lifetime.ApplicationStopping.IsCancellationRequested;
        return active && !stopping ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy();
    }
}
