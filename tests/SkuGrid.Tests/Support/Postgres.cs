using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;
using SkuGrid.Storage;

[assembly: AssemblyFixture(typeof(SkuGrid.Tests.Postgres))]

namespace SkuGrid.Tests;

/// <summary>
/// A real PostgreSQL, started on first use from the installed binaries unless SKUGRID_TEST_POSTGRES names one.
/// </summary>
public sealed class Postgres : IDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private static readonly string Binaries = FindBinaries();

    private readonly Lazy<string> serverUrl;
    private readonly List<string> databases = [];

    // Null unless the server was started here.
    private string dataFolder;

    public Postgres()
        : this(TestSettings.PostgresUrl) { }

    private Postgres(string givenUrl) => serverUrl = new(() => givenUrl ?? Start());

    /// <summary>A server that no other test uses, so that it can be restarted.</summary>
    public static Postgres Private() => new(givenUrl: null);

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static string Tool(string name)
    {
        bool missing = Binaries is null;
        if (missing && TestSettings.IsCi)
            Assert.Fail("PostgreSQL's binaries are required under CI=true.");
        Assert.SkipWhen(
            missing,
            "PostgreSQL is not installed. Install it, or set SKUGRID_TEST_POSTGRES to a postgres:// URL."
        );
        return Path.Combine(Binaries, name);
    }

    /// <summary>Dumps a store as the manual says to.</summary>
    public static void Dump(string store, string file) =>
        RunClientTool("pg_dump", "--format=custom", "--exclude-table-data=membership", "--file", file, store);

    /// <summary>An unpooled connection, so that closing it ends its transaction and its locks.</summary>
    /// <remarks>It is more patient than a node's: dropping a database waits for a checkpoint of all the others.</remarks>
    public static NpgsqlConnection ConnectionTo(string url) =>
        new(Database.At(url).ConnectionString + ";Pooling=false;Timeout=60;Command Timeout=180");

    /// <returns>The first value of the answer, if there is one.</returns>
    public static object Execute(string url, string sql)
    {
        using NpgsqlConnection connection = ConnectionTo(url);
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    /// <summary>The URL of a new database that holds the dump.</summary>
    public string Restore(string file)
    {
        string store = NewStore();
        RunClientTool("pg_restore", "--no-owner", "--dbname", store, file);
        return store;
    }

    /// <summary>Puts the dump in the place of a store, under whoever is using that.</summary>
    public void RestoreOver(string store, string file)
    {
        string restored = Restore(file);
        Execute(serverUrl.Value, $"DROP DATABASE {NameOf(store)} WITH (FORCE)");
        Execute(serverUrl.Value, $"ALTER DATABASE {NameOf(restored)} RENAME TO {NameOf(store)}");
    }

    /// <summary>Changes a setting of one database, and ends the connections that have the old value.</summary>
    public void Set(string store, string setting)
    {
        Execute(serverUrl.Value, $"ALTER DATABASE {NameOf(store)} SET {setting}");
        Execute(
            serverUrl.Value,
            $"SELECT COUNT(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE datname = '{NameOf(store)}'"
        );
    }

    /// <summary>Makes a private server speak TLS, and listen on a socket's file too.</summary>
    /// <returns>The folder of the socket.</returns>
    public async Task<string> OfferTlsAndSocket(ServerCertificate certificate)
    {
        _ = serverUrl.Value;
        string key = Path.Combine(dataFolder, "server.key");
        certificate.Write(Path.Combine(dataFolder, "server.crt"), key);
        await ChildProcess.OutputOf("chmod", "600", key);
        if (Environment.IsPrivilegedProcess)
            await ChildProcess.OutputOf("chown", "postgres", key);

        File.AppendAllLines(
            Path.Combine(dataFolder, "postgresql.conf"),
            ["", "ssl = on", $"unix_socket_directories = '{dataFolder}'"]
        );
        Restart();
        return dataFolder;
    }

    /// <summary>The URL of a new, empty database.</summary>
    public string NewStore()
    {
        string name = "skugrid_test_" + Guid.NewGuid().ToString("N");
        Execute(serverUrl.Value, $"CREATE DATABASE {name}");
        lock (databases)
            databases.Add(name);
        return new UriBuilder(serverUrl.Value) { Path = name }.Uri.ToString();
    }

    /// <summary>Stops the server without a checkpoint, as a crash would, and starts it again.</summary>
    public void Restart() => Control("restart");

    public void Dispose()
    {
        if (dataFolder is not null)
        {
            Control("stop");
            Directory.Delete(dataFolder, recursive: true);
            return;
        }

        foreach (string name in databases)
            Execute(serverUrl.Value, $"DROP DATABASE IF EXISTS {name} WITH (FORCE)");
    }

    private static string NameOf(string store) => new Uri(store).Segments[^1];

    private static string FindBinaries()
    {
        string[] versions = Directory.Exists(DebianFolder) ? Directory.GetDirectories(DebianFolder) : [];
        IEnumerable<string> debian = versions.OrderDescending().Select(version => version + "/bin");
        return debian.Concat(TestSettings.SearchPath).FirstOrDefault(HoldsInitdb);
    }

    private static bool HoldsInitdb(string folder) =>
        File.Exists(Path.Combine(folder, "initdb")) || File.Exists(Path.Combine(folder, "initdb.exe"));

    private static void RunClientTool(string name, params string[] arguments)
    {
        using var process = Process.Start(Tool(name), arguments);
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
    }

    private static void RunServerTool(string name, params string[] arguments)
    {
        var start = new ProcessStartInfo(Tool(name), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };

        // PostgreSQL refuses to run as root.
        if (Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows())
            start.UserName = "postgres";

        using var process = Process.Start(start);
        process.WaitForExit();
        bool succeeded = process.ExitCode == 0;
        Assert.True(succeeded, succeeded ? "" : process.StandardError.ReadToEnd());
    }

    private string Start()
    {
        string folder = Path.Combine(Path.GetTempPath(), "skugrid-pg-" + Guid.NewGuid().ToString("N"));
        RunServerTool("initdb", "-D", folder, "-U", "skugrid", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync");

        int port = FreePort();
        string settings = $"""
            port = {port}
            listen_addresses = '127.0.0.1'
            unix_socket_directories = ''
            max_connections = 200

            """;
        File.AppendAllText(Path.Combine(folder, "postgresql.conf"), settings);

        dataFolder = folder;
        Control("start");
        return $"postgres://skugrid@127.0.0.1:{port}/postgres";
    }

    private void Control(string action)
    {
        string log = Path.Combine(dataFolder, "log");
        RunServerTool("pg_ctl", "-D", dataFolder, "-l", log, "-m", "immediate", "-w", action);
    }
}
