using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.Playwright;
using SkuGrid.Storage;
using SkuGrid.Web;
using static SkuGrid.Tests.Workspace;

namespace SkuGrid.Tests.Web;

public sealed class SignInTests : IDisposable
{
    private const string Box = "Order for A";
    private const string ByHost = "proxy_set_header Host $host:443";
    private const string ByForwardedHost = "proxy_set_header X-Forwarded-Host $http_host";

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Behind_nginx_a_page_saves_until_another_tab_signs_out()
    {
        using Node node = await PlannedNode(KeyTests.BothKeys);
        using var proxy = new Nginx(work.Folder(), node, ByForwardedHost);
        await proxy.Ready();
        await using Browser planner = await Browser.On(proxy.Url);
        await planner.Page.GotoAsync("/orders");
        await planner.Enter("Key", "full-secret");
        await SaveAnOrder(planner);

        IReadOnlyList<BrowserContextCookiesResult> cookies = await planner.Page.Context.CookiesAsync();
        BrowserContextCookiesResult cookie = cookies.Single(each => each.Name == "skugrid");
        Assert.True(cookie.Secure);

        IPage otherTab = await planner.Page.Context.NewPageAsync();
        await otherTab.GotoAsync("/");
        await otherTab.GetByRole(AriaRole.Button, new() { Name = "Sign out" }).ClickAsync();
        await otherTab.WaitForURLAsync("**/sign-in");
        await planner.Enter(Box, "80");
        await planner.Sees("You are signed out");

        Assert.Equal(401, await node.StatusOf("GET", "orders", headers: ("Cookie", "skugrid=" + cookie.Value)));
        Assert.Equal(70, (await node.With("read-secret").Get("orders"))[0].Number("quantity"));
    }

    [Theory]
    [InlineData(ByHost)]
    [InlineData(ByForwardedHost)]
    public async Task Behind_nginx_the_servers_own_pages_may_call_and_no_others(string naming)
    {
        using Node node = await new Node(work.Store, environment: KeyTests.BothKeys).Ready();
        using var proxy = new Nginx(work.Folder(), node, naming);
        await proxy.Ready();
        using HttpClient client = proxy.Client();

        async Task<HttpStatusCode> From(string origin)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, "/api/v1/skus");
            request.Headers.Add("Origin", origin);
            request.Headers.Authorization = new("Bearer", "read-secret");
            using HttpResponseMessage response = await client.SendAsync(request, Cancellation);
            return response.StatusCode;
        }

        Assert.Equal(HttpStatusCode.OK, await From("https://shop.example"));
        foreach (string foreign in new[] { "https://other.example", "https://shop.example:8443", "null" })
            Assert.Equal(HttpStatusCode.Forbidden, await From(foreign));
    }

    [Fact]
    public async Task The_provider_signs_people_in_with_the_role_of_their_token()
    {
        await using var provider = new Provider();
        await provider.Start();
        using Node node = await PlannedNode(provider.Variables);
        await using Browser person = await Browser.On(node.Url);
        IAPIRequestContext api = person.Page.APIRequest;

        async Task SignInAs(string name, params string[] roles)
        {
            provider.Person = (name, roles);
            await person.Page.GotoAsync("/sign-in?next=/orders");
            await person.Follow("Sign in with 127.0.0.1");
        }

        await SignInAs("ann", "viewer", "buyers");
        await SaveAnOrder(person);
        Assert.Equal(403, (await api.GetAsync("/api/v1/keys")).Status);

        await SignInAs("bo", "viewer");
        await person.Sees("Orders for");
        await Assertions.Expect(person.Page.GetByLabel(Box)).ToHaveCountAsync(0);
        IAPIResponse record = await api.GetAsync("/api/v1/audit?action=override");
        Assert.Equal("user:ann (id-of-ann)", JsonElement.Parse(await record.TextAsync())[0].Text("actor"));

        await SignInAs("cy", "admin");
        await person.Sees("Orders for");
        Assert.Equal(200, (await api.GetAsync("/api/v1/keys")).Status);

        await person.Press("Sign out");
        await person.Sees("Sign in with");
        await SignInAs("di", "cleaners");
        await person.Sees("has given you no role");
        Assert.Equal(401, (await api.GetAsync("/api/v1/orders")).Status);
        Assert.Equal(400, await node.StatusOf("GET", "/sign-in/callback?code=made-up&state=made-up"));
    }

    [Fact]
    public async Task An_open_page_loses_its_sign_in_after_twelve_hours()
    {
        await using Database database = Database.At(work.Store);
        await database.OpenAsync(asNode: false, Cancellation);
        var options = new ServerOptions { Urls = [], ApiKey = "key" };
        var keys = new Keys(options, database, wrongKeys: null);
        var clock = new Clock();
        var sessions = new Sessions(options, keys, database, new EphemeralDataProtectionProvider(), clock);

        var browser = new DefaultHttpContext();
        await sessions.SignInAsync(browser, new Caller("ann", Role.Planner) { KeyDigest = Keys.Digest("key") });
        browser.Request.Headers.Cookie = browser.Response.Headers.SetCookie.ToString().Split(';')[0];
        Caller ofOpenPage = await sessions.OfBrowserAsync(browser.Request);

        clock.Now += TimeSpan.FromHours(11.9);
        Assert.True(await sessions.StillHoldsAsync(ofOpenPage));
        clock.Now += TimeSpan.FromHours(0.2);
        Assert.False(await sessions.StillHoldsAsync(ofOpenPage));
    }

    private static async Task SaveAnOrder(Browser planner)
    {
        // On a busy machine, an Enter just after a new page had loaded went unanswered, so the page is looked over first.
        await planner.Sees("No supplier");
        await planner.IsSound();
        await planner.Enter(Box, "70");
        await planner.Sees("Saved the order");
        await planner.IsSound();
    }

    private async Task<Node> PlannedNode(Dictionary<string, string> variables)
    {
        await work.Plan(work.Folder(SteadyShop.Items("A"), SteadyShop.Sales("A"))).Succeeded();
        return await new Node(work.Store, environment: variables).Ready();
    }

    private sealed class Clock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
