using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Http;
using Finova.Functions.Web.Components;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Login;

internal static class LoginRoutes
{
    public static void Map(IEndpointRouteBuilder root)
    {
        var (changing, enrolling, coding) =
            (Access.At(SignInStep.ChangePassword), Access.At(SignInStep.EnrolPhone, SignInStep.EnterCode), Access.At(SignInStep.EnterCode));
        root.MapVisit(HttpMethods.Get, "/", Access.Anyone, visit =>
        {
            visit.Redirect(Access.HomeOf(visit.Session));
            return Task.CompletedTask;
        });
        root.MapScreen<LoginScreen>("/login", Access.Anyone);
        root.MapForm<LoginScreen>("/login", Access.Anyone, SignInAsync, setsCookie: true);
        root.MapScreen<PasswordScreen>("/login/password", changing);
        root.MapForm<PasswordScreen>("/login/password", changing, async visit =>
            await ContinueAsync(visit, await ChangePasswordAsync(visit)));
        root.MapScreen<PhoneScreen>("/login/phone", enrolling);
        root.MapForm<PhoneScreen>("/login/phone", enrolling, visit =>
            visit.SubmitAsync((Enrolment form) => visit.Get<SmsCodes>().EnrolAsync(visit.Session!, form.Phone)).Then(Onward));
        root.MapScreen<CodeScreen>("/login/code", coding);
        root.MapForm<CodeScreen>("/login/code", coding, visit =>
            visit.Get<SmsCodes>().CheckAsync(visit.Session!, visit.Typed["code"].ToString()).Then(session => Arrive(visit, session)),
            setsCookie: true);
        root.MapForm<CodeScreen>("/login/code/resend", coding, visit =>
            visit.Get<SmsCodes>().SendAsync(visit.Session!)
                .Then(sent => new Outcome("/login/code", sent.SignIn.Codes.Count > 1
                    ? "We sent another code. An earlier one still works until it expires."
                    : "We sent another code. Use this one: earlier ones no longer work.")));
        root.MapForm<ProblemScreen>("/logout", Access.At(Enum.GetValues<SignInStep>()), SignOutAsync);
        root.MapScreen<ProfileScreen>("/profile", Access.SignedIn);
        root.MapForm<ProfileScreen>("/profile", Access.SignedIn, visit =>
            ChangePasswordAsync(visit).Then("/profile", "Your password is changed, and your other sign-ins have ended."));
        root.MapForm<ProblemScreen>("/mode", Access.SignedIn, SwitchModeAsync, setsCookie: true);
    }

    private static Outcome Onward(Session session) => new(Access.HomeOf(session));

    private static Outcome Arrive(Visit visit, Session session)
    {
        var (cookies, home) = (visit.Get<SiteCookies>(), Access.HomeOf(session));
        cookies.MarkKnown(visit.Http, session.User.Email);
        return new(cookies.TakePage(visit.Http, home) ?? home);
    }

    /// <summary>A wrong password is audited under the user that it was tried for.</summary>
    private static async Task<Result<Session>> StartAsync(Visit visit, Credentials form)
    {
        var (signIns, call) = (visit.Get<SignInActions>(), Call.Of(visit.Http));
        var started = await signIns.StartAsync(
            form.Email, form.Password, visit.Typed[FormPosts.OnceField].ToString(),
            visit.Get<SiteCookies>().IsKnown(visit.Http, form.Email));
        if (started.Refusal is { Kind: RefusalKind.Unauthenticated } && await signIns.FindUserAsync(form.Email) is { } user)
            (call.Actor, call.Account) = (user.Email.Value, user.Account);
        return started;
    }

    private static async Task<Result<Outcome>> SignInAsync(Visit visit)
    {
        if (!await visit.Get<AddressRateLimit>().AdmitsAsync(visit.Http)) return AddressRateLimit.TooMany;
        var started = await visit.SubmitAsync((Credentials form) => StartAsync(visit, form));
        if (!started.IsOk(out var session, out var refusal)) return refusal;
        visit.Session = session;
        SiteGate.NoteActor(visit);
        visit.Get<SiteCookies>().WriteSession(visit.Http, session);
        return await ContinueAsync(visit, session);
    }

    private static Task<Result<Session>> ChangePasswordAsync(Visit visit) =>
        visit.SubmitAsync(
            (NewPassword form) => visit.Get<SignInActions>().ChangePasswordAsync(visit.Session!, visit.Typed["current"].ToString(), form));

    /// <summary>Sends the code, if that is the next step. If it cannot be sent, the page says so and the sign-in goes no further.</summary>
    private static async Task<Result<Outcome>> ContinueAsync(Visit visit, Result<Session> step) =>
        (step.IsOk(out var session, out _) && session.SignIn.Step == SignInStep.EnterCode
            ? await visit.Get<SmsCodes>().SendAsync(session, onlyIfNone: true)
            : step).Map(Onward);

    private static async Task<Result<Outcome>> SignOutAsync(Visit visit)
    {
        await visit.Get<SignInActions>().EndAsync(visit.Session!);
        visit.Get<SiteCookies>().ClearSession(visit.Http);
        return new Outcome("/login");
    }

    /// <summary>Goes back to the section's list, since the object that was on show belongs to the other mode.</summary>
    private static Task<Result<Outcome>> SwitchModeAsync(Visit visit)
    {
        visit.Get<SiteCookies>().WriteMode(visit.Http, Modes.Named(visit.Typed["mode"]));
        var section = visit.Typed["section"].ToString();
        return Task.FromResult<Result<Outcome>>(
            new Outcome(Access.HomeOf(visit.Session) + (section.All(c => char.IsAsciiLetterLower(c) || c == '-') ? section : "")));
    }

    private sealed class Credentials : Request
    {
        public required Email Email { get; init; }
        public required string Password { get; init; }
    }

    private sealed class Enrolment : Request
    {
        public required PhoneNumber Phone { get; init; }
    }
}
