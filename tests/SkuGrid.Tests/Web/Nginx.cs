using System.Security.Cryptography.X509Certificates;

namespace SkuGrid.Tests.Web;

/// <summary>A real nginx on loopback, which ends TLS in front of one node.</summary>
internal sealed class Nginx : IDisposable
{
    private readonly int port = Postgres.FreePort();
    private readonly ChildProcess process;

    /// <param name="folder">For its files.</param>
    /// <param name="node">What it passes requests to.</param>
    /// <param name="naming">The directive by which it tells the node what name the caller used.</param>
    public Nginx(string folder, Node node, string naming)
    {
        Certificate.Write(Path.Combine(folder, "server.crt"), Path.Combine(folder, "server.key"));
        string[] buffers = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        string settings = $$"""
            daemon off;
            master_process off;
            pid nginx.pid;
            error_log stderr notice;
            events {}
            http {
                access_log off;
                {{string.Concat(buffers.Select(kind => $"{kind}_temp_path {kind};"))}}
                server {
                    listen 127.0.0.1:{{port}} ssl;
                    ssl_certificate server.crt;
                    ssl_certificate_key server.key;
                    location / {
                        proxy_pass {{node.Url}};
                        proxy_http_version 1.1;
                        proxy_set_header Upgrade $http_upgrade;
                        proxy_set_header Connection $http_connection;
                        proxy_set_header X-Forwarded-For $remote_addr;
                        proxy_set_header X-Forwarded-Proto $scheme;
                        {{naming}};
                    }
                }
            }
            """;
        File.WriteAllText(Path.Combine(folder, "nginx.conf"), settings);
        process = ChildProcess.Of([Programs.Find("nginx"), "-e", "stderr", "-p", folder, "-c", "nginx.conf"]);
    }

    public string Url => $"https://127.0.0.1:{port}";

    private ServerCertificate Certificate { get; } = ServerCertificate.For("shop.example");

    /// <summary>It tells its version once it listens.</summary>
    public Task Ready() => process.UntilLogged("nginx/");

    public HttpClient Client()
    {
        var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.CertificateChainPolicy = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { Certificate.Load() },
        };
        return new(handler) { BaseAddress = new(Url), DefaultRequestHeaders = { Host = "shop.example" } };
    }

    public void Dispose() => process.Dispose();
}
