using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Finova.Core.Foundation;

/// <summary>Each instance of Finova has one of this class, and gives it to whoever names it in a constructor.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ServiceAttribute : Attribute;

/// <summary>
/// An interface by which a lower floor calls a higher one. A <see cref="ServiceAttribute">service</see> that implements it is
/// registered for it, with no further step.
/// </summary>
[AttributeUsage(AttributeTargets.Interface)]
public sealed class SeamAttribute : Attribute;

public static class Services
{
    /// <summary>
    /// Registers Core's services, except any that the host has registered already. The host supplies the rest:
    /// <see cref="Settings"/>, <see cref="Hosting"/>, a <see cref="Clock"/>, a <see cref="PublicUrl"/>, logging, and the adapters.
    /// </summary>
    public static IServiceCollection AddFinovaCore(this IServiceCollection services)
    {
        foreach (var type in typeof(Services).Assembly.GetTypes().Where(type => type.IsDefined(typeof(ServiceAttribute))))
        {
            services.TryAddSingleton(type);
            foreach (var seam in type.GetInterfaces().Where(role => role.IsDefined(typeof(SeamAttribute))))
                services.AddSingleton(seam, provider => provider.GetRequiredService(type));
        }
        return services;
    }
}
