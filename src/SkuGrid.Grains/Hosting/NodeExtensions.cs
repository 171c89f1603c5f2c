using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Connections.Security;
using SkuGrid.Contracts;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>How a node joins its cluster, and what it does unasked.</summary>
internal sealed record NodeOptions
{
    /// <summary>The address on which the silo listens, and by which other nodes reach it.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>Null takes any free port.</summary>
    public int? SiloPort { get; init; }

    /// <summary>The port for Orleans clients; null opens none.</summary>
    public int? GatewayPort { get; init; }

    /// <summary>With this, silos and clients speak TLS, and accept only peers that hold the same certificate.</summary>
    public X509Certificate2? Certificate { get; init; }

    public TickSchedule? Schedule { get; init; }

    public Retention Retention { get; init; } = new();
}

internal static class NodeExtensions
{
    /// <summary>A node that serves: alone on SQLite, and one of a cluster on PostgreSQL.</summary>
    public static ISiloBuilder AsNode(this ISiloBuilder silo, Database database, NodeOptions options)
    {
        if (database is PostgresDatabase)
            silo.InCluster(database, options);
        else if (options.GatewayPort is { } gateway)
            silo.UseLocalhostClustering(options.SiloPort ?? FreePort(IPAddress.Loopback), gateway).UseInMemoryReminderService();
        else
            silo.Alone().UseInMemoryReminderService();

        if (options.Certificate is { } certificate)
        {
            silo.UseTls(certificate, tls =>
            {
                tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
                tls.RemoteCertificateValidation = (peer, _, _) => peer.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span);
                tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = Cluster.Id;
            });
        }

        silo.Services.AddSingleton(options).AddHostedService<Caretaker>();
        return silo.AddSkuGrid(database)
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = Cluster.Id)
            .Configure<ReminderOptions>(reminders => reminders.MinimumReminderPeriod = ScheduleGrain.Interval);
    }

    private static void InCluster(this ISiloBuilder silo, Database database, NodeOptions options) => silo
        .UseAdoNetClustering(membership => (membership.Invariant, membership.ConnectionString) = (database.Invariant, database.ConnectionString))
        .UseAdoNetReminderService(reminders => (reminders.Invariant, reminders.ConnectionString) = (database.Invariant, database.ConnectionString))
        .ConfigureEndpoints(options.Address, options.SiloPort ?? FreePort(options.Address), options.GatewayPort ?? 0)
        .Configure<ClusterMembershipOptions>(membership =>
        {
            // Far shorter than the defaults, under which a silent node, or a cluster that died whole, holds up a tick for minutes.
            membership.ProbeTimeout = TimeSpan.FromSeconds(2);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(4);
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
        });

    // Orleans refuses port 0.
    private static int FreePort(IPAddress address)
    {
        using var listener = new TcpListener(address, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
