using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;
using SkuGrid.Web;

namespace SkuGrid.Cli;

internal sealed class ServeCommand : Command
{
    private const int HighestPort = 65535;
    private const int MostPeriodsKept = 100_000;

    private readonly Option<string> store = CommonOptions.Store();
    private readonly Option<SkuStorage?> skuStorage = CommonOptions.SkuStorage();
    private readonly Option<string> urls = CommonOptions.Text(
        "--urls",
        $"Where the node listens; several are separated by semicolons. [default: {ServerOptions.DefaultUrl}]"
    );
    private readonly Option<string> tickAt = CommonOptions.Text(
        "--tick-at",
        "Tick each period at this time of its first day.",
        helpName: "hh:mm"
    );
    private readonly Option<string> timeZone = CommonOptions.Text(
        "--time-zone",
        "The zone of --tick-at, such as Europe/Amsterdam."
    );
    private readonly Option<string> advertise = CommonOptions.Text(
        "--advertise",
        "The private IP address by which other nodes reach this one, or 'host' for that of the host's name. "
            + "[default: 127.0.0.1]"
    );
    private readonly Option<int?> siloPort = CommonOptions.Whole(
        "--silo-port",
        "The port for other nodes. [default: any free one]",
        least: 1,
        most: HighestPort
    );
    private readonly Option<int?> gatewayPort = CommonOptions.Whole(
        "--gateway-port",
        "The port for Orleans clients. [default: none]",
        least: 1,
        most: HighestPort
    );
    private readonly Option<string> certificate = CommonOptions.Text(
        "--silo-certificate",
        "A PKCS #12 file that all nodes share, for TLS between them. Its password is SKUGRID_CERTIFICATE_PASSWORD."
    );
    private readonly Option<int?> keepOrders = CommonOptions.Whole(
        "--keep-orders",
        "Periods for which runs and orders are kept. [default: all]",
        least: 1,
        most: MostPeriodsKept
    );
    private readonly Option<int?> keepSales = CommonOptions.Whole(
        "--keep-sales",
        "Periods for which sales are kept, and never fewer than the fit reads. [default: all]",
        least: 1,
        most: MostPeriodsKept
    );
    private readonly Option<int?> rateLimit = CommonOptions.Whole(
        "--rate-limit",
        $"Requests a second that this node takes. [default: {ServerOptions.DefaultRate}]",
        least: 1,
        most: 10_000_000
    );
    private readonly Option<string> trustedProxies = CommonOptions.Text(
        "--trusted-proxies",
        "Addresses or networks, such as 10.0.0.0/8, whose X-Forwarded headers are believed. [default: loopback]"
    );
    private readonly Option<bool> demo = CommonOptions.Flag(
        "--demo",
        "Fill a temporary store with a made-up shop and its last few weeks, and serve that."
    );
    private readonly Terminal terminal;

    public ServeCommand(Terminal terminal)
        : base(
            "serve",
            "Run one node: a silo, the dashboard and the HTTP API. Nodes on one PostgreSQL store form a cluster."
        )
    {
        this.terminal = terminal;
        this.AddOptions(store, skuStorage, urls, tickAt, timeZone);
        this.AddOptions(advertise, siloPort, gatewayPort, certificate);
        this.AddOptions(keepOrders, keepSales, rateLimit, trustedProxies, demo);
        SetAction((parsed, cancellation) => RunAsync(ReadRequest(parsed), cancellation));
    }

    private Request ReadRequest(ParseResult parsed) =>
        new(
            Server: ReadServerOptions(parsed),
            Store: parsed.GetValue(store),
            SkuStorage: parsed.GetValue(skuStorage) ?? default,
            Advertises: parsed.GetValue(advertise) is not null,
            IsDemo: parsed.GetValue(demo)
        );

    private ServerOptions ReadServerOptions(ParseResult parsed)
    {
        string urlList = parsed.GetValue(urls) ?? ServerOptions.DefaultUrl;
        return new()
        {
            Urls = urlList.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            ApiKey = Surroundings.Secret(Surroundings.ApiKeyVariable),
            ReadKey = Surroundings.Secret("SKUGRID_READ_KEY"),
            Provider = ProviderOptions.Read(Environment.GetEnvironmentVariable),
            TrustedProxies = NodeArguments.Networks(parsed.GetValue(trustedProxies)),
            RequestsPerSecond = parsed.GetValue(rateLimit) ?? ServerOptions.DefaultRate,
            Node = new()
            {
                Address = NodeArguments.Address(parsed.GetValue(advertise)),
                SiloPort = parsed.GetValue(siloPort),
                GatewayPort = parsed.GetValue(gatewayPort),
                Certificate = NodeArguments.Certificate(parsed.GetValue(certificate)),
                Schedule = NodeArguments.Schedule(parsed.GetValue(tickAt), parsed.GetValue(timeZone)),
                Webhook = Surroundings.Webhook(),
                Retention = new(parsed.GetValue(keepOrders), parsed.GetValue(keepSales)),
            },
        };
    }

    private async Task<int> RunAsync(Request request, CancellationToken cancellation)
    {
        request.Server.Validate();
        if (request.IsDemo && request.Store is not null)
            throw new InputException(demo.Name, "the demo has a temporary store of its own, so leave --store out.");

        using Demo? temporary = request.IsDemo ? Demo.Create() : null;
        await using Database database = Database.At(temporary?.Store ?? request.Store ?? Surroundings.DefaultStore);
        if (database is SqliteDatabase && request.Advertises)
            throw new InputException(advertise.Name, "only nodes on a PostgreSQL store form a cluster.");

        database.SkuStorage = request.SkuStorage;
        await database.OpenAsync(asNode: true, cancellation);
        if (request.IsDemo)
            await Demo.FillAsync(database, terminal, cancellation);

        await using WebApplication app = Server.Build(database, request.Server);
        await app.WarnOfIdleKeysAsync(database, request.Server);
        await app.StartAsync(cancellation);
        PrintAddresses(app.Urls);
        await app.WaitForShutdownAsync(cancellation);
        return ExitCode.Done;
    }

    private void PrintAddresses(IEnumerable<string> addresses)
    {
        terminal.Results.WriteLine($"The dashboard is at {string.Join(" and ", addresses)}. Ctrl-C stops the node.");
        terminal.Results.Flush();
    }

    private sealed record Request(
        ServerOptions Server,
        string? Store,
        SkuStorage SkuStorage,
        bool Advertises,
        bool IsDemo
    );
}
