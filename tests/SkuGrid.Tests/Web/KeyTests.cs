using System.Reflection;
using System.Text.Json;
using Microsoft.AspNetCore.Components.Authorization;
using SkuGrid.Planning.Refusals;
using SkuGrid.Web;
using SkuGrid.Web.Dashboard;

namespace SkuGrid.Tests.Web;

public sealed class KeyTests : IDisposable
{
    internal static readonly Dictionary<string, string> BothKeys = new()
    {
        ["SKUGRID_API_KEY"] = "full-secret",
        ["SKUGRID_READ_KEY"] = "read-secret",
    };

    private static readonly (string, string) FullKey = ("Authorization", "Bearer full-secret");
    private static readonly (string, string) ReadKey = ("Authorization", "Bearer read-secret");
    private static readonly (string, string) WrongKey = ("Authorization", "Bearer wrong");

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task With_keys_set_only_health_is_open_and_the_read_key_changes_nothing()
    {
        using Node node = await new Node(work.Store, ["--rate-limit", "200"], BothKeys).Ready();
        JsonElement document = JsonElement.Parse(await node.BodyOf("GET", "/openapi/v1.json", headers: ReadKey));
        foreach ((string method, string path) in Operations(document))
        {
            Assert.Equal(401, await node.StatusOf(method, path, headers: WrongKey));
            bool forbiddenToReaders = await node.StatusOf(method, path, headers: ReadKey) == 403;
            Assert.Equal(
                IsChange(method, path) || path.EndsWith("/keys", StringComparison.Ordinal),
                forbiddenToReaders
            );
        }

        foreach (string path in new[] { "/", "/metrics", "/openapi/v1.json", "/api/docs/index.html", "/nothing" })
            Assert.Equal(401, await node.StatusOf("GET", path));
        Assert.Equal(200, await node.StatusOf("GET", "/health/live"));
        Assert.Equal(200, await node.StatusOf("POST", "items", ApiTests.Item, headers: FullKey));

        string[] plan = ["plan", work.Generated(3, 9), "--server", node.Url];
        using var client = new ChildProcess(plan, new() { ["SKUGRID_API_KEY"] = "full-secret" });
        Outcome planned = await client.Exited();
        Assert.Equal(4, planned.Rows.Count);

        await ChildProcess.Until(() => BurstIsLimited(node), () => "the rate limit");
        Assert.DoesNotContain("secret", node.Process.Log);
    }

    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://[127.0.0.1]:5080")]
    [InlineData("http://127.0.0.1:5080;http://shop.example:5080")]
    public void Other_addresses_than_loopback_need_a_key(string urls)
    {
        var withoutKey = new ServerOptions { Urls = urls.Split(';') };
        Assert.Contains("SKUGRID_API_KEY", Assert.Throws<InputException>(withoutKey.Validate).Message);

        var withKey = new ServerOptions { Urls = urls.Split(';'), ApiKey = "key" };
        withKey.Validate();
    }

    [Fact]
    public async Task The_pages_own_connection_checks_the_key_on_every_change()
    {
        var desk = new Desk(null, null, new SignedInAsReader(), null, null, TimeProvider.System);
        object[] desks = [desk, new ImportDesk(desk, null, null)];
        string[] questions = [nameof(Desk.CanWriteAsync), nameof(Desk.RequireAsync)];

        // Every method is tried, so that one which is added later is too.
        var changes = desks
            .SelectMany(each => each.GetType().GetMethods(), (target, method) => (Target: target, Method: method))
            .Where(each => each.Method.ReturnType.IsAssignableTo(typeof(Task)) && !questions.Contains(each.Method.Name))
            .ToList();
        Assert.True(changes.Count > 15);
        foreach ((object target, MethodInfo method) in changes)
        {
            object[] arguments = [.. method.GetParameters().Select(each => EmptyOf(each.ParameterType))];
            Task Change() => (Task)method.Invoke(target, arguments);
            RefusalException refusal = await Assert.ThrowsAsync<RefusalException>(Change);
            Assert.Equal((method.Name, 403), (method.Name, refusal.Status));
        }
    }

    private static object EmptyOf(Type type) => type.GetConstructor([])?.Invoke(null);

    private static IEnumerable<(string Method, string Path)> Operations(JsonElement openApi) =>
        from path in openApi.GetProperty("paths").EnumerateObject()
        from operation in path.Value.EnumerateObject()
        select (operation.Name.ToUpperInvariant(), path.Name.Replace("{date}", "2024-01-01").Replace("{id}", "1"));

    private static bool IsChange(string method, string path)
    {
        bool isQuestion = path.Split('/')[^1] is "what-if" or "solve" or "preview";
        return method != "GET" && !isQuestion;
    }

    private static async Task<bool> BurstIsLimited(Node node)
    {
        var burst = Enumerable.Range(0, 300).Select(_ => node.StatusOf("GET", "nothing", headers: ReadKey));
        int[] statuses = await Task.WhenAll(burst);
        return statuses.Contains(429);
    }

    private sealed class SignedInAsReader : AuthenticationStateProvider
    {
        public override Task<AuthenticationState> GetAuthenticationStateAsync()
        {
            var reader = new Caller("reader", Role.Viewer);
            return Task.FromResult(new AuthenticationState(reader.ToUser()));
        }
    }
}
