using System.Text;
using Mono.Cecil;
using Npgsql;

namespace SkuGrid.Tests.Cluster;

/// <summary>Nodes of different versions meet on one store.</summary>
public sealed class UpgradeTests(Postgres postgres) : IDisposable
{
    private const int Skus = 600;

    private readonly Workspace work = new();
    private readonly string store = postgres.NewStore();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task A_newer_build_takes_over_in_mid_tick_and_the_older_one_stays_out()
    {
        Day[] days = await work.Days(Skus, count: 3);
        string nextBuild = BuildWithMigration("ALTER TABLE orders ADD COLUMN next integer");
        using var first = new Node(store);
        using var second = new Node(store);
        await Task.WhenAll(first.Ready(), second.Ready());
        await first.AssertPlans(days[0]);

        await first.SendSales(days[1]);
        await using NpgsqlConnection brake = await Brake.OnTheLastSku(store);
        await first.StartRun(days[1]);
        using var newer = new Node(store, program: nextBuild);
        foreach (Outcome older in await Task.WhenAll(first.Process.Exited(), second.Process.Exited()))
            Assert.Contains("A newer version of SkuGrid is taking over", older.Succeeded().Errors);

        await brake.CloseAsync();
        await newer.Ready();
        await newer.AssertEndsWithOrdersOf(days[1]);

        using var restarted = new Node(store);
        Outcome refused = await restarted.Process.Exited();
        Assert.Contains("Upgrade SkuGrid", refused.Errors);

        using Node secondNewer = await new Node(store, program: nextBuild).Ready();
        await secondNewer.AssertPlans(days[2]);
    }

    [Fact]
    public async Task A_node_leaves_a_store_alone_while_a_node_of_the_first_release_holds_it()
    {
        // All that version 0.1.0 shows of itself.
        await using NpgsqlConnection firstRelease = await Brake.Holding(
            store,
            $"SELECT pg_advisory_lock_shared({0x536B7547726964_01})"
        );

        using var node = new Node(store);
        Outcome refused = await node.Process.Exited();
        Assert.NotEqual(0, refused.ExitCode);
        Assert.Contains("Stop all of them", refused.Errors);
        Assert.Equal(0L, Postgres.Execute(store, "SELECT COUNT(*) FROM pg_tables WHERE schemaname = 'public'"));
    }

    [Fact]
    public async Task A_state_of_a_newer_format_stalls_the_run_and_fails_no_sku()
    {
        const string SetFormat =
            "UPDATE grain_state SET payload = set_byte(payload, 0, {0}) WHERE grain_key LIKE '%:P00001:%'";
        Day[] days = await work.Days(skus: 20, count: 2);
        await work.Plan(days[0].Folder, "--store", store).Succeeded();
        Postgres.Execute(store, SetFormat.Replace("{0}", "3"));

        using Node node = await new Node(store).Ready();
        await node.SendSales(days[1]);
        await node.StartRun(days[1]);
        Assert.Contains("newer version", await node.WhyStalled());

        Postgres.Execute(store, SetFormat.Replace("{0}", "2"));
        await node.AssertEndsWithOrdersOf(days[1]);
    }

    [Fact]
    public async Task A_run_with_the_one_cursor_of_the_first_release_carries_on_from_there()
    {
        const string WindBack = """
            UPDATE runs SET finished_at = NULL, done = 300, last_sku_id = 300;
            DELETE FROM orders WHERE sku_id > 300;
            UPDATE skus SET planned_period = NULL, pool_version = NULL WHERE id > 300;
            DELETE FROM grain_state WHERE state_name = 'sku' AND grain_key > 'sku:6:P00081'
            """;

        // That release knew no suppliers' terms.
        Day[] days = await work.Days(Skus, count: 2, withTerms: false);
        await work.Plan(days[0].Folder, "--store", store).Succeeded();
        Postgres.Execute(store, WindBack);

        using Node node = await new Node(store).Ready();
        await node.AssertEndsWithOrdersOf(days[0]);
        await node.AssertPlans(days[1]);
    }

    /// <summary>A copy of this build that has one more migration.</summary>
    /// <returns>The path of its program.</returns>
    private string BuildWithMigration(string sql)
    {
        const string Storage = "SkuGrid.Storage.dll";
        string folder = work.Folder();
        foreach (
            string file in Directory.GetFiles(AppContext.BaseDirectory).Where(file => Path.GetFileName(file) != Storage)
        )
        {
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
        }

        Directory.CreateSymbolicLink(
            Path.Combine(folder, "runtimes"),
            Path.Combine(AppContext.BaseDirectory, "runtimes")
        );

        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        using var storage = ModuleDefinition.ReadModule(
            Path.Combine(AppContext.BaseDirectory, Storage),
            new() { AssemblyResolver = resolver }
        );
        storage.Resources.Add(
            new EmbeddedResource("9999_next.sql", ManifestResourceAttributes.Public, Encoding.UTF8.GetBytes(sql))
        );
        storage.Write(Path.Combine(folder, Storage));
        return Path.Combine(folder, "skugrid");
    }
}
