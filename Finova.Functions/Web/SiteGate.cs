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
public sealed class SiteGate(SharedProtection protection, SiteCookies cookies, Entropy entropy, Hosting hosting, ILogger<SiteGate> log)
{
    private const string Policy =
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public async Task RunAsync(HttpContext http, Access access, Func<Visit, Task> handle)
    {
        http.Response.Headers.ContentSecurityPolicy = Policy;
        http.Response.Headers["Referrer-Policy"] = "same-origin";
        if (!hosting.IsLocal) http.Response.Headers.StrictTransportSecurity = "max-age=31536000";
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
                visit.Redirect(Access.HomeOf(visit.Session));
                return;
            }
            var isAllowed = access.Steps is null || access.Allows(visit.User);
            Visit.Require(isAllowed, Refusal.Forbidden("wrong_role", "Your role does not allow this."));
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
        var call = Call.Of(visit.Http);
        if (visit.Session is { User: var user }) (call.Actor, call.Account, call.Mode) = (user.Email.Value, user.Account, visit.Mode);
    }
}
