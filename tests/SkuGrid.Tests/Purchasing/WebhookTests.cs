using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using static SkuGrid.Tests.Purchasing.Wholesale;

namespace SkuGrid.Tests.Purchasing;

/// <summary>A real receiver on loopback.</summary>
public sealed class WebhookTests : IAsyncLifetime
{
    private static readonly byte[] Secret = "twenty-four bytes of key"u8.ToArray();

    private readonly Workspace work = new();
    private readonly ConcurrentQueue<Call> calls = [];
    private WebApplication receiver;
    private int refusalsLeft;

    private Dictionary<string, string> Variables =>
        new()
        {
            ["SKUGRID_WEBHOOK_URL"] = receiver.Urls.Single() + "/hook",
            ["SKUGRID_WEBHOOK_SECRET"] = "whsec_" + Convert.ToBase64String(Secret),
        };

    public async ValueTask InitializeAsync()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        receiver = builder.Build();
        receiver.Run(ReceiveAsync);
        await receiver.StartAsync(Workspace.Cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        await receiver.DisposeAsync();
        work.Dispose();
    }

    [Fact]
    public async Task A_node_announces_a_plan_and_an_approval_until_they_are_taken_even_after_its_death()
    {
        refusalsLeft = int.MaxValue;
        using (Node first = await new Node(work.Store, environment: Variables).Ready())
        {
            await Workspace.Run("plan", Folder(), "--server", first.Url).Succeeded();
            await first.Post($"purchase-orders/{FirstNumber}/approve", null);
            await first.Process.UntilLogged("answered 500");
        }

        refusalsLeft = 0;
        using Node second = await new Node(work.Store, environment: Variables).Ready();
        await ChildProcess.Until(
            () => Task.FromResult(calls.Count(call => call.WasTaken) >= 2),
            () => second.Process.Log
        );

        Assert.All(calls, call => Assert.True(call.IsSigned));
        Assert.Equal(2, calls.Select(call => call.Id).Distinct().Count());
        Assert.Equal(FirstNumber, Taken("plan.finished").Array("purchaseOrders").Single().GetString());
        Assert.Equal(
            (FirstNumber, "approved"),
            (Taken("purchase_order.approved").Text("number"), Taken("purchase_order.approved").Text("state"))
        );
    }

    [Fact]
    public async Task A_command_warns_of_an_event_that_was_not_taken_and_the_next_sends_it()
    {
        refusalsLeft = 1;
        Outcome plan = await Command(Variables, "plan", Folder()).Succeeded();
        Assert.Contains(plan.Warnings, warning => warning.Contains("answered 500"));

        await Command(Variables, "purchase-orders", "--approve").Succeeded();
        Assert.Equal(
            ["plan.finished", "plan.finished", "purchase_order.approved"],
            calls.Select(call => call.Body.Text("type"))
        );
    }

    [Theory]
    [InlineData("SKUGRID_WEBHOOK_SECRET", "short")]
    [InlineData("SKUGRID_WEBHOOK_URL", "hook")]
    public async Task A_webhook_that_cannot_work_is_refused_at_the_start(string variable, string value)
    {
        Outcome refused = await Command(new(Variables) { [variable] = value }, "plan", Folder());

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(variable, refused.Errors);
    }

    private string Folder() => new Wholesale(work).FirstFolder(stock: 15, Suppliers("approve", "yes"));

    private JsonElement Taken(string type) =>
        calls.First(call => call.WasTaken && call.Body.Text("type") == type).Body.GetProperty("data");

    private async Task<Outcome> Command(Dictionary<string, string> variables, params string[] args)
    {
        using var command = new ChildProcess([.. args, "--store", work.Store], variables);
        return await command.Exited();
    }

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
        calls.Enqueue(new(headers["webhook-id"], JsonElement.Parse(body), isSigned, takes));
    }

    private sealed record Call(string Id, JsonElement Body, bool IsSigned, bool WasTaken);
}
