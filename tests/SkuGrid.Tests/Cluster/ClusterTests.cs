using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Reflection;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Cluster;

[Collection(nameof(FaultTests))]
public sealed class ClusterTests(Postgres postgres) : IDisposable
{
    private static readonly string SampleClient = typeof(ClusterTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(each => each.Key == "SampleClient").Value;

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task The_sample_client_follows_a_run_and_queries_a_sku_and_a_backup_carries_on()
    {
        (string store, int gateway) = (postgres.NewStore(), Postgres.FreePort());
        using Node first = new(store, ["--gateway-port", $"{gateway}"]), second = new(store);
        await Task.WhenAll(first.Ready(), second.Ready());
        string folder = work.Generated(40, 20);
        foreach (string table in new[] { "items", "sales" })
            await second.Post(table, File.ReadAllText(Path.Combine(folder, table + ".csv")), "text/csv");

        using var client = new ChildProcess([$"127.0.0.1:{gateway}", "2025-12-01", "P00001", "S001"], program: SampleClient);
        string said = (await client.Exited()).Succeeded().Output;
        Assert.Contains("40 of 40 SKUs done", said);
        Assert.Contains($"so the order is {(await second.Get("orders"))[0].GetProperty("quantity")},", said);
        Assert.Contains("use --server", (await work.Plan(folder, "--store", store)).Errors);

        Postgres.Dump(store, work.PathOf("backup.dump"));
        string next = work.Folder(("sales.csv", "date,sku,location,quantity\n2025-12-01,P00001,S001,7\n"));
        using Node revived = await new Node(postgres.Restore(work.PathOf("backup.dump"))).Ready();
        Assert.Equal((await Run("plan", next, "--server", first.Url)).Succeeded().Output, (await Run("plan", next, "--server", revived.Url)).Succeeded().Output);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_schedule_catches_up_once_and_flags_missing_sales(int nodeCount)
    {
        // A time half a day away keeps the due date from changing while the test runs.
        DateTime due = DateTime.UtcNow.AddHours(-12);
        string store = nodeCount == 1 ? work.Store : postgres.NewStore();
        string folder = work.Folder(("items.csv", "sku,lead_time,holding_cost,lost_sale_cost\nA,1,1,9\n"), ("sales.csv", "date,sku,quantity\n" + Sales("A", $"{due.AddDays(-10):yyyy-MM-dd}", 10, 10, 10, 10, 10, 10, 10)));
        double forecast = (await work.Plan(folder, "--store", store)).Number("forecast");

        Node[] nodes = [.. Enumerable.Range(0, nodeCount).Select(_ => new Node(store, ["--tick-at", $"{due:HH:mm}", "--time-zone", "UTC"]))];
        try
        {
            await Task.WhenAll(nodes.Select(node => node.Ready()));
            await nodes[0].Finished($"{due:yyyy-MM-dd}");
            JsonElement runs = await nodes[0].Get("runs");
            Assert.Equal((2, 1, 3), (runs.GetArrayLength(), runs[0].GetProperty("attempt").GetInt32(), runs[0].GetProperty("missingSales").GetInt32()));
            Assert.Equal(forecast, (await nodes[0].Get("orders"))[0].GetProperty("forecast").GetDouble());
        }
        finally
        {
            Array.ForEach(nodes, node => node.Dispose());
        }
    }

    [Fact]
    public async Task A_load_test_passes_on_nodes_that_speak_tls_and_a_client_without_the_certificate_is_shut_out()
    {
        using X509Certificate2 certificate = SelfSigned(), stranger = SelfSigned();
        File.WriteAllBytes(work.PathOf("silo.pfx"), certificate.Export(X509ContentType.Pkcs12));
        (string store, int gateway) = (postgres.NewStore(), Postgres.FreePort());
        using Node first = new(store, ["--silo-certificate", work.PathOf("silo.pfx"), "--gateway-port", $"{gateway}"]), second = new(store, ["--silo-certificate", work.PathOf("silo.pfx")]);
        await Task.WhenAll(first.Ready(), second.Ready());

        JsonElement result = (await Run("loadtest", "--server", second.Url, "--skus", "60", "--periods", "12", "--what-ifs", "1", "--json")).Json;
        Assert.Equal((0, 0), (result.GetProperty("wrongOrders").GetInt32(), result.GetProperty("errors").GetInt32()));
        Assert.InRange(result.GetProperty("fillRate").GetDouble(), 0.85, 1);
        Assert.True(result.GetProperty("reads").GetInt32() > 0);

        const string Rejected = "certificate was rejected";
        Assert.DoesNotContain(Rejected, first.Process.Log);
        using var socket = new TcpClient();
        await socket.ConnectAsync(IPAddress.Loopback, gateway, Cancellation);
        await using var tls = new SslStream(socket.GetStream(), false, (_, offered, _, _) => offered.Equals(certificate), (_, _, _, _, _) => stranger);
        await tls.AuthenticateAsClientAsync(new() { TargetHost = "skugrid" }, Cancellation);
        await first.Process.UntilLogged(Rejected);
    }

    private static X509Certificate2 SelfSigned()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        return new CertificateRequest("CN=skugrid", key, HashAlgorithmName.SHA256).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }
}
