using System.Security.Cryptography;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Finova.Functions.Web;

/// <summary>The site's cookies: the sign-in and what surrounds it, the test/live switch, and the last form's notice.</summary>
public sealed class SiteCookies(SharedProtection protection, SignInActions signIns, Hosting hosting, Clock clock)
{
    private const string Issuer = "finova", SessionName = "finova_session", ModeName = "finova_mode", FlashName = "finova_flash",
        PageName = "finova_page";
    private static readonly JsonWebTokenHandler Tokens = new();

    private SymmetricSecurityKey SigningKey => new(protection.KeyFor("sessions"));

    /// <summary>Merchants begin in test mode. Staff begin in live, where what waits for them is real.</summary>
    public static Mode ReadMode(HttpContext http, Session? session) =>
        Modes.Named(http.Request.Cookies[ModeName] ?? (session?.User.Role == Role.Staff ? "live" : "test"));

    /// <summary>The JWT only names the sign-in. Its step, its role and whether it still stands are read from storage.</summary>
    public void WriteSession(HttpContext http, Session session) => Set(http, SessionName, Tokens.CreateToken(new SecurityTokenDescriptor
    {
        Issuer = Issuer,
        Audience = Issuer,
        Claims = new Dictionary<string, object> { ["sub"] = session.User.Id, ["sid"] = session.SignIn.Id },
        Expires = (clock.RealNow + SignIn.StepsLifetime + SignIn.Lifetime).UtcDateTime,
        SigningCredentials = new(SigningKey, SecurityAlgorithms.HmacSha256),
    }));

    public async Task<Session?> ReadSessionAsync(HttpContext http)
    {
        if (http.Request.Cookies[SessionName] is not { } text) return null;
        var token = await Tokens.ValidateTokenAsync(text, new TokenValidationParameters
        {
            ValidIssuer = Issuer,
            ValidAudience = Issuer,
            IssuerSigningKey = SigningKey,
            ValidAlgorithms = [SecurityAlgorithms.HmacSha256],
        });
        return token.IsValid ? await signIns.FindAsync((string)token.Claims["sub"], (string)token.Claims["sid"]) : null;
    }

    public void ClearSession(HttpContext http) => http.Response.Cookies.Delete(SessionName, Options());

    /// <summary>Lets this browser keep a count of wrong passwords apart from everyone else's.</summary>
    public void MarkKnown(HttpContext http, Email email) => Set(http, KnownName(email), KnownMark(email), TimeSpan.FromDays(400));

    public bool IsKnown(HttpContext http, Email email) => ConstantTime.Same(KnownMark(email), http.Request.Cookies[KnownName(email)] ?? "");

    /// <summary>The page that was asked for before signing in.</summary>
    public void RememberPage(HttpContext http) =>
        Set(http, PageName, http.Request.Path.ToUriComponent() + http.Request.QueryString, SignIn.StepsLifetime);

    /// <summary>Only a page under the user's own home is given.</summary>
    public string? TakePage(HttpContext http, string home)
    {
        if (http.Request.Cookies[PageName] is not { } page) return null;
        http.Response.Cookies.Delete(PageName, Options());
        return page.StartsWith(home, StringComparison.Ordinal) && page.All(c => c is > ' ' and <= '~') ? page : null;
    }

    public void WriteMode(HttpContext http, Mode mode) => Set(http, ModeName, mode.Name());

    /// <summary>Encrypted, since it may hold a new key, and readable only by the sign-in that it is for.</summary>
    public void WriteFlash(Visit visit, Outcome outcome) =>
        Set(visit.Http, FlashName, FlashProtector(visit).Protect(Stored.Json(outcome)), TimeSpan.FromMinutes(1));

    public Outcome? TakeFlash(Visit visit)
    {
        if (visit.Http.Request.Cookies[FlashName] is not { } text) return null;
        visit.Http.Response.Cookies.Delete(FlashName, Options());
        try
        {
            return Stored.Parse<Outcome>(FlashProtector(visit).Unprotect(text));
        }
        catch (CryptographicException)
        {
            return null;
        }
    }

    private static string KnownName(Email email) => $"finova_known_{User.IdOf(email)[..8]}";

    private string KnownMark(Email email) =>
        Convert.ToHexString(HMACSHA256.HashData(protection.KeyFor("browsers"), Encoding.UTF8.GetBytes(email.Value)));

    private IDataProtector FlashProtector(Visit visit) => protection.CreateProtector($"flash {visit.Session?.SignIn.Id}");

    private CookieOptions Options(TimeSpan? lifetime = null) =>
        new() { HttpOnly = true, Secure = !hosting.IsLocal, SameSite = SameSiteMode.Lax, MaxAge = lifetime };

    private void Set(HttpContext http, string name, string value, TimeSpan? lifetime = null) =>
        http.Response.Cookies.Append(name, value, Options(lifetime));
}
