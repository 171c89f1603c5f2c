// Ticks a period of a running cluster, follows the run, and asks one SKU's grain for its order.
using System.Globalization;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using SkuGrid.Contracts;

if (args.Length < 3)
{
    Console.Error.WriteLine("Usage: OrleansClient 127.0.0.1:30000 2025-12-01 SKU [LOCATION]");
    return 2;
}

string gateway = args[0];
string date = args[1];
string sku = args[2];
string location = args.Length > 3 ? args[3] : "";

using IHost host = BuildClient(gateway);
await host.StartAsync();
IClusterClient grains = host.Services.GetRequiredService<IClusterClient>();

IRunGrain run = grains.GetRun(DateOnly.Parse(date, CultureInfo.InvariantCulture));
await StartAndFollowAsync(run);

SkuStatus? state = await grains.GetSku(sku, location).GetStatus();
Console.WriteLine(state?.Reasons ?? "That SKU has never been ticked.");
await host.StopAsync();
return 0;

static IHost BuildClient(string gateway)
{
    HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
    builder.UseOrleansClient(client =>
    {
        client.UseStaticClustering(IPEndPoint.Parse(gateway));
        client.Configure<ClusterOptions>(cluster =>
        {
            cluster.ServiceId = Cluster.Id;
            cluster.ClusterId = Cluster.Id;
        });
    });
    return builder.Build();
}

static async Task StartAndFollowAsync(IRunGrain run)
{
    RunStatus? status = await run.Start();
    while (status is not null)
    {
        Console.WriteLine($"{status.Done} of {status.Total} SKUs done");
        if (status.FinishedAt is not null)
            return;

        await Task.Delay(TimeSpan.FromMilliseconds(250));
        status = await run.GetStatus();
    }
}
