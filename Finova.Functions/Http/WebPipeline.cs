using Finova.Functions.Api;
using Finova.Functions.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Http;

/// <summary>Routes that one host adds to the pipeline.</summary>
public sealed record ExtraRoutes(Action<IEndpointRouteBuilder> Map);

/// <summary>
/// The one ASP.NET Core pipeline, behind both the Functions host's HTTP triggers and the local runner's Kestrel. The
/// Functions worker allows no middleware or routing of its own, so this one is private and is handed each request.
/// </summary>
public sealed class WebPipeline
{
    private readonly RequestDelegate _handle;

    public WebPipeline(IServiceProvider services, IEnumerable<ExtraRoutes> extras)
    {
        var app = new ApplicationBuilder(services);
        app.UseMiddleware<RequestRecorder>();
        app.UseRouting();
        app.UseMiddleware<KeyGate>();
        app.UseMiddleware<IdempotencyGate>();
        app.UseEndpoints(routes =>
        {
            RouteTable.Map(routes);
            SiteRoutes.Map(routes);
            foreach (var extra in extras) extra.Map(routes);
        });
        _handle = app.Build();
    }

    public Task HandleAsync(HttpContext http)
    {
        // The worker has already matched its own catch-all route, and routing here would be skipped if that stood.
        http.SetEndpoint(null);
        http.Request.RouteValues = [];
        return _handle(http);
    }
}
