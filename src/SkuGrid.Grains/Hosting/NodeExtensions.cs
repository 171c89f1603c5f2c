using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Connections.Security;
using SkuGrid.Contracts;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>Makes a silo a node that serves.</summary>
internal static class NodeExtensions
{
    /// <summary>A node that serves: alone on SQLite, and one of a cluster on PostgreSQL.</summary>
    public static ISiloBuilder AsNode(this ISiloBuilder silo, Database database, NodeOptions options)
    {
        if (database is PostgresDatabase shared)
            silo.InCluster(shared, options);
        else
            silo.AsOnlyNode(options);

        if (options.Certificate is { } certificate)
            silo.RequireCertificate(certificate);

        silo.Services.AddSingleton(options);
        silo.Services.AddSingleton<StoreWatch>();
        silo.Services.AddHostedService(services => services.GetRequiredService<StoreWatch>());
        silo.Services.AddHostedService<Caretaker>();
        silo.Services.AddHostedService<WebhookSender>();
        database.HasWebhook = options.Webhook is not null;
        silo.AddSkuGrid(database);
        silo.AddIncomingGrainCallFilter(PassOnStoreFaultsAsync);
        silo.Configure<ClusterOptions>(cluster =>
        {
            cluster.ServiceId = Cluster.Id;
            cluster.ClusterId = Cluster.Id;
        });
        return silo.Configure<ReminderOptions>(reminders => reminders.MinimumReminderPeriod = ScheduleGrain.Interval);
    }

    private static async Task PassOnStoreFaultsAsync(IIncomingGrainCallContext call)
    {
        try
        {
            await call.Invoke();
        }
        catch (Exception error) when (StoreFault.Of(error) is { } fault)
        {
            throw fault.ToException();
        }
    }

    /// <summary>Membership and reminders lie in the store, where the nodes find each other.</summary>
    private static void InCluster(this ISiloBuilder silo, PostgresDatabase database, NodeOptions options)
    {
        silo.UseAdoNetClustering(membership =>
        {
            membership.Invariant = database.Invariant;
            membership.ConnectionString = database.MembershipConnectionString;
        });
        silo.UseAdoNetReminderService(reminders =>
        {
            reminders.Invariant = database.Invariant;
            reminders.ConnectionString = database.MembershipConnectionString;
        });

        int siloPort = options.SiloPort ?? FreePort(options.Address);
        silo.ConfigureEndpoints(options.Address, siloPort, options.GatewayPort ?? SiloExtensions.NoGateway);
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            // Far shorter than the defaults, under which a silent node, or a cluster that died whole, holds up a tick
            // for minutes.
            membership.ProbeTimeout = TimeSpan.FromSeconds(2);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(4);
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
        });

        // A grain cannot start while its message to the directory is lost.
        silo.Configure<SiloMessagingOptions>(messaging => messaging.SystemResponseTimeout = TimeSpan.FromSeconds(10));
    }

    /// <summary>The silo opens ports only if Orleans clients are to reach it.</summary>
    private static void AsOnlyNode(this ISiloBuilder silo, NodeOptions options)
    {
        if (options.GatewayPort is { } gatewayPort)
            silo.UseLocalhostClustering(options.SiloPort ?? FreePort(IPAddress.Loopback), gatewayPort);
        else
            silo.Alone();
        silo.UseInMemoryReminderService();
    }

    /// <summary>Speaks TLS, and accepts only peers that hold the same certificate.</summary>
    private static void RequireCertificate(this ISiloBuilder silo, X509Certificate2 certificate)
    {
        bool IsOurs(X509Certificate2 peer) => peer.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span);

        silo.UseTls(certificate, tls =>
        {
            tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
            tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
            tls.RemoteCertificateValidation = (peer, _, _) => IsOurs(peer);
            tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = Cluster.Id;
        });
    }

    // Orleans refuses port 0.
    private static int FreePort(IPAddress address)
    {
        using var listener = new TcpListener(address, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
