using System.Data.Common;

namespace SkuGrid.Tests.Network;

/// <summary>A PostgreSQL server on a machine and a small disk of its own. The test reaches it through its socket's file.</summary>
internal sealed class DatabaseHost(Machine machine) : IDisposable
{
    private const string DiskSize = "400m";

    private static readonly string[] AsPostgres = ["setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups"];

    private readonly string folder = Directory.CreateTempSubdirectory("skugrid-db-").FullName;

    // Null while it is meant to be down.
    private ChildProcess server;

    public Machine Machine => machine;

    public string Url => $"postgres://skugrid@/postgres?host={folder}";

    private string Disk => Path.Combine(folder, "disk");

    private string Data => Path.Combine(Disk, "data");

    private string Filler => Path.Combine(Disk, "filler");

    public async Task MountDisk()
    {
        Directory.CreateDirectory(Disk);
        await machine.Run("chown", "postgres", folder);
        await machine.Run("mount", "-t", "tmpfs", "-o", $"size={DiskSize}", "disk", Disk);
    }

    public async Task StartEmpty()
    {
        const string TrustTheNetwork = "printf 'host all,replication all samenet trust\\n' >> \"$0/pg_hba.conf\"";
        await RunTool(
            "initdb",
            "-D",
            Data,
            "-U",
            "skugrid",
            "-A",
            "trust",
            "-E",
            "UTF8",
            "--locale=C",
            "--wal-segsize=1"
        );
        await machine.Run("sh", "-c", TrustTheNetwork, Data);
        await Start();
    }

    /// <summary>Throws its own data away, and becomes a standby.</summary>
    public async Task Follow(DatabaseHost primary)
    {
        Kill();
        await machine.Run("rm", "-rf", Data);
        await RunTool(
            "pg_basebackup",
            "-D",
            Data,
            "-h",
            primary.Machine.Address,
            "-U",
            "skugrid",
            "-R",
            "--checkpoint=fast"
        );
        await Start();
    }

    public Task CatchUpWith(DatabaseHost primary)
    {
        object position = primary.Execute("SELECT pg_current_wal_flush_lsn()::text");
        return UntilTrue($"SELECT pg_last_wal_replay_lsn() >= '{position}'");
    }

    public void Promote() => Assert.True((bool)Execute("SELECT pg_promote()"));

    public object Execute(string sql) => Postgres.Execute(Url, sql);

    /// <summary>False also while the server cannot say.</summary>
    public bool Holds(string sql)
    {
        // The processes of a server that was just killed may keep the next from starting.
        RestartIfEnded();
        try
        {
            return Execute(sql) is true;
        }
        catch (DbException)
        {
            return false;
        }
    }

    public Task FillDisk() => machine.Run("sh", "-c", "! cat /dev/zero > \"$0\"", Filler);

    public Task FreeDisk() => machine.Run("rm", Filler);

    /// <summary>Ends it as a power cut would.</summary>
    public void Kill()
    {
        server?.Dispose();
        server = null;
    }

    public Task Start()
    {
        Launch();
        return UntilTrue("SELECT true");
    }

    public void RestartIfEnded()
    {
        if (server is { HasExited: true })
            Launch();
    }

    public void Dispose()
    {
        Kill();
        machine.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    private void Launch()
    {
        string[] settings =
        [
            "--listen_addresses=*",
            $"--unix_socket_directories={folder}",
            "--max_connections=200",
            "--shared_buffers=32MB",
            "--max_wal_size=64MB",
            "--wal_keep_size=32MB",
            "--dynamic_shared_memory_type=sysv",
        ];
        server?.Dispose();
        server = machine.Contain([
            Programs.Find("tini"),
            "--",
            .. AsPostgres,
            Postgres.Tool("postgres"),
            "-D",
            Data,
            .. settings,
        ]);
    }

    private Task<string> RunTool(string name, params string[] arguments) =>
        machine.Run([.. AsPostgres, Postgres.Tool(name), .. arguments]);

    private Task UntilTrue(string sql) =>
        ChildProcess.Until(() => Task.FromResult(Holds(sql)), () => $"{sql}: {server.Log}");
}
