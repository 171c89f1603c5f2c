using System.Runtime.InteropServices;
using CsCheck;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Tests.Storage;

public sealed class StoreTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Sqlite_commits_are_durable()
    {
        (string mode, int synchronous) = await Workspace.WithStore(work.Store, async session =>
            (await session.SingleAsync("PRAGMA journal_mode", row => row.GetString(0)), await session.SingleAsync("PRAGMA synchronous", row => row.GetInt32(0))));
        Assert.Equal(("wal", 2), (mode, synchronous));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_store_from_a_newer_version_is_refused(bool onPostgres)
    {
        string store = onPostgres ? postgres.NewStore() : work.Store;
        await Workspace.WithStore(store, session => session.ExecuteAsync("INSERT INTO skugrid_migrations (scriptname, applied) VALUES ('9999_future.sql', '2030-01-01')"));
        Outcome refused = await work.Plan(work.Generated(2, 5), "--store", store);
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("newer version", refused.Errors);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_second_process_on_a_store_in_use_is_refused(bool onPostgres)
    {
        string store = onPostgres ? postgres.NewStore() : work.Store;
        await using Database first = Database.At(store);
        await first.OpenAsync(asNode: false, Workspace.Cancellation);
        using var second = new ChildProcess(["plan", work.Generated(2, 5), "--store", store]);
        Outcome refused = await second.Exited();
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("in use by another SkuGrid process", refused.Errors);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Deleting_old_sales_changes_no_order(bool onPostgres)
    {
        (string history, string store) = (work.Generated(3, 2000), onPostgres ? postgres.NewStore() : work.PathOf("pruned.db"));
        await work.Plan(history);
        await work.Plan(history, "--store", store);
        Assert.True(await Workspace.WithStore(store, new Retention(Sales: 1).ApplyAsync) > 0);

        // The correction makes the pool and the fits start again from what is left.
        string next = work.Folder(("sales.csv", "date,sku,location,quantity\n2025-10-01,P00001,S001,40\n2025-12-01,P00001,S001,7\n"));
        Assert.Equal((await work.Plan(next)).Succeeded().Output, (await work.Plan(next, "--store", store)).Output);
    }

    [Fact]
    public async Task A_file_that_is_no_store_is_left_alone()
    {
        File.WriteAllText(work.Store, "sku,quantity\nthis is somebody's table, not a database\n");
        Assert.Equal(2, (await work.Plan(work.Generated(2, 5))).ExitCode);
        Assert.StartsWith("sku,quantity", File.ReadAllText(work.Store));
    }

    [Theory]
    [InlineData("postgres://user:hunter2@127.0.0.1:{0}/db")]
    [InlineData("postgres://user:hunter2@127.0.0.1:{0}/db?nonsense=hunter2")]
    [InlineData("mysql://user:hunter2@127.0.0.1:{0}/db")]
    public async Task Messages_hold_no_password(string url)
    {
        Outcome failed = await work.Plan(work.Generated(2, 5), "--store", url.Replace("{0}", $"{Postgres.FreePort()}"));
        Assert.StartsWith("error:", failed.Errors);
        Assert.DoesNotContain("hunter2", failed.Errors);
    }

    [Fact]
    public void Sales_blocks_give_back_what_was_put_in() => Gen.Select(Gen.Int[1, 40], Gen.Bool, Gen.Bool.Nullable(), Gen.OneOf(Gen.Const(0.0), Gen.Int.Positive.Select(n => (double)n), Gen.Double[0, 1e9]), Gen.Double[0, 5]).List.ForAll(200,
        rows =>
        {
            var date = new DateOnly(2024, 1, 1);
            List<SalesEntry> entries = [.. rows.Select(row => new SalesEntry(date = date.AddDays(row.Item1), row.Item2, row.Item3, row.Item4, row.Item5))], decoded = [];
            SalesBlock.Decode(SalesBlock.Encode(entries), decoded);
            Assert.Equal(entries, decoded);
            Assert.Equal(entries, SalesEntry.Merge(CollectionsMarshal.AsSpan(entries), CollectionsMarshal.AsSpan(decoded)));
        });
}
