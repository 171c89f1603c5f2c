using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;
using SkuGrid.Planning;
using SkuGrid.Storage;
using SkuGrid.Web;

namespace SkuGrid.Cli;

internal sealed class ServeCommand : Command
{
    private readonly Option<string> store = CommonOptions.Store();
    private readonly Option<SkuStorage?> skuStorage = CommonOptions.SkuStorage();
    private readonly Option<string> urls = new("--urls") { Description = $"Where the node listens; several are separated by semicolons. [default: {ServerOptions.DefaultUrl}]" };
    private readonly Option<string> tickAt = new("--tick-at") { Description = "Tick each period at this time of its first day.", HelpName = "hh:mm" };
    private readonly Option<string> timeZone = new("--time-zone") { Description = "The zone of --tick-at, such as Europe/Amsterdam." };
    private readonly Option<string> advertise = new("--advertise") { Description = "The private IP address by which other nodes reach this one, or 'host' for that of the host's name. [default: 127.0.0.1]" };
    private readonly Option<int?> siloPort = CommonOptions.Whole("--silo-port", "The port for other nodes. [default: any free one]", 1, 65535);
    private readonly Option<int?> gatewayPort = CommonOptions.Whole("--gateway-port", "The port for Orleans clients. [default: none]", 1, 65535);
    private readonly Option<string> certificate = new("--silo-certificate") { Description = "A PKCS #12 file that all nodes share, for TLS between them. Its password is SKUGRID_CERTIFICATE_PASSWORD." };
    private readonly Option<int?> keepOrders = CommonOptions.Whole("--keep-orders", "Periods for which runs and orders are kept. [default: all]", 1, 100_000);
    private readonly Option<int?> keepSales = CommonOptions.Whole("--keep-sales", "Periods for which sales are kept, and never fewer than the fit reads. [default: all]", 1, 100_000);
    private readonly Option<int?> rateLimit = CommonOptions.Whole("--rate-limit", $"Requests a second that this node takes. [default: {ServerOptions.DefaultRate}]", 1, 10_000_000);

    private readonly Option<bool> demo = new("--demo") { Description = "Fill a temporary store with a made-up shop and its last few weeks, and serve that." };
    private readonly Terminal terminal;

    public ServeCommand(Terminal terminal)
        : base("serve", "Run one node: a silo, the dashboard and the HTTP API. Nodes on one PostgreSQL store form a cluster.")
    {
        foreach (Option option in (Option[])[store, skuStorage, urls, tickAt, timeZone, advertise, siloPort, gatewayPort, certificate, keepOrders, keepSales, rateLimit, demo])
            Add(option);
        this.terminal = terminal;
        SetAction(RunAsync);
    }

    private static TickSchedule? Schedule(string? at, string? zone) => (at, zone) switch
    {
        (null, null) => null,
        _ when !TimeOnly.TryParseExact(at, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out _) => throw new InputException("--tick-at", "give a time such as 05:30."),
        (not null, not null) when TimeZoneInfo.TryFindSystemTimeZoneById(zone, out _) => new(TimeOnly.Parse(at, CultureInfo.InvariantCulture), zone),
        _ => throw new InputException("--time-zone", "give a zone that this machine knows, such as Europe/Amsterdam or UTC."),
    };

    private static IPAddress Address(string? text) => text switch
    {
        null => IPAddress.Loopback,
        "host" => Dns.GetHostAddresses(Dns.GetHostName(), AddressFamily.InterNetwork).FirstOrDefault(address => !IPAddress.IsLoopback(address))
            ?? throw new InputException("--advertise", "the host's name has no address that other machines can reach."),
        _ => IPAddress.TryParse(text, out IPAddress? address) && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any)
            ? address
            : throw new InputException("--advertise", "give one IP address of this machine, or 'host'."),
    };

    private static X509Certificate2? Certificate(string? path)
    {
        try
        {
            return path is null ? null : X509CertificateLoader.LoadPkcs12FromFile(path, Environment.GetEnvironmentVariable("SKUGRID_CERTIFICATE_PASSWORD"));
        }
        catch (Exception error) when (error is CryptographicException or IOException)
        {
            throw new InputException("--silo-certificate", $"it cannot be read. {error.GetBaseException().Message}");
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var options = new ServerOptions
        {
            Urls = (parsed.GetValue(urls) ?? ServerOptions.DefaultUrl).Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            ApiKey = CommonOptions.Secret("SKUGRID_API_KEY"),
            ReadKey = CommonOptions.Secret("SKUGRID_READ_KEY"),
            RequestsPerSecond = parsed.GetValue(rateLimit) ?? ServerOptions.DefaultRate,
            Node = new()
            {
                Address = Address(parsed.GetValue(advertise)),
                SiloPort = parsed.GetValue(siloPort),
                GatewayPort = parsed.GetValue(gatewayPort),
                Certificate = Certificate(parsed.GetValue(certificate)),
                Schedule = Schedule(parsed.GetValue(tickAt), parsed.GetValue(timeZone)),
                Retention = new(parsed.GetValue(keepOrders), parsed.GetValue(keepSales)),
            },
        };
        options.Validate();

        SolveChecks.Absent("the demo has a temporary store of its own, so leave --store out.", ("--demo", parsed.GetValue(demo) && parsed.GetValue(store) is not null));
        using Demo? made = parsed.GetValue(demo) ? new() : null;
        await using Database database = Database.At(made?.Store ?? CommonOptions.StoreOrDefault(parsed.GetValue(store)));
        if (database is SqliteDatabase && parsed.GetValue(advertise) is not null)
            throw new InputException("--advertise", "only nodes on a PostgreSQL store form a cluster.");
        database.SkuStorage = parsed.GetValue(skuStorage) ?? default;
        await database.OpenAsync(asNode: true, cancellation);
        if (made is not null)
            await Demo.FillAsync(database, terminal, cancellation);
        await using WebApplication app = Server.Build(database, options);
        await app.StartAsync(cancellation);
        terminal.Results.WriteLine($"The dashboard is at {string.Join(" and ", app.Urls)}. Ctrl-C stops the node.");
        terminal.Results.Flush();
        await app.WaitForShutdownAsync(cancellation);
        return ExitCode.Done;
    }
}
