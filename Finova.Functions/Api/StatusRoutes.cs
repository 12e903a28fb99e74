using Finova.Core.Operations;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

public sealed record HealthReply(string Status);

internal static class StatusRoutes
{
    public static void Map(RouteGroupBuilder root)
    {
        root.MapGet("/health", () => new OkReply<HealthReply>(new HealthReply("ok")))
            .Named("getHealth", "Check that the app is answering; it touches no storage");
        root.MapGet("/v1/status/", async (StatusReport report) => new OkReply<StatusReply>(await report.GetAsync()))
            .Named("getStatus", "Get the state of storage, queues, timers and providers");
    }
}
