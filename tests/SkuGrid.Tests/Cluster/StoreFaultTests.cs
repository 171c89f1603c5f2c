using Npgsql;

namespace SkuGrid.Tests.Cluster;

/// <summary>What a node does while its PostgreSQL is behind it, blocked, broken or read-only.</summary>
public sealed class StoreFaultTests(Postgres postgres) : IDisposable
{
    private const int Skus = 60;
    private const string FirstSku = "skus/state?sku=P00001&location=S001";

    private readonly Workspace work = new();
    private readonly string store = postgres.NewStore();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_backup_that_is_restored_under_a_live_node_is_noticed_by_its_grains_and_caches(int daysKept)
    {
        Day[] days = await work.Days(Skus, count: 3);
        string backup = work.PathOf("backup.dump");
        using Node node = await new Node(store).Ready();
        foreach (Day kept in days[..daysKept])
            await node.AssertPlans(kept);

        Postgres.Dump(store, backup);
        string stateAtBackup = daysKept > 0 ? await node.BodyOf("GET", FirstSku) : null;
        foreach (Day lost in days[daysKept..2])
            await node.AssertPlans(lost);

        postgres.RestoreOver(store, backup);
        await node.Process.UntilLogged("The store has gone back in time");
        if (stateAtBackup is not null)
        {
            await ChildProcess.Until(
                async () => await node.BodyOf("GET", FirstSku) == stateAtBackup,
                () => "the restored state"
            );
        }

        foreach (Day again in days[daysKept..])
            await node.AssertPlans(again);

        // What was only in memory would be missing here.
        Assert.Equal(
            3L,
            Postgres.Execute(store, "SELECT MIN(version)::bigint FROM grain_state WHERE state_name = 'sku'")
        );
    }

    [Fact]
    public async Task Reads_that_hang_starve_nothing_else_and_end_on_the_server_when_their_callers_leave()
    {
        const string Waiting =
            "SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
        const string Heartbeat = "SELECT MAX(alive_time) FROM membership";
        Day[] days = await work.Days(Skus, count: 2);
        using Node node = await new Node(store).Ready();
        await node.AssertPlans(days[0]);

        await using NpgsqlConnection brake = await Brake.Holding(store, "LOCK TABLE orders");
        using var leaving = new CancellationTokenSource();
        Task[] reads = [.. Enumerable.Range(0, 40).Select(_ => node.Http.GetAsync("orders", leaving.Token))];
        await Until(() => (long)Postgres.Execute(store, Waiting) >= 7);

        object lastBeat = Postgres.Execute(store, Heartbeat);
        await Until(() => !Postgres.Execute(store, Heartbeat).Equals(lastBeat));
        Assert.Equal(200, await node.StatusOf("GET", "/health/ready"));
        await node.Post("items", """{"sku":"new","leadTime":1,"holdingCost":1,"lostSaleCost":9}""");

        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(reads));
        await Until(() => Postgres.Execute(store, Waiting) is 0L);
        Assert.Equal(1, await node.RunCount());
    }

    [Theory]
    [InlineData("check_violation", 500, "will not help")]
    [InlineData("disk_full", 507, "once the store has room")]
    [InlineData("serialization_failure", 503, "safe to send again")]
    public async Task An_error_of_the_store_is_answered_by_its_kind_and_logged(
        string condition,
        int status,
        string advice
    )
    {
        using Node node = await new Node(store).Ready();
        RefuseInserts("skus", condition);

        (int Status, string Body) answer = await node.Send("POST", "items", Web.ApiTests.Item);
        Assert.Equal(status, answer.Status);
        Assert.Contains(advice, answer.Body);
        Assert.Contains("refused by the test", answer.Body);
        await node.Process.UntilLogged("refused by the test");
    }

    [Fact]
    public async Task An_error_that_a_grain_meets_is_told_alike_by_its_own_node_and_by_another()
    {
        Day[] days = await work.Days(Skus, count: 1);
        using var first = new Node(store);
        using var second = new Node(store);
        await Task.WhenAll(first.Ready(), second.Ready());
        await first.AssertPlans(days[0]);

        Postgres.Execute(store, "ALTER TABLE grain_state RENAME TO gone");
        foreach (Node node in new[] { first, second })
        {
            await node.UntilStatus(FirstSku, 500);
            Assert.Contains("The store answered 42P01", await node.BodyOf("GET", FirstSku));
        }
    }

    [Fact]
    public async Task A_stalled_run_says_why_and_ends_by_itself_once_the_cause_is_gone()
    {
        Day[] days = await work.Days(Skus, count: 2);
        using Node node = await new Node(store).Ready();
        await node.AssertPlans(days[0]);

        RefuseInserts("orders", "check_violation");
        await node.SendSales(days[1]);
        await node.StartRun(days[1]);
        Assert.Equal("The store answered 23514: refused by the test.", await node.WhyStalled());

        Postgres.Execute(store, "DROP FUNCTION refuse CASCADE");
        await node.AssertEndsWithOrdersOf(days[1]);
        Assert.DoesNotContain("stalled", await node.BodyOf("GET", "runs"));
    }

    [Fact]
    public async Task A_published_database_takes_all_writes_since_every_table_has_a_primary_key()
    {
        const string WithoutKey = """
            SELECT COALESCE(string_agg(relname, ', '), '') FROM pg_class
            WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace
                AND oid NOT IN (SELECT conrelid FROM pg_constraint WHERE contype = 'p')
            """;
        Day[] days = await work.Days(Skus, count: 2);
        Postgres.Execute(store, "CREATE PUBLICATION everything FOR ALL TABLES");
        using Node node = await new Node(store).Ready();

        await node.AssertPlans(days[0]);
        await node.AssertPlans(days[1]);
        await node.Post("closures", """[{"supplier":"North","from":"2026-01-01","to":"2026-01-02"}]""", method: "PUT");
        await node.Post("closures", "[]", method: "PUT");
        Assert.Equal("", Postgres.Execute(store, WithoutKey));
    }

    [Fact]
    public async Task A_node_on_a_read_only_database_is_live_and_not_ready()
    {
        using Node node = await new Node(store).Ready();

        postgres.Set(store, "default_transaction_read_only = on");
        await node.Process.UntilLogged("The store is read-only.");
        Assert.Equal(503, await node.StatusOf("GET", "/health/ready"));
        Assert.Equal(200, await node.StatusOf("GET", "/health/live"));
        Assert.Contains("The store is read-only.", await node.BodyOf("POST", "items", Web.ApiTests.Item));

        postgres.Set(store, "default_transaction_read_only = off");
        await node.UntilStatus("/health/ready", 200);
        await node.Insist("items", Web.ApiTests.Item);
    }

    [Fact]
    public async Task A_node_that_has_been_voted_dead_ends()
    {
        const string VoteDead = "UPDATE membership SET status = 6; UPDATE membership_version SET version = version + 1";
        using Node node = await new Node(store).Ready();

        Postgres.Execute(store, VoteDead);
        Outcome ended = await node.Process.Exited();
        Assert.NotEqual(0, ended.ExitCode);
    }

    private static Task Until(Func<bool> condition) =>
        ChildProcess.Until(() => Task.FromResult(condition()), () => "the database");

    private void RefuseInserts(string table, string condition) =>
        Postgres.Execute(
            store,
            $"""
CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN RAISE {condition} USING MESSAGE = 'refused by the test'; END $$;
CREATE TRIGGER refuse BEFORE INSERT ON {table} EXECUTE FUNCTION refuse()
"""
        );
}
