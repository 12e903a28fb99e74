using System.Security.Cryptography;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Finova.Functions.Web;

/// <summary>The site's cookies: the sign-in, the test/live switch, and the last form's notice.</summary>
public sealed class SiteCookies(SharedProtection protection, SignInActions signIns, Hosting hosting, Clock clock)
{
    private const string Issuer = "finova", SessionName = "finova_session", ModeName = "finova_mode", FlashName = "finova_flash";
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

    private IDataProtector FlashProtector(Visit visit) => protection.CreateProtector($"flash {visit.Session?.SignIn.Id}");

    private CookieOptions Options(TimeSpan? lifetime = null) =>
        new() { HttpOnly = true, Secure = !hosting.IsLocal, SameSite = SameSiteMode.Lax, MaxAge = lifetime };

    private void Set(HttpContext http, string name, string value, TimeSpan? lifetime = null) =>
        http.Response.Cookies.Append(name, value, Options(lifetime));
}
