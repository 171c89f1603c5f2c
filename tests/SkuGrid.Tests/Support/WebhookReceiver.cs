using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace SkuGrid.Tests;

/// <summary>A real server on loopback that takes a node's events.</summary>
internal sealed class WebhookReceiver : IAsyncDisposable
{
    private static readonly byte[] Secret = "twenty-four bytes of key"u8.ToArray();

    private readonly WebApplication server;
    private int refusalsLeft;

    public WebhookReceiver()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        server = builder.Build();
        server.Run(ReceiveAsync);
    }

    public ConcurrentQueue<Call> Calls { get; } = [];

    /// <summary>How many of the next calls are answered with 500.</summary>
    public int RefusalsLeft
    {
        get => refusalsLeft;
        set => refusalsLeft = value;
    }

    /// <summary>The environment that makes a node or command send its events here.</summary>
    public Dictionary<string, string> Variables =>
        new()
        {
            ["SKUGRID_WEBHOOK_URL"] = server.Urls.Single() + "/hook",
            ["SKUGRID_WEBHOOK_SECRET"] = "whsec_" + Convert.ToBase64String(Secret),
        };

    public async Task<WebhookReceiver> Started()
    {
        await server.StartAsync(Workspace.Cancellation);
        return this;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private async Task ReceiveAsync(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        string body = await reader.ReadToEndAsync();
        IHeaderDictionary headers = context.Request.Headers;
        byte[] signed = Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}.{body}");
        bool isSigned =
            headers["webhook-signature"] == "v1," + Convert.ToBase64String(HMACSHA256.HashData(Secret, signed));

        bool takes = Interlocked.Decrement(ref refusalsLeft) < 0;
        context.Response.StatusCode = takes ? 204 : 500;
        Calls.Enqueue(new(headers["webhook-id"], JsonElement.Parse(body), isSigned, takes));
    }

    internal sealed record Call(string Id, JsonElement Body, bool IsSigned, bool WasTaken);
}
