using System.Text.Json;
using System.Text.Json.Serialization;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.OpenApi;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Orleans.Dashboard;
using SkuGrid.Grains;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>One node: a silo, the HTTP API and the dashboard in one process.</summary>
internal static class Server
{
    public static JsonSerializerOptions Json { get; } = Configure(new(JsonSerializerDefaults.Web));

    public static WebApplication Build(Database database, ServerOptions options)
    {
        // The empty builder reads no settings file or variable that could add a listener behind the check on --urls.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Configuration.AddInMemoryCollection(Settings("Logging:", "OTEL_", "Kestrel:Certificates:"));
        builder.WebHost.UseKestrel((context, kestrel) =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, ApiLimits.QuestionBytes);
            kestrel.Configure(context.Configuration.GetSection("Kestrel"));
        }).UseUrls(options.Urls);
        builder.UseOrleans(silo => silo.AsNode(database, options.Node).AddDashboard(dashboard => dashboard.HideTrace = true));

        builder.Services.AddSingleton(options).AddSingleton<PlanJob>().AddRouting().AddProblemDetails()
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .Configure<FormOptions>(forms => forms.MultipartBodyLengthLimit = ApiLimits.FileBytes)
            .ConfigureHttpJsonOptions(json => Configure(json.SerializerOptions).UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow)
            .AddHealthChecks().AddCheck<Readiness>("ready", timeout: TimeSpan.FromSeconds(5), failureStatus: null, tags: null);
        AddRateLimit(builder.Services, options.RequestsPerSecond);
        AddOpenApi(builder.Services);
        AddTelemetry(builder);
        builder.Services.AddPlannersDashboard(database);

        WebApplication app = builder.Build();
        app.UseStatusCodePages().UseMiddleware<Problems>().UseRouting().UseMiddleware<AccessGuard>().UseRateLimiter().UseAntiforgery();
        app.UseSwaggerUI(page =>
        {
            (page.RoutePrefix, page.DocumentTitle) = ("api/docs", "SkuGrid API");
            page.SwaggerEndpoint("/openapi/v1.json", "v1");
        });
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false }).DisableRateLimiting();
        app.MapHealthChecks("/health/ready").DisableRateLimiting();
        app.MapPrometheusScrapingEndpoint("/metrics");
        app.MapOpenApi();
        app.MapOrleansDashboard("/orleans").ExcludeFromDescription();
        app.MapPlannersDashboard();

        RouteGroupBuilder api = app.MapGroup("/api/v1").ProducesValidationProblem();
        InputEndpoints.Map(api.MapGroup("").WithTags("Input"));
        RunEndpoints.Map(api.MapGroup("").WithTags("Runs and orders"));
        SkuEndpoints.Map(api.MapGroup("").WithTags("SKUs"));
        SaleEndpoints.Map(api.MapGroup("").WithTags("Continuous review"));
        WhatIfEndpoints.Map(api.MapGroup("").WithTags("What-if"));
        return app;
    }

    private static JsonSerializerOptions Configure(JsonSerializerOptions json)
    {
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        (json.DefaultIgnoreCondition, json.NumberHandling, json.RespectNullableAnnotations) = (JsonIgnoreCondition.WhenWritingNull, JsonNumberHandling.Strict, true);
        return json;
    }

    private static IEnumerable<KeyValuePair<string, string?>> Settings(params string[] prefixes) => new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable()
        .Where(setting => prefixes.Any(prefix => setting.Key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)));

    private static void AddRateLimit(IServiceCollection services, int perSecond) => services.AddRateLimiter(limiter =>
    {
        limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, bool>(_ =>
            RateLimitPartition.GetFixedWindowLimiter(true, _ => new() { PermitLimit = perSecond, Window = TimeSpan.FromSeconds(1) }));
        limiter.OnRejected = (_, _) => throw new RefusalException(StatusCodes.Status429TooManyRequests, $"This node takes {perSecond} requests a second.");
    });

    private static void AddOpenApi(IServiceCollection services) => services.AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) =>
    {
        (document.Info, document.Servers) = (new() { Title = "SkuGrid", Version = "v1", Description = "Every write is safe to send again." }, []);
        document.AddComponent("key", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [new() { [new("key", document)] = [] }];
        return Task.CompletedTask;
    }));

    private static void AddTelemetry(WebApplicationBuilder builder)
    {
        builder.Logging.AddJsonConsole(console => (console.TimestampFormat, console.UseUtcTimestamp) = ("O", true))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .SetMinimumLevel(LogLevel.Warning).AddFilter("SkuGrid", LogLevel.Information).AddFilter("Microsoft.Hosting.Lifetime", LogLevel.Information)

            // These two warn at every start, of the garbage collector's mode and of the one frequent reminder.
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error).AddFilter("Orleans.Hosting.ReminderOptionsValidator", LogLevel.Error)

            // It warns that its keys are not encrypted, and they are as safe as the store that holds them.
            .AddFilter("Microsoft.AspNetCore.DataProtection.KeyManagement.XmlKeyManager", LogLevel.Error)

            // It reports a cookie left by another store as an error, and then issues a new one.
            .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.Critical)
            .AddConfiguration(builder.Configuration.GetSection("Logging"));
        OpenTelemetryBuilder telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("skugrid"))
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "System.Runtime").AddAspNetCoreInstrumentation().AddPrometheusExporter());

        // Nothing is sent anywhere unless the operator names a collector.
        if (!string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            telemetry.WithTracing(traces => traces.AddSource(Telemetry.Name).AddAspNetCoreInstrumentation()).UseOtlpExporter();
    }

    private sealed class Readiness(Database database, ISiloStatusOracle silo, IHostApplicationLifetime lifetime) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            await database.ReadAsync(session => session.RevisionAsync()).WaitAsync(cancellationToken);
            return silo.CurrentStatus == SiloStatus.Active && !lifetime.ApplicationStopping.IsCancellationRequested ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy();
        }
    }
}
