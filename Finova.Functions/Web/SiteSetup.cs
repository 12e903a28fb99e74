using Finova.Core.Foundation;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;

namespace Finova.Functions.Web;

internal static class SiteSetup
{
    public const string AntiforgeryField = "antiforgery";

    public static void AddSite(this IServiceCollection services, Hosting hosting)
    {
        services.AddScoped<Visit>().AddSingleton<SharedProtection>().AddSingleton<SiteCookies>().AddSingleton<SiteGate>()
            .AddSingleton<FormPosts>().AddSingleton<Questions>().AddSingleton<FormRights>();
        var others = services.ToHashSet();
        services.AddAntiforgery(options => (options.Cookie, options.FormFieldName) = (new AntiforgeryCookie(hosting), AntiforgeryField));
        // That registers the default key ring, with a service that writes it to disk at start. Neither is used.
        foreach (var warmUp in services.Except(others).Where(service => service.ServiceType == typeof(IHostedService)).ToList())
            services.Remove(warmUp);
        services.Replace(ServiceDescriptor.Singleton<IDataProtectionProvider>(provider => provider.GetRequiredService<SharedProtection>()));
    }

    /// <summary>The stock way to ask for Secure also refuses plain HTTP, which is how the Functions host talks to its worker.</summary>
    private sealed class AntiforgeryCookie : CookieBuilder
    {
        private readonly bool _isSecure;

        public AntiforgeryCookie(Hosting hosting) =>
            (Name, HttpOnly, SameSite, SecurePolicy, _isSecure) =
                ("finova_antiforgery", true, SameSiteMode.Lax, CookieSecurePolicy.None, !hosting.IsLocal);

        public override CookieOptions Build(HttpContext context, DateTimeOffset expiresFrom) =>
            new(base.Build(context, expiresFrom)) { Secure = _isSecure };
    }
}
