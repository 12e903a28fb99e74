using System.Security.Cryptography;
using Finova.Functions.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Scalar.AspNetCore;

namespace Finova.Functions.OpenApi;

/// <summary>The interactive reference. People paste keys into it, so it may load from and talk to this origin alone.</summary>
internal static class ReferencePage
{
    private const string Route = "/docs";

    public static void Map(IEndpointRouteBuilder root) =>
        root.MapGroup("").AddEndpointFilter(ServeOnePageAsync).MapScalarApiReference(Route, Configure);

    private static void Configure(ScalarOptions options, HttpContext http)
    {
        var nonce = RandomNumberGenerator.GetHexString(32);
        // Scalar writes its styles into the page as it runs.
        http.Response.Headers.ContentSecurityPolicy =
            $"default-src 'none'; script-src 'self' 'nonce-{nonce}'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
            + "connect-src 'self'; form-action 'none'; base-uri 'self'; frame-ancestors 'none'";
        http.Response.Headers["Referrer-Policy"] = "same-origin";

        // Each of these is on by default, and reaches Scalar's own servers. Its proxy is used only if one is named.
        options.DisableDefaultFonts().DisableTelemetry().DisableAgent().DisableMcp().HideDeveloperTools().HideClientButton();
        options.WithNonce(nonce).WithTitle("Finova Payments API").WithFavicon(Assets.Url("icon.svg"))
            .WithOpenApiRoutePattern("/openapi.json").WithJsonDocumentDownload().AddPreferredSecuritySchemes(SecuritySchemes.ApiKey)
            .AddHeadContent($"""<base href="{Route}/">""");
    }

    /// <summary>Scalar would redirect the spelling without a slash, and take any name after the slash for another document.</summary>
    private static ValueTask<object?> ServeOnePageAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var request = context.HttpContext.Request;
        if (request.RouteValues["documentName"] is not null) return ValueTask.FromResult<object?>(Results.NotFound());
        if (request.Path == Route) request.Path = Route + "/";
        return next(context);
    }
}
