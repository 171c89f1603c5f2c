using Npgsql;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Tests.Storage;

/// <summary>URLs and variables mean what they mean to psql.</summary>
public sealed class LibpqTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("postgres://a:1,[::1]:2/db", "", "Host", "a:1,[::1]:2")]
    [InlineData("postgres://a,b/db", "PGPORT=7", "Target Session Attributes", "read-write")]
    [InlineData("postgres:///db?host=a,b&port=7", "", "Host", "a:7,b:7")]
    [InlineData("postgres://%2Frun%2Fpostgresql/db", "", "Host", "/run/postgresql")]
    [InlineData("postgres:///db?host=/run/postgresql", "PGSSLMODE=require", "SSL Mode", "Disable")]
    [InlineData("postgres://", "PGHOST=a", "Host", "a")]
    [InlineData("postgres://a", "PGDATABASE=shop", "Database", "shop")]
    [InlineData("postgres://u:p%40+;@a/db", "PGPASSWORD=other", "Password", "p@+;")]
    [InlineData("postgres://a/db", "PGSSLMODE=verify-full", "SSL Mode", "VerifyFull")]
    [InlineData("postgres://a/db?sslmode=disable", "PGSSLMODE=verify-full", "SSL Mode", "Disable")]
    [InlineData("postgres://a/db?sslrootcert=system", "", "SSL Mode", "VerifyFull")]
    [InlineData("postgres://a/db?keepalives_idle=30", "", "TCP Keepalive Time", "30")]
    [InlineData("postgres://a/db?keepalives=0", "", "TCP Keepalive", "False")]
    [InlineData("postgres://a/db", "PGCONNECT_TIMEOUT=9", "Timeout", "9")]
    public void An_option_is_taken_from_the_url_or_else_from_its_variable(
        string url,
        string variable,
        string keyword,
        string expected
    ) => Assert.Equal(expected, Parse(url, variable)[keyword].ToString());

    [Fact]
    public void A_service_goes_before_the_variables_and_after_the_url()
    {
        string file = work.PathOf("services");
        File.WriteAllText(file, "[other]\nhost=x\n[shop]\n# Ours\nhost=a\nport=7\ndbname=shop\n");

        NpgsqlConnectionStringBuilder settings = Parse(
            "postgres:///db?service=shop",
            $"PGSERVICEFILE={file}",
            "PGPORT=8"
        );
        Assert.Equal(("a", 7, "db"), (settings.Host, settings.Port, settings.Database));
    }

    [Theory]
    [InlineData("postgres://a,b/db?target_session_attrs=standby", "", "SkuGrid writes")]
    [InlineData("postgres:///db?host=a,b,c&port=1,2", "", "one for each host")]
    [InlineData("postgres://a/db", "PGSSLCRL=revoked.pem", "sslcrl is not supported")]
    [InlineData("postgres://a/db", "PGSSLMODE=verify", "or PGSSLMODE, must be")]
    [InlineData("postgres://a/db", "PGPORT=abc", "or PGPORT, is not a number")]
    [InlineData("postgres://a/db?pool_size=0", "", "pool_size must be at least 1")]
    [InlineData("postgres://a/db?poolsize=4", "", "unknown option or value")]
    public void What_cannot_be_honoured_is_refused(string url, string variable, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Parse(url, variable)).Message);

    [Theory]
    [InlineData("host=a dbname=db user=me")]
    [InlineData("Port=5432;Database=db")]
    [InlineData("postgres:me@a")]
    public void Another_way_to_name_a_server_is_not_taken_for_a_new_file(string store) =>
        Assert.Contains("a URL such as", Assert.Throws<InputException>(() => Database.At(store)).Message);

    [Fact]
    public async Task A_real_server_is_verified_as_the_variables_ask_and_found_by_socket_or_among_several_hosts()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs chmod and sockets' files.");
        using Postgres postgres = Postgres.Private();
        var store = new Uri(postgres.NewStore());
        string byName = new UriBuilder(store) { Host = "localhost" }.ToString();
        var certificate = ServerCertificate.For("localhost");
        string root = work.PathOf("root.crt");
        string foreignRoot = work.PathOf("foreign.crt");
        File.WriteAllText(root, certificate.Pem);
        File.WriteAllText(foreignRoot, ServerCertificate.For("localhost").Pem);

        Assert.Contains("No SSL enabled connection", await PlanVerifying(byName, root));

        string socketFolder = await postgres.OfferTlsAndSocket(certificate);
        Assert.Contains("certificate", await PlanVerifying(byName, foreignRoot));
        Assert.Contains("certificate", await PlanVerifying(store.ToString(), root));
        Assert.Contains("certificate", await PlanVerifying(byName, "system"));
        Assert.Null(await PlanVerifying(byName, root));

        string bySocket = $"postgres://skugrid@{store.AbsolutePath}?host={socketFolder}&port={store.Port}";
        string afterADeadHost =
            $"postgres://skugrid@127.0.0.1:{Postgres.FreePort()},{store.Authority}{store.AbsolutePath}";
        Assert.True(Postgres.Execute(bySocket, "SELECT inet_client_addr() IS NULL") is true);
        await work.Plan(work.DayAfterGenerated(), "--store", afterADeadHost).Succeeded();
    }

    private static NpgsqlConnectionStringBuilder Parse(string url, params string[] variables) =>
        PostgresUrl.Parse(url, name =>
            variables.Select(each => each.Split('=')).FirstOrDefault(each => each[0] == name)?[1]
        );

    /// <returns>Null if it planned; otherwise why it did not.</returns>
    private async Task<string> PlanVerifying(string store, string root)
    {
        var variables = new Dictionary<string, string> { ["PGSSLMODE"] = "verify-full", ["PGSSLROOTCERT"] = root };
        using var plan = new ChildProcess(["plan", work.Generated(3, 9), "--store", store], variables);
        Outcome outcome = await plan.Exited();
        return outcome.ExitCode == 0 ? null : outcome.Errors;
    }
}
