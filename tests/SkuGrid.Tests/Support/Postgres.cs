using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;
using SkuGrid.Storage;

[assembly: AssemblyFixture(typeof(SkuGrid.Tests.Postgres))]

namespace SkuGrid.Tests;

/// <summary>A real PostgreSQL, started on first use from the installed binaries unless SKUGRID_TEST_POSTGRES names one.</summary>
public sealed class Postgres : IDisposable
{
    private static readonly string Binaries = FindBinaries();

    private readonly Lazy<string> server;
    private readonly List<string> created = [];
    private readonly bool own;
    private string folder;

    public Postgres() => server = new(() => Environment.GetEnvironmentVariable("SKUGRID_TEST_POSTGRES") is { Length: > 0 } url && !own ? url : Start());

    private Postgres(bool own)
        : this() => this.own = own;

    /// <summary>A server that no other test uses, so that it can be restarted.</summary>
    public static Postgres Private() => new(own: true);

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static string Tool(string name)
    {
        if (Binaries is null && Environment.GetEnvironmentVariable("CI") == "true")
            Assert.Fail("PostgreSQL's binaries are required under CI=true.");
        Assert.SkipWhen(Binaries is null, "PostgreSQL is not installed. Install it, or set SKUGRID_TEST_POSTGRES to a postgres:// URL.");
        return Path.Combine(Binaries, name);
    }

    /// <summary>Dumps a store as the manual says to.</summary>
    public static void Dump(string store, string file) => RunAsSelf("pg_dump", "--format=custom", "--exclude-table-data=membership", "--file", file, store);

    /// <summary>The URL of a new database that holds the dump.</summary>
    public string Restore(string file)
    {
        string store = NewStore();
        RunAsSelf("pg_restore", "--no-owner", "--dbname", store, file);
        return store;
    }

    /// <summary>The URL of a new, empty database.</summary>
    public string NewStore()
    {
        string name = "skugrid_test_" + Guid.NewGuid().ToString("N");
        Execute(server.Value, $"CREATE DATABASE {name}");
        lock (created)
            created.Add(name);
        return new UriBuilder(server.Value) { Path = name }.Uri.ToString();
    }

    /// <summary>Stops the server without a checkpoint, as a crash would, and starts it again.</summary>
    public void Restart() => Control("restart");

    public void Dispose()
    {
        if (folder is not null)
        {
            Control("stop");
            Directory.Delete(folder, recursive: true);
            return;
        }

        foreach (string name in created)
            Execute(server.Value, $"DROP DATABASE {name} WITH (FORCE)");
    }

    private static void Execute(string url, string sql)
    {
        using var connection = new NpgsqlConnection(Database.At(url).ConnectionString + ";Pooling=false");
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    private static string FindBinaries()
    {
        IEnumerable<string> debian = Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql").OrderDescending().Select(version => version + "/bin") : [];
        return debian.Concat(Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator))
            .FirstOrDefault(each => File.Exists(Path.Combine(each, "initdb")) || File.Exists(Path.Combine(each, "initdb.exe")));
    }

    private static void RunAsSelf(string tool, params string[] arguments)
    {
        using var process = Process.Start(Tool(tool), arguments);
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
    }

    // PostgreSQL refuses to run as root.
    private static void Run(string tool, params string[] arguments)
    {
        var start = new ProcessStartInfo(tool, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = Path.GetTempPath() };
        if (Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows())
            start.UserName = "postgres";
        using var process = Process.Start(start);
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, process.ExitCode == 0 ? "" : process.StandardError.ReadToEnd());
    }

    private string Start()
    {
        string data = Path.Combine(Path.GetTempPath(), "skugrid-pg-" + Guid.NewGuid().ToString("N"));
        Run(Tool("initdb"), "-D", data, "-U", "skugrid", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync");
        int port = FreePort();
        File.AppendAllText(Path.Combine(data, "postgresql.conf"), $"port = {port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\nmax_connections = 200\n");
        folder = data;
        Control("start");
        return $"postgres://skugrid@127.0.0.1:{port}/postgres";
    }

    private void Control(string action) => Run(Tool("pg_ctl"), "-D", folder, "-l", Path.Combine(folder, "log"), "-m", "immediate", "-w", action);
}
