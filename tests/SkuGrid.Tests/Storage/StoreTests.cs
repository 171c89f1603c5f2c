using System.Runtime.InteropServices;
using CsCheck;
using SkuGrid.Planning.Sales;
using SkuGrid.Storage;

namespace SkuGrid.Tests.Storage;

public sealed class StoreTests(Postgres postgres) : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Sqlite_commits_are_durable()
    {
        const int FullSync = 2;
        static async Task<(string, int)> Pragmas(Session session)
        {
            string mode = await session.SingleAsync("PRAGMA journal_mode", row => row.GetString(0));
            int synchronous = await session.SingleAsync("PRAGMA synchronous", row => row.GetInt32(0));
            return (mode, synchronous);
        }

        Assert.Equal(("wal", FullSync), await Workspace.WithStore(work.Store, Pragmas));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_store_from_a_newer_version_is_refused(bool onPostgres)
    {
        const string FutureMigration =
            "INSERT INTO skugrid_migrations (scriptname, applied) VALUES ('9999_future.sql', '2030-01-01')";
        string store = onPostgres ? postgres.NewStore() : work.Store;
        await Workspace.WithStore(store, session => session.ExecuteAsync(FutureMigration));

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
        string history = work.Generated(3, 2000);
        string pruned = onPostgres ? postgres.NewStore() : work.PathOf("pruned.db");
        await work.Plan(history);
        await work.Plan(history, "--store", pruned);
        Assert.True(await Workspace.WithStore(pruned, new Retention(Sales: 1).ApplyAsync) > 0);

        // The correction makes the pool and the fits start again from what is left.
        const string CorrectionAndNextDay = """
            date,sku,location,quantity
            2025-10-01,P00001,S001,40
            2025-12-01,P00001,S001,7

            """;
        string next = work.Folder(("sales.csv", CorrectionAndNextDay));
        Assert.Equal(await work.Plan(next).Output(), await work.Plan(next, "--store", pruned).Output());
    }

    [Fact]
    public async Task A_file_that_is_no_store_is_left_alone()
    {
        File.WriteAllText(work.Store, "sku,quantity\nthis is somebody's table, not a database\n");
        Outcome refused = await work.Plan(work.Generated(2, 5));
        Assert.Equal(2, refused.ExitCode);
        Assert.StartsWith("sku,quantity", File.ReadAllText(work.Store));
    }

    [Theory]
    [InlineData("postgres://user:hunter2@127.0.0.1:{0}/db")]
    [InlineData("postgres://user:hunter2@127.0.0.1:{0}/db?nonsense=hunter2")]
    [InlineData("mysql://user:hunter2@127.0.0.1:{0}/db")]
    public async Task Messages_hold_no_password(string url)
    {
        string unreachable = url.Replace("{0}", $"{Postgres.FreePort()}");
        Outcome failed = await work.Plan(work.Generated(2, 5), "--store", unreachable);
        Assert.StartsWith("error:", failed.Errors);
        Assert.DoesNotContain("hunter2", failed.Errors);
    }

    [Fact]
    public void Sales_blocks_give_back_what_was_put_in()
    {
        Gen<int> daysSincePrevious = Gen.Int[1, 40];
        Gen<double> sold = Gen.OneOf(Gen.Const(0.0), Gen.Int.Positive.Select(n => (double)n), Gen.Double[0, 1e9]);
        Gen<double> returned = Gen.Double[0, 5];
        var row = Gen.Select(daysSincePrevious, Gen.Bool, Gen.Bool.Nullable(), sold, returned);
        row.List.ForAll(200, AssertRoundTrip);

        static void AssertRoundTrip(List<(int, bool, bool?, double, double)> rows)
        {
            var date = new DateOnly(2024, 1, 1);
            List<SalesEntry> entries = [];
            foreach ((int gap, bool hasSales, bool? inStock, double sold, double returned) in rows)
            {
                date = date.AddDays(gap);
                entries.Add(new(date, hasSales, inStock, sold, returned));
            }

            List<SalesEntry> decoded = [];
            SalesBlock.Decode(SalesBlock.Encode(entries), decoded);
            Assert.Equal(entries, decoded);
            Assert.Equal(
                entries,
                SalesEntry.Merge(CollectionsMarshal.AsSpan(entries), CollectionsMarshal.AsSpan(decoded))
            );
        }
    }
}
