using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cluster;

/// <summary>Runs with the fault tests, after the others, so that the load test has the machine to itself.</summary>
[Collection(nameof(FaultTests))]
public sealed class TlsTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task A_load_test_passes_on_nodes_that_speak_tls_and_a_client_without_the_certificate_is_shut_out()
    {
        using X509Certificate2 certificate = ServerCertificate.For("skugrid").Load();
        using X509Certificate2 stranger = ServerCertificate.For("skugrid").Load();
        string certificateFile = work.PathOf("silo.pfx");
        File.WriteAllBytes(certificateFile, certificate.Export(X509ContentType.Pkcs12));
        string store = postgres.NewStore();
        int gateway = Postgres.FreePort();
        using var first = new Node(store, ["--silo-certificate", certificateFile, "--gateway-port", $"{gateway}"]);
        using var second = new Node(store, ["--silo-certificate", certificateFile]);
        await Task.WhenAll(first.Ready(), second.Ready());

        string loadTest = $"loadtest --server {second.Url} --skus 60 --periods 12 --what-ifs 1 --json";
        JsonElement result = await RunLine(loadTest).Json();
        Assert.Equal(0, result.Integer("wrongOrders"));
        Assert.Equal(0, result.Integer("errors"));
        Assert.InRange(result.Number("fillRate"), 0.85, 1);
        Assert.True(result.Integer("reads") > 0);

        const string Rejected = "certificate was rejected";
        Assert.DoesNotContain(Rejected, first.Process.Log);
        using var socket = new TcpClient();
        await socket.ConnectAsync(IPAddress.Loopback, gateway, Cancellation);
        await using var tls = new SslStream(
            socket.GetStream(),
            leaveInnerStreamOpen: false,
            userCertificateValidationCallback: (_, offered, _, _) => offered.Equals(certificate),
            userCertificateSelectionCallback: (_, _, _, _, _) => stranger
        );
        await tls.AuthenticateAsClientAsync(new() { TargetHost = "skugrid" }, Cancellation);
        await first.Process.UntilLogged(Rejected);
    }
}
