using SkuGrid.Planning.Refusals;

namespace SkuGrid.Storage;

/// <summary>
/// Gathers a connection's options as libpq does: those of the URL go before those of a service, and those before the
/// environment's.
/// </summary>
internal static class LibpqOptions
{
    private static readonly Dictionary<string, string> OptionsByVariable = new()
    {
        ["PGHOST"] = "host",
        ["PGHOSTADDR"] = "hostaddr",
        ["PGPORT"] = "port",
        ["PGDATABASE"] = "dbname",
        ["PGUSER"] = "user",
        ["PGPASSWORD"] = "password",
        ["PGPASSFILE"] = "passfile",
        ["PGSERVICE"] = "service",
        ["PGOPTIONS"] = "options",
        ["PGAPPNAME"] = "application_name",
        ["PGCONNECT_TIMEOUT"] = "connect_timeout",
        ["PGTARGETSESSIONATTRS"] = "target_session_attrs",
        ["PGLOADBALANCEHOSTS"] = "load_balance_hosts",
        ["PGREQUIREAUTH"] = "require_auth",
        ["PGREQUIREPEER"] = "requirepeer",
        ["PGCHANNELBINDING"] = "channel_binding",
        ["PGGSSENCMODE"] = "gssencmode",
        ["PGREQUIRESSL"] = "requiressl",
        ["PGSSLMODE"] = "sslmode",
        ["PGSSLNEGOTIATION"] = "sslnegotiation",
        ["PGSSLCERT"] = "sslcert",
        ["PGSSLKEY"] = "sslkey",
        ["PGSSLCERTMODE"] = "sslcertmode",
        ["PGSSLROOTCERT"] = "sslrootcert",
        ["PGSSLCRL"] = "sslcrl",
        ["PGSSLCRLDIR"] = "sslcrldir",
        ["PGSSLMINPROTOCOLVERSION"] = "ssl_min_protocol_version",
    };

    /// <param name="url">One that begins with postgres:// or postgresql://.</param>
    /// <param name="environment">Gives a variable's value.</param>
    public static Dictionary<string, string> Of(string url, Func<string, string?> environment)
    {
        Dictionary<string, string> options = [];
        foreach ((string variable, string option) in OptionsByVariable)
            Set(options, option, environment(variable));

        Dictionary<string, string> ofUrl = InUrl(url);
        string? service = ofUrl.GetValueOrDefault("service") ?? options.GetValueOrDefault("service");
        Dictionary<string, string> ofService = service is null ? [] : OfService(service, environment);
        foreach ((string option, string value) in ofService.Concat(ofUrl))
            options[option] = value;

        options.Remove("service");
        return options;
    }

    public static string InHome(string path) =>
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), path);

    // The class Uri takes neither several hosts nor the folder of a socket.
    private static Dictionary<string, string> InUrl(string url)
    {
        (_, string afterScheme) = Split(url, "://");
        (string beforeQuery, string query) = Split(afterScheme, "?");
        (string authority, string database) = Split(beforeQuery, "/");
        int endOfUser = authority.LastIndexOf('@');
        (string user, string password) = Split(authority[..Math.Max(0, endOfUser)], ":");
        (string Host, string Port)[] servers = [.. authority[(endOfUser + 1)..].Split(',').Select(HostAndPort)];

        Dictionary<string, string> options = [];
        void SetDecoded(string option, string value) => Set(options, option, Uri.UnescapeDataString(value));

        SetDecoded("user", user);
        SetDecoded("password", password);
        SetDecoded("host", string.Join(',', servers.Select(server => server.Host)));
        SetDecoded("port", string.Join(',', servers.Select(server => server.Port)));
        SetDecoded("dbname", database);
        foreach (string pair in query.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (!pair.Contains('='))
                throw new FormatException();

            (string option, string value) = Split(pair, "=");
            SetDecoded(Uri.UnescapeDataString(option).ToLowerInvariant(), value);
        }

        return options;
    }

    private static (string Host, string Port) HostAndPort(string server)
    {
        if (!server.StartsWith('['))
            return Split(server, ":");

        (string address, string afterAddress) = Split(server[1..], "]");
        return (address, afterAddress.TrimStart(':'));
    }

    private static Dictionary<string, string> OfService(string service, Func<string, string?> environment)
    {
        string ownFile = environment("PGSERVICEFILE") ?? InHome(".pg_service.conf");
        string sharedFile = Path.Combine(environment("PGSYSCONFDIR") ?? "/etc/postgresql-common", "pg_service.conf");
        foreach (string file in new[] { ownFile, sharedFile }.Where(File.Exists))
        {
            string[] lines = [.. File.ReadLines(file).Select(line => line.Trim())];
            int heading = Array.IndexOf(lines, $"[{service}]");
            if (heading >= 0)
                return InSection(lines.Skip(heading + 1).TakeWhile(line => !line.StartsWith('[')));
        }

        throw new InputException("--store", $"the service '{service}' is in neither {ownFile} nor {sharedFile}.");
    }

    private static Dictionary<string, string> InSection(IEnumerable<string> lines)
    {
        Dictionary<string, string> options = [];
        foreach (string line in lines.Where(line => !line.StartsWith('#')))
        {
            (string option, string value) = Split(line, "=");
            Set(options, option.Trim(), value.Trim());
        }

        return options;
    }

    private static void Set(Dictionary<string, string> options, string option, string? value)
    {
        // These are older spellings of sslmode=require.
        if ((option, value) is ("ssl", "true") or ("requiressl", "1"))
            options["sslmode"] = "require";
        else if (!string.IsNullOrEmpty(value) && option != "requiressl")
            options[option] = value;
    }

    private static (string Before, string After) Split(string text, string separator)
    {
        string[] parts = text.Split(separator, 2);
        return (parts[0], parts.Length > 1 ? parts[1] : "");
    }
}
