using System.Threading.RateLimiting;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.Logging;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>Adds to a node all that decides who may call it, and how often.</summary>
internal static partial class AccessExtensions
{
    // For each address. A page's files are a handful of requests.
    private const int AnonymousRequestsPerSecond = 200;

    public static void AddAccess(this IServiceCollection services, Database database, ServerOptions options)
    {
        services.AddDataProtection().SetApplicationName("skugrid");
        services.Configure<KeyManagementOptions>(keys => keys.XmlRepository = new StoredProtectionKeys(database));
        services.AddSingleton<WrongKeys>();
        services.AddSingleton<Keys>();
        services.AddSingleton<Sessions>();
        services.AddRateLimiter(limiter => LimitRate(limiter, options.RequestsPerSecond));
        if (options.Provider is { } provider)
            services.AddProvider(provider);
    }

    /// <summary>It must follow the routing, which finds the role that an endpoint needs.</summary>
    public static void UseAccess(this WebApplication app, ServerOptions options)
    {
        // Without a key the Host header is the only guard, and a rebound page could forge any other.
        if (options.NeedsSignIn)
            app.UseForwardedHeaders(Forwarding(options));

        if (options.Provider is not null)
        {
            app.UseAuthentication();
            ProviderSignIn.Map(app);
        }

        app.UseMiddleware<AccessGuard>();
        app.UseRateLimiter();
        SignIn.Map(app);
        foreach (string variable in options.ShortKeys())
            LogShortKey(app.Services.GetRequiredService<ILogger<Keys>>(), variable, Keys.SafeLength);
    }

    public static async Task WarnOfIdleKeysAsync(this WebApplication app, Database database, ServerOptions options)
    {
        if (options.NeedsSignIn)
            return;

        List<KeyRow> keys = await database.ReadAsync(AccessRows.KeysAsync);
        if (keys.Any(key => key.RevokedAt is null))
            LogIdleKeys(app.Services.GetRequiredService<ILogger<Keys>>());
    }

    // Proxies on this machine are trusted anyway.
    private static ForwardedHeadersOptions Forwarding(ServerOptions options)
    {
        var forwarding = new ForwardedHeadersOptions
        {
            ForwardedHeaders =
                ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
        };
        foreach (System.Net.IPNetwork network in options.TrustedProxies)
            forwarding.KnownIPNetworks.Add(network);

        return forwarding;
    }

    // Known callers share the node's limit. Those without a key have one of their own, and cannot use that up.
    private static void LimitRate(RateLimiterOptions limiter, int perSecond)
    {
        const string KnownCallers = "known";
        static RateLimitPartition<string> Share(string name, int limit) =>
            RateLimitPartition.GetFixedWindowLimiter(name, _ =>
                new() { PermitLimit = limit, Window = TimeSpan.FromSeconds(1) }
            );

        limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
            context.User.Claims.Any()
                ? Share(KnownCallers, perSecond)
                : Share(WrongKeys.SenderOf(context.Connection.RemoteIpAddress), AnonymousRequestsPerSecond)
        );
        string refusal =
            $"This node takes {perSecond} requests a second, and {AnonymousRequestsPerSecond} from an address without a key.";
        limiter.OnRejected = (_, _) => throw new RefusalException(StatusCodes.Status429TooManyRequests, refusal);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The store has named keys, but without SKUGRID_API_KEY this node asks for none. Any program here may change anything."
    )]
    private static partial void LogIdleKeys(ILogger logger);

    [LoggerMessage(
        LogLevel.Warning,
        "{Variable} has fewer than {Length} characters, and could be guessed. Make one with 'openssl rand -hex 24'."
    )]
    private static partial void LogShortKey(ILogger logger, string variable, int length);
}
