using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;
using SkuGrid.Grains;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>One node: a silo, the HTTP API and the dashboard in one process.</summary>
internal static class Server
{
    public const string LivePath = "/health/live";
    public const string ReadyPath = "/health/ready";

    private const string LiveCheck = "live";

    private static readonly TimeSpan ReadinessTimeout = TimeSpan.FromSeconds(5);
    private static readonly string[] AllowedSettingPrefixes = ["Logging:", "OTEL_", "Kestrel:Certificates:"];

    /// <summary>The API's JSON format, for its clients.</summary>
    public static JsonSerializerOptions Json { get; } = CreateClientJson();

    public static WebApplication Build(Database database, ServerOptions options)
    {
        WebApplicationBuilder builder = CreateBuilder(options.Urls);
        builder.UseOrleans(silo =>
            silo.AsNode(database, options.Node).AddDashboard(dashboard => dashboard.HideTrace = true)
        );
        AddRequestHandling(builder.Services, options);
        builder.Services.AddAccess(database, options);
        builder.Services.AddSingleton<Outlooks>();
        builder.Services.AddApiDocument();
        builder.AddLogs();
        builder.AddMetricsAndTraces();
        builder.Services.AddPlannersDashboard();

        WebApplication app = builder.Build();
        UseMiddleware(app, options);
        MapEndpoints(app);
        return app;
    }

    private static WebApplicationBuilder CreateBuilder(string[] urls)
    {
        // The empty builder reads no settings file or variable that could add a listener behind the check on --urls.
        var application = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory };
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(application);
        builder.Configuration.AddInMemoryCollection(AllowedEnvironmentSettings());
        builder.WebHost.UseKestrel(
            (context, kestrel) =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = ApiLimits.QuestionBytes;
                kestrel.Configure(context.Configuration.GetSection("Kestrel"));
            }
        );
        builder.WebHost.UseUrls(urls);
        return builder;
    }

    private static IEnumerable<KeyValuePair<string, string?>> AllowedEnvironmentSettings()
    {
        IConfigurationRoot environment = new ConfigurationBuilder().AddEnvironmentVariables().Build();
        return environment.AsEnumerable().Where(setting => IsAllowedSetting(setting.Key));
    }

    private static bool IsAllowedSetting(string key) =>
        AllowedSettingPrefixes.Any(prefix => key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

    private static void AddRequestHandling(IServiceCollection services, ServerOptions options)
    {
        services.AddSingleton(options);
        services.AddSingleton<PlanJob>();
        services.AddRouting();
        services.AddProblemDetails();
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services.Configure<FormOptions>(forms => forms.MultipartBodyLengthLimit = ApiLimits.FileBytes);
        services.ConfigureHttpJsonOptions(json =>
        {
            UseApiFormat(json.SerializerOptions);
            json.SerializerOptions.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        });
        services
            .AddHealthChecks()
            .AddCheck<Liveness>(LiveCheck)
            .AddCheck<Readiness>("ready", timeout: ReadinessTimeout, failureStatus: null, tags: null);
    }

    private static void UseMiddleware(WebApplication app, ServerOptions options)
    {
        app.UseStatusCodePages();
        app.UseMiddleware<Problems>();
        app.UseRouting();
        app.UseAccess(options);
        app.UseAntiforgery();
        app.UseApiDocsPage();
    }

    private static void MapEndpoints(WebApplication app)
    {
        var withoutStore = new HealthCheckOptions { Predicate = check => check.Name == LiveCheck };
        app.MapHealthChecks(LivePath, withoutStore).DisableRateLimiting();
        app.MapHealthChecks(ReadyPath).DisableRateLimiting();
        app.MapPrometheusScrapingEndpoint("/metrics");
        app.MapOpenApi();
        app.MapOrleansDashboard("/orleans").ExcludeFromDescription();
        app.MapPlannersDashboard();
        app.MapApi();
    }

    private static JsonSerializerOptions CreateClientJson()
    {
        var json = new JsonSerializerOptions(JsonSerializerDefaults.Web);
        UseApiFormat(json);
        return json;
    }

    private static void UseApiFormat(JsonSerializerOptions json)
    {
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        json.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        json.NumberHandling = JsonNumberHandling.Strict;
        json.RespectNullableAnnotations = true;
    }
}
