using System.Net;
using System.Security.Cryptography.X509Certificates;
using SkuGrid.Planning.Time;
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

    /// <summary>
    /// With this, silos and clients speak TLS, and accept only peers that hold the same certificate.
    /// </summary>
    public X509Certificate2? Certificate { get; init; }

    public TickSchedule? Schedule { get; init; }

    /// <summary>Where finished plans and approved orders are announced.</summary>
    public Webhook? Webhook { get; init; }

    public Retention Retention { get; init; } = new();
}
