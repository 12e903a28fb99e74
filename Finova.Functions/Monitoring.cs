using Azure.Monitor.OpenTelemetry.Exporter;
using Finova.Core.Foundation;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;

namespace Finova.Functions;

internal static class Monitoring
{
    /// <summary>Outgoing HTTP is not traced: a merchant's callback URL may hold a token.</summary>
    public static void AddMonitoring(this IHostApplicationBuilder builder, Settings settings)
    {
        if (string.IsNullOrEmpty(builder.Configuration["APPLICATIONINSIGHTS_CONNECTION_STRING"])) return;
        builder.Logging.AddFilter("Microsoft", LogLevel.Warning)
            .AddOpenTelemetry(logs => (logs.IncludeScopes, logs.IncludeFormattedMessage) = (true, true));
        builder.Services.AddOpenTelemetry()
            .UseFunctionsWorkerDefaults()
            .WithTracing(tracing => tracing.AddSource(Telemetry.Name))
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name))
            .UseAzureMonitorExporter(exporter =>
            {
                exporter.Credential = settings.ManagedIdentityClientId is null ? null : Composition.Identity(settings);
                // Traces are sampled under load, and by default their logs would go with them, errors too.
                exporter.EnableTraceBasedLogsSampler = false;
            });
    }
}
