using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using SkuGrid.Grains;

namespace SkuGrid.Web;

/// <summary>What a node tells its operator: logs, metrics and traces.</summary>
internal static class Observability
{
    public static void AddLogs(this WebApplicationBuilder builder)
    {
        ILoggingBuilder logging = builder.Logging;
        if (Console.IsErrorRedirected)
            logging.AddJsonConsole(ForPrograms);
        else
            logging.AddSimpleConsole(ForPeople);

        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);

        logging.SetMinimumLevel(LogLevel.Warning);
        logging.AddFilter("SkuGrid", LogLevel.Information);
        logging.AddFilter("Microsoft.Hosting.Lifetime", LogLevel.Information);
        SilenceFalseAlarms(logging);
        logging.AddConfiguration(builder.Configuration.GetSection("Logging"));
    }

    public static void AddMetricsAndTraces(this WebApplicationBuilder builder)
    {
        OpenTelemetryBuilder telemetry = builder.Services.AddOpenTelemetry();
        telemetry.ConfigureResource(resource => resource.AddService("skugrid"));
        telemetry.WithMetrics(metrics =>
            metrics.AddMeter(Telemetry.Name, "System.Runtime").AddAspNetCoreInstrumentation().AddPrometheusExporter()
        );

        // Nothing is sent anywhere unless the operator names a collector.
        if (string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            return;

        telemetry.WithTracing(traces => traces.AddSource(Telemetry.Name).AddAspNetCoreInstrumentation());
        telemetry.UseOtlpExporter();
    }

    private static void ForPrograms(JsonConsoleFormatterOptions console)
    {
        console.TimestampFormat = "O";
        console.UseUtcTimestamp = true;
    }

    private static void ForPeople(SimpleConsoleFormatterOptions console)
    {
        console.TimestampFormat = "HH:mm:ss ";
        console.SingleLine = true;
    }

    private static void SilenceFalseAlarms(ILoggingBuilder logging)
    {
        // These two warn at every start, of the garbage collector's mode on one core, and of the one frequent reminder.
        logging.AddFilter("Orleans.Runtime.Silo", LogLevel.Error);
        logging.AddFilter("Orleans.Hosting.ReminderOptionsValidator", LogLevel.Error);

        // Its first round takes the machine's uptime for a stall. The silo's health monitor reports the real ones.
        logging.AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error);

        // It warns that its keys are not encrypted, and they are as safe as the store that holds them.
        logging.AddFilter("Microsoft.AspNetCore.DataProtection.KeyManagement.XmlKeyManager", LogLevel.Error);

        // It reports a cookie left by another store as an error, and then issues a new one.
        logging.AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.Critical);
    }
}
