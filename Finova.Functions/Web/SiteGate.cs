using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Functions.Http;
using Finova.Functions.Web.Components;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Finova.Functions.Web;

/// <summary>What every page and form passes through: security headers, the sign-in, and who may do what.</summary>
public sealed class SiteGate(SharedProtection protection, SiteCookies cookies, Entropy entropy, ILogger<SiteGate> log)
{
    public static readonly Refusal WrongRole = Refusal.Forbidden("wrong_role", "Your role does not allow this.");

    private const string Policy =
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public async Task RunAsync(HttpContext http, Access access, Func<Visit, Task> handle)
    {
        http.Response.Headers.ContentSecurityPolicy = Policy;
        http.Response.Headers["Referrer-Policy"] = "same-origin";
        var visit = http.RequestServices.GetRequiredService<Visit>();
        (visit.Http, visit.Operation) = (http, Operation.Once(entropy));
        try
        {
            await protection.LoadAsync();
            visit.Session = await cookies.ReadSessionAsync(http);
            visit.Mode = SiteCookies.ReadMode(http, visit.Session);
            NoteActor(visit);
            if (access.Steps is { } steps && (visit.Session is null || !steps.Contains(visit.Session.SignIn.Step)))
            {
                if (visit.Session is null && HttpMethods.IsGet(http.Request.Method)) cookies.RememberPage(http);
                visit.Redirect(Access.HomeOf(visit.Session));
                return;
            }
            var isAllowed = access.Steps is null || access.Allows(visit.User);
            Visit.Require(isAllowed, WrongRole);
            await handle(visit);
        }
        catch (PageRefusedException refused)
        {
            await visit.RenderAsync<ProblemScreen>(refused.Refusal);
        }
        catch (UnavailableException outage) when (!http.Response.HasStarted)
        {
            log.LogError(outage, "A page could not reach storage.");
            visit.Session = null;
            await Html.WriteAsync<ProblemScreen>(
                visit, new(RefusalKind.NotStored, "not_stored", "Finova's storage did not answer. Try again in a moment."));
        }
    }

    internal static void NoteActor(Visit visit)
    {
        if (visit.Session is not { User: var user }) return;
        var call = Call.Of(visit.Http);
        var mode = visit.Route("mode") is not "" and var named ? Modes.Named(named)
            : HttpMethods.IsPost(visit.Http.Request.Method) && Sections.ChangesBothModes(visit.Path) ? Mode.Live
            : visit.Mode;
        (call.Actor, call.Account, call.Mode) = (user.Email.Value, user.Account, mode);
        visit.Operation.By = new Author(user.Email.Value, call.RequestId, user.Role == Role.Staff);
    }
}
