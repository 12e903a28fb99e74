using Finova.Functions.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Azure.Functions.Worker;

namespace Finova.Functions.Triggers;

/// <summary>
/// All three lead to one pipeline, and differ only so that Azure reports on them apart. The host tries routes in the order
/// of their functions' names, so the catch-all's name must sort last.
/// </summary>
public sealed class HttpTriggers(WebPipeline pipeline)
{
    [Function(nameof(Api))]
    public Task<IActionResult> Api([HttpTrigger(AuthorizationLevel.Anonymous, Route = "v1/{*path}")] HttpRequest request) =>
        HandleAsync(request);

    [Function(nameof(InboundWebhooks))]
    public Task<IActionResult> InboundWebhooks(
        [HttpTrigger(AuthorizationLevel.Anonymous, Route = "webhooks/{*path}")] HttpRequest request) =>
        HandleAsync(request);

    [Function(nameof(Site))]
    public Task<IActionResult> Site([HttpTrigger(AuthorizationLevel.Anonymous, Route = "{*path}")] HttpRequest request) =>
        HandleAsync(request);

    private async Task<IActionResult> HandleAsync(HttpRequest request)
    {
        await pipeline.HandleAsync(request.HttpContext);
        return new EmptyResult();
    }
}
