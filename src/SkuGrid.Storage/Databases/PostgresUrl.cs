using Npgsql;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Storage;

/// <summary>Turns a URL in libpq's form into Npgsql's settings.</summary>
internal static class PostgresUrl
{
    private const int DefaultPort = 5432;

    public static bool HasScheme(string store) =>
        store.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
        || store.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);

    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        NpgsqlConnectionStringBuilder settings = Defaults();
        try
        {
            var uri = new Uri(url);
            SetAddress(settings, uri);
            SetUser(settings, uri);
            SetOptions(settings, uri);
            return settings;
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            // The cause is left out, since it may quote the password.
            throw new InputException(
                "--store",
                "the URL is not of the form postgres://user:password@host:port/database?option=value, "
                    + "or has an unknown option. Percent-encode special characters."
            );
        }
    }

    private static NpgsqlConnectionStringBuilder Defaults() =>
        new()
        {
            // One pool serves Orleans and the tables, so this bounds the connections of a process.
            MaxPoolSize = 16,
            MaxAutoPrepare = 64,
            NoResetOnClose = true,
            CommandTimeout = 300,
            ApplicationName = "skugrid",
            GssEncryptionMode = GssEncryptionMode.Disable,
        };

    private static void SetAddress(NpgsqlConnectionStringBuilder settings, Uri uri)
    {
        settings.Host = uri.Host.Length > 0 ? Uri.UnescapeDataString(uri.IdnHost) : "localhost";
        settings.Port = uri.Port > 0 ? uri.Port : DefaultPort;
        settings.Database = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : null;
    }

    private static void SetUser(NpgsqlConnectionStringBuilder settings, Uri uri)
    {
        string[] nameAndPassword = uri.UserInfo.Split(':', 2);
        settings.Username = nameAndPassword[0].Length > 0 ? Uri.UnescapeDataString(nameAndPassword[0]) : null;
        settings.Password = nameAndPassword.Length > 1 ? Uri.UnescapeDataString(nameAndPassword[1]) : null;
    }

    private static void SetOptions(NpgsqlConnectionStringBuilder settings, Uri uri)
    {
        foreach (string pair in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] nameAndValue = pair.Split('=', 2);
            string option = Uri.UnescapeDataString(nameAndValue[0]);
            string value = Uri.UnescapeDataString(nameAndValue[^1]);

            // What libpq calls verify-full is VerifyFull to Npgsql.
            if (option == "sslmode")
                value = value.Replace("-", "", StringComparison.Ordinal);
            settings[NpgsqlKeyword(option)] = value;
        }
    }

    // The options of a libpq URL that Npgsql spells differently; any other must be one of Npgsql's own.
    private static string NpgsqlKeyword(string option) =>
        option switch
        {
            "user" => "Username",
            "dbname" => "Database",
            "sslrootcert" => "Root Certificate",
            "sslcert" => "SSL Certificate",
            "connect_timeout" => "Timeout",
            "pool_size" => "Maximum Pool Size",
            _ => option.Replace('_', ' '),
        };
}
