namespace SkuGrid.Tests.Web;

public sealed class NamedKeyTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task A_named_key_has_its_role_on_every_node_until_it_is_revoked()
    {
        string store = postgres.NewStore();
        using var first = new Node(store, environment: KeyTests.BothKeys);
        using var second = new Node(store, environment: KeyTests.BothKeys);
        await Task.WhenAll(first.With("full-secret").Ready(), second.Ready());

        async Task<(int Read, int Write, int Keys)> Tries(string key) =>
            (
                await second.With(key).StatusOf("GET", "skus"),
                await second.StatusOf("POST", "items", ApiTests.Item),
                await second.StatusOf("GET", "keys")
            );

        string planner = await first.NewKey("erp", "planner");
        Assert.Equal((200, 200, 403), await Tries(planner));
        Assert.Equal((200, 403, 403), await Tries(await first.NewKey("board", "viewer")));
        Assert.Equal((200, 200, 200), await Tries(await first.NewKey("it", "admin")));
        Assert.DoesNotContain(planner, await first.BodyOf("GET", "keys"));
        Assert.DoesNotContain(
            planner,
            (string)Postgres.Execute(store, "SELECT json_agg(named_keys)::text FROM named_keys")
        );

        Assert.Equal(200, await first.StatusOf("DELETE", "keys?name=erp"));
        Assert.Equal((401, 401, 401), await Tries(planner));
        Assert.Contains("has been revoked", await second.BodyOf("GET", "skus"));
        Assert.Equal(404, await first.StatusOf("DELETE", "keys?name=nobody"));
        Assert.Equal(409, await first.StatusOf("POST", "keys", """{"name":"erp","role":"viewer"}"""));
        Assert.Equal(400, await first.StatusOf("POST", "keys", """{"name":"SKUGRID_API_KEY","role":"viewer"}"""));
        Assert.Equal(400, await first.StatusOf("POST", "keys", """{"name":"new","role":"boss"}"""));

        using var withoutKey = new Node(store);
        await withoutKey.Process.UntilLogged("The store has named keys");
    }

    [Fact]
    public async Task Wrong_keys_are_logged_and_throttled_and_use_up_nobody_elses_rate()
    {
        using Node node = await new Node(work.Store, ["--rate-limit", "20"], KeyTests.BothKeys).Ready();
        await node.Process.UntilLogged("SKUGRID_API_KEY has fewer than 20 characters");
        string longKey = await node.With("full-secret").NewKey("erp", "viewer");

        Task<int> Ask(string key, string sender) =>
            node.StatusOf("GET", "skus", headers: [("Authorization", "Bearer " + key), ("X-Forwarded-For", sender)]);

        // An address that is guessing gets in only with keys that the node has seen before.
        Assert.Equal(200, await Ask(longKey, "192.0.2.1"));
        List<int> guesses = [];
        for (int guess = 0; guess < 12; guess++)
            guesses.Add(await Ask($"guess-{guess}", "192.0.2.1"));

        Assert.Equal([.. Enumerable.Repeat(401, 10), 429, 429], guesses);
        Assert.Equal(429, await Ask("read-secret", "192.0.2.1"));
        Assert.Equal(200, await Ask(longKey, "192.0.2.1"));
        Assert.Equal(200, await Ask("read-secret", "192.0.2.2"));
        await node.Process.UntilLogged("192.0.2.1 has sent too many wrong keys");
        Assert.DoesNotContain("guess-", node.Process.Log);

        node.Http.DefaultRequestHeaders.Authorization = null;
        for (int burst = 0; burst < 5; burst++)
        {
            await Task.WhenAll(
                Enumerable
                    .Range(0, 50)
                    .SelectMany(_ => new[] { node.StatusOf("GET", "skus"), node.StatusOf("GET", "/sign-in") })
            );
            Assert.Equal(200, await Ask(longKey, "127.0.0.1"));
        }
    }
}
