using System.Text.Json;
using static SkuGrid.Tests.Purchasing.Wholesale;

namespace SkuGrid.Tests.Purchasing;

public sealed class WebhookTests : IAsyncLifetime
{
    private readonly Workspace work = new();
    private readonly WebhookReceiver receiver = new();

    public async ValueTask InitializeAsync() => await receiver.Started();

    public async ValueTask DisposeAsync()
    {
        await receiver.DisposeAsync();
        work.Dispose();
    }

    [Fact]
    public async Task A_node_announces_a_plan_and_an_approval_until_they_are_taken_even_after_its_death()
    {
        receiver.RefusalsLeft = int.MaxValue;
        using (Node first = await new Node(work.Store, environment: receiver.Variables).Ready())
        {
            await Workspace.Run("plan", Folder(), "--server", first.Url).Succeeded();
            await first.Post($"purchase-orders/{FirstNumber}/approve", null);
            await first.Process.UntilLogged("answered 500");
        }

        receiver.RefusalsLeft = 0;
        using Node second = await new Node(work.Store, environment: receiver.Variables).Ready();
        await ChildProcess.Until(
            () => Task.FromResult(receiver.Calls.Count(call => call.WasTaken) >= 2),
            () => second.Process.Log
        );

        Assert.All(receiver.Calls, call => Assert.True(call.IsSigned));
        Assert.Equal(2, receiver.Calls.Select(call => call.Id).Distinct().Count());
        Assert.Equal(FirstNumber, Taken("plan.finished").Array("purchaseOrders").Single().GetString());
        Assert.Equal(
            (FirstNumber, "approved"),
            (Taken("purchase_order.approved").Text("number"), Taken("purchase_order.approved").Text("state"))
        );
    }

    [Fact]
    public async Task A_command_warns_of_an_event_that_was_not_taken_and_the_next_sends_it()
    {
        receiver.RefusalsLeft = 1;
        Outcome plan = await Command(receiver.Variables, "plan", Folder()).Succeeded();
        Assert.Contains(plan.Warnings, warning => warning.Contains("answered 500"));

        await Command(receiver.Variables, "purchase-orders", "--approve").Succeeded();
        Assert.Equal(
            ["plan.finished", "plan.finished", "purchase_order.approved"],
            receiver.Calls.Select(call => call.Body.Text("type"))
        );
    }

    [Theory]
    [InlineData("SKUGRID_WEBHOOK_SECRET", "short")]
    [InlineData("SKUGRID_WEBHOOK_URL", "hook")]
    public async Task A_webhook_that_cannot_work_is_refused_at_the_start(string variable, string value)
    {
        Outcome refused = await Command(new(receiver.Variables) { [variable] = value }, "plan", Folder());

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(variable, refused.Errors);
    }

    private string Folder() => new Wholesale(work).FirstFolder(stock: 15, Suppliers("approve", "yes"));

    private JsonElement Taken(string type) =>
        receiver.Calls.First(call => call.WasTaken && call.Body.Text("type") == type).Body.GetProperty("data");

    private async Task<Outcome> Command(Dictionary<string, string> variables, params string[] args)
    {
        using var command = new ChildProcess([.. args, "--store", work.Store], variables);
        return await command.Exited();
    }
}
