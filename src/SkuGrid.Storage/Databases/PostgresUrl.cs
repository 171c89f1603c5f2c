using System.Globalization;
using Npgsql;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Storage;

/// <summary>Turns a URL in libpq's form, with libpq's variables, into Npgsql's settings.</summary>
internal static class PostgresUrl
{
    private const string DefaultPort = "5432";

    // They only tune what SkuGrid's own timeouts already see to.
    private static readonly string[] NeedlessOptions =
    [
        "keepalives_count",
        "tcp_user_timeout",
        "sslcompression",
        "fallback_application_name",
    ];

    // Npgsql cannot do what these ask, and a connection without them would be less safe than was meant.
    private static readonly string[] RefusedOptions = ["sslcrl", "sslcrldir", "requirepeer", "sslcertmode"];

    // Where Debian, Red Hat and macOS keep the roots that OpenSSL trusts.
    private static readonly string[] SystemRootFiles =
    [
        "/etc/ssl/certs/ca-certificates.crt",
        "/etc/pki/tls/certs/ca-bundle.crt",
        "/etc/ssl/cert.pem",
    ];

    public static bool HasScheme(string store) =>
        store.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
        || store.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);

    /// <param name="url">The store.</param>
    /// <param name="environment">Gives a variable's value.</param>
    public static NpgsqlConnectionStringBuilder Parse(string url, Func<string, string?> environment)
    {
        NpgsqlConnectionStringBuilder settings = Defaults();
        try
        {
            // Each step takes the options that it deals with out of the list.
            Dictionary<string, string> options = LibpqOptions.Of(url, environment);
            SetTls(settings, options, environment);
            SetServers(settings, options);
            foreach ((string option, string value) in options)
                SetOption(settings, option, value);

            if (settings.MaxPoolSize < 1)
                throw Refusal("pool_size must be at least 1.");

            LeaveOutWhatSocketsLack(settings);
            return settings;
        }
        catch (Exception error) when (error is FormatException or ArgumentException or OverflowException)
        {
            // The cause is left out, since it may quote the password.
            throw Refusal(
                "the URL is not of the form postgres://user:password@host:port/database?option=value, "
                    + "or it or a PG variable has an unknown option or value. Percent-encode special characters."
            );
        }
    }

    private static NpgsqlConnectionStringBuilder Defaults() =>
        new()
        {
            MaxPoolSize = 16,
            MaxAutoPrepare = 64,
            NoResetOnClose = true,
            ApplicationName = "skugrid",
            GssEncryptionMode = GssEncryptionMode.Disable,

            // A server that has gone silent must be given up soon. Statements that may take long ask for more time.
            Timeout = 5,
            CommandTimeout = 10,
            HostRecheckSeconds = 1,
            TcpKeepAlive = true,
            TcpKeepAliveTime = 10,
            TcpKeepAliveInterval = 2,
        };

    private static void SetTls(
        NpgsqlConnectionStringBuilder settings,
        Dictionary<string, string> options,
        Func<string, string?> environment
    )
    {
        string? root = options.Take("sslrootcert");
        bool trustsSystem = root == "system";
        settings.RootCertificate = trustsSystem ? SystemRoots(environment) : root;

        // What libpq calls verify-full is VerifyFull to Npgsql.
        string mode = options.Take("sslmode") ?? (trustsSystem ? "verify-full" : "prefer");
        if (!Enum.TryParse(mode.Replace("-", "", StringComparison.Ordinal), ignoreCase: true, out SslMode known))
            throw Refusal("sslmode, or PGSSLMODE, must be disable, allow, prefer, require, verify-ca or verify-full.");

        settings.SslMode = known;
        if (trustsSystem && settings.SslMode != SslMode.VerifyFull)
            throw Refusal("sslrootcert=system needs sslmode=verify-full.");

        // Given a root certificate, libpq checks the server against it even under require.
        if (settings.SslMode == SslMode.Require && File.Exists(root ?? LibpqOptions.InHome(".postgresql/root.crt")))
            settings.SslMode = SslMode.VerifyCA;

        if (options.Take("ssl_min_protocol_version") is not (null or "TLSv1" or "TLSv1.1" or "TLSv1.2"))
            throw Refusal("ssl_min_protocol_version cannot be raised here. Set it on the server.");
    }

    // Left to itself Npgsql reads PGSSLROOTCERT again, and takes "system" for the name of a file.
    private static string? SystemRoots(Func<string, string?> environment) =>
        environment("SSL_CERT_FILE") ?? SystemRootFiles.FirstOrDefault(File.Exists);

    private static void SetServers(NpgsqlConnectionStringBuilder settings, Dictionary<string, string> options)
    {
        string? names = options.Take("host");
        string? addresses = options.Take("hostaddr");
        if (addresses is not null && names is not null && settings.SslMode == SslMode.VerifyFull)
            throw Refusal("with hostaddr the server's name cannot be verified. Give only host.");

        string[] hosts = [.. (addresses ?? names ?? "").Split(',').Select(host => host == "" ? "localhost" : host)];
        int[] ports = [.. (options.Take("port") ?? "").Split(',').Select(PortOf)];
        if (ports.Length != 1 && ports.Length != hosts.Length)
            throw Refusal("give one port, or one for each host.");

        if (options.Take("target_session_attrs") is not (null or "any" or "read-write" or "primary"))
            throw Refusal("SkuGrid writes, so target_session_attrs must be read-write or primary.");

        settings.Port = ports[0];
        if (hosts is [string only])
        {
            settings.Host = only;
            return;
        }

        string WithPort(string host, int index) =>
            (host.Contains(':') ? $"[{host}]" : host) + ":" + ports[Math.Min(index, ports.Length - 1)];

        settings.Host = string.Join(',', hosts.Select(WithPort));
        settings.TargetSessionAttributes = "read-write";
    }

    private static int PortOf(string text) =>
        ushort.TryParse(text == "" ? DefaultPort : text, CultureInfo.InvariantCulture, out ushort port)
            ? port
            : throw Refusal("the port, or PGPORT, is not a number. Percent-encode special characters in a password.");

    private static void SetOption(NpgsqlConnectionStringBuilder settings, string option, string value)
    {
        if (RefusedOptions.Contains(option))
            throw Refusal($"{option} is not supported, in the URL or as a PG variable.");

        if (option == "keepalives" && value == "0")
            TurnKeepalivesOff(settings);
        else if (option == "load_balance_hosts")
            settings.LoadBalanceHosts = value is "random" or "true";
        else if (option != "keepalives" && !NeedlessOptions.Contains(option))
            settings[NpgsqlKeyword(option)] = value;
    }

    // Through a socket's file libpq ignores TLS and keepalives, where Npgsql would fail.
    private static void LeaveOutWhatSocketsLack(NpgsqlConnectionStringBuilder settings)
    {
        static bool IsSocket(string host) => Path.IsPathRooted(host) || host.StartsWith('@');

        string[] hosts = (settings.Host ?? "").Split(',');
        if (hosts.Any(IsSocket))
            TurnKeepalivesOff(settings);

        if (hosts.All(IsSocket))
            settings.SslMode = SslMode.Disable;
    }

    private static void TurnKeepalivesOff(NpgsqlConnectionStringBuilder settings)
    {
        settings.TcpKeepAlive = false;
        settings.TcpKeepAliveTime = 0;
        settings.TcpKeepAliveInterval = 0;
    }

    // The options of a libpq URL that Npgsql spells differently; any other must be one of Npgsql's own.
    private static string NpgsqlKeyword(string option) =>
        option switch
        {
            "user" => "Username",
            "dbname" => "Database",
            "sslcert" => "SSL Certificate",
            "gssencmode" => "GSS Encryption Mode",
            "connect_timeout" => "Timeout",
            "keepalives_idle" => "TCP Keepalive Time",
            "keepalives_interval" => "TCP Keepalive Interval",
            "pool_size" => "Maximum Pool Size",
            _ => option.Replace('_', ' '),
        };

    private static string? Take(this Dictionary<string, string> options, string option) =>
        options.Remove(option, out string? value) ? value : null;

    private static InputException Refusal(string cause) => new("--store", cause);
}
