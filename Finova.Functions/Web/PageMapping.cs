using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Functions.Web.Components;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Functions.Web;

/// <summary>How a page, a form, an upload and a download are joined to their routes.</summary>
internal static class PageMapping
{
    public static void MapScreen<TScreen>(this IEndpointRouteBuilder routes, string pattern, Access access) where TScreen : Screen =>
        routes.MapVisit(HttpMethods.Get, pattern, access, visit => visit.RenderAsync<TScreen>());

    /// <summary>
    /// A form that works leads to its outcome's page. One that does not shows <typeparamref name="TScreen"/> again, with what was typed.
    /// </summary>
    /// <param name="setsCookie">A replayed answer has no cookie, so such a form runs on every click and must be safe to repeat.</param>
    /// <param name="tooLarge">For a file of over 10 MB, if there is more to say than that.</param>
    public static IEndpointConventionBuilder MapForm<TScreen>(
        this IEndpointRouteBuilder routes, string pattern, Access access, Func<Visit, Task<Result<Outcome>>> act, bool setsCookie = false,
        Refusal? tooLarge = null, Confirmation? confirm = null)
        where TScreen : Screen =>
        routes.MapVisit(HttpMethods.Post, pattern, access, async visit =>
        {
            if (!(await visit.Get<FormPosts>().RunAsync(visit, act, setsCookie, tooLarge, confirm)).IsOk(out var outcome, out var refusal))
            {
                await visit.RenderAsync<TScreen>(refusal);
                return;
            }
            if (visit.Asking is not null)
            {
                await visit.RenderAsync<ConfirmScreen>(visit.Refusal);
                return;
            }
            // What the form made exists only in the mode that it acted in.
            if (visit.Path.StartsWith("/dashboard/", StringComparison.Ordinal)
                && visit.Mode != SiteCookies.ReadMode(visit.Http, visit.Session))
            {
                visit.Get<SiteCookies>().WriteMode(visit.Http, visit.Mode);
            }

            if (outcome.Notice is not null) visit.Get<SiteCookies>().WriteFlash(visit, outcome);
            visit.Redirect(outcome.Path);
        });

    public static IEndpointConventionBuilder MapVisit(
        this IEndpointRouteBuilder routes, string method, string pattern, Access access, Func<Visit, Task> handle) =>
        routes.MapMethods(pattern, [method], http => http.RequestServices.GetRequiredService<SiteGate>().RunAsync(http, access, handle))
            .WithMetadata(access);

    /// <summary>The form's <c>file</c>, which is empty if none was chosen.</summary>
    public static async Task<(string Name, byte[] Content)> UploadedAsync(this Visit visit) => visit.Typed.Files.GetFile("file") is { } file
        ? (file.FileName, (await BinaryData.FromStreamAsync(file.OpenReadStream())).ToArray())
        : ("", []);

    /// <summary>As an attachment, so that nothing in an upload can run on our origin.</summary>
    public static async Task SendDocumentAsync(Visit visit, AccountId account)
    {
        var (content, type) = Visit.Take(await visit.Get<KycFileActions>().DownloadAsync(account, visit.Route("document")));
        await Results.Bytes(content, type, $"document.{type.Split('/')[1]}").ExecuteAsync(visit.Http);
    }
}
