// Ticks a period of a running cluster, follows the run, and asks one SKU's grain for its order.
using System.Globalization;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using SkuGrid.Contracts;

if (args is not [var gateway, var date, var sku, .. var location])
{
    Console.Error.WriteLine("Usage: OrleansClient 127.0.0.1:30000 2025-12-01 SKU [LOCATION]");
    return 2;
}

HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
builder.UseOrleansClient(client => client
    .UseStaticClustering(IPEndPoint.Parse(gateway))
    .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = Cluster.Id));
using IHost host = builder.Build();
await host.StartAsync();
IClusterClient grains = host.Services.GetRequiredService<IClusterClient>();

IRunGrain run = grains.GetRun(DateOnly.Parse(date, CultureInfo.InvariantCulture));
for (RunStatus? status = await run.Start(); status is not null; status = await run.GetStatus())
{
    Console.WriteLine($"{status.Done} of {status.Total} SKUs done");
    if (status.FinishedAt is not null)
        break;
    await Task.Delay(250);
}

SkuStatus? state = await grains.GetSku(sku, location.FirstOrDefault("")).GetStatus();
Console.WriteLine(state?.Reasons ?? "That SKU has never been ticked.");
await host.StopAsync();
return 0;
