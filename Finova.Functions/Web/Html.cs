using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Finova.Functions.Web;

/// <summary>Renders a Razor component to text on the server. Razor encodes every value, so people's text stays text.</summary>
internal static class Html
{
    public static async Task RenderAsync<TScreen>(this Visit visit, Refusal? refusal = null) where TScreen : Screen
    {
        visit.AntiforgeryToken = visit.Get<IAntiforgery>().GetAndStoreTokens(visit.Http).RequestToken!;
        visit.Flash = visit.Get<SiteCookies>().TakeFlash(visit);
        visit.UsesTransfers = visit.Session is { SignIn.Step: SignInStep.Done, User.Role: not Role.Staff }
            && await visit.Get<TransferFinder>().AreUsedAsync(visit.Realm);
        await WriteAsync<TScreen>(visit, refusal);
    }

    public static async Task WriteAsync<TScreen>(Visit visit, Refusal? refusal) where TScreen : Screen
    {
        visit.Refusal = refusal;
        await using var renderer = new HtmlRenderer(visit.Http.RequestServices, visit.Get<ILoggerFactory>());
        var html = await renderer.Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync<TScreen>()).ToHtmlString());
        refusal = visit.Refusal;
        Call.Of(visit.Http).RefusalCode = refusal?.Code;
        (visit.Http.Response.StatusCode, visit.Http.Response.ContentType) = ((int?)refusal?.Kind ?? 200, "text/html; charset=utf-8");
        await visit.Http.Response.WriteAsync(html);
    }

    public static void Redirect(this Visit visit, string path) =>
        (visit.Http.Response.StatusCode, visit.Http.Response.Headers.Location) = (StatusCodes.Status303SeeOther, path);
}
