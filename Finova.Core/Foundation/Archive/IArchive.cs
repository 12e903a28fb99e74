using Microsoft.Extensions.DependencyInjection;

namespace Finova.Core.Foundation;

/// <summary>The second storage account. Any call may throw <see cref="UnavailableException"/>.</summary>
public interface IArchive : IBlobs
{
    /// <summary>Writes a blob that is never to change. One that is there already is left as it is.</summary>
    Task AddAsync(string container, string name, byte[] content);

    /// <summary>The app may do this only in <see cref="ArchiveNames.Waiting"/>.</summary>
    Task DeleteAsync(string container, string name);
}

/// <summary>The archive's containers. <c>infra/modules/archive-storage.bicep</c> makes each.</summary>
public static class ArchiveNames
{
    public const string Changes = "change-log", Ledgers = "ledgers", Payouts = "payout-log", Numbers = "number-log",
        Waiting = "waiting-notifications";

    /// <summary>What must outlive the tables. With an archive, they are written there alone.</summary>
    public static readonly string[] Logs = [Payouts, Numbers];

    /// <summary>The ledger's own files, of which the archive has copies.</summary>
    public static readonly string[] Copied = ["kyc", "imports", "reconciliations", "reminders"];
}

/// <summary>The ledger's own account, without the logging that an archive adds to it.</summary>
[Service]
public sealed record PlainStorage(IStore Store, IBlobs Blobs);

public static class ArchiveServices
{
    /// <summary>Call it once the ledger's store and blobs are registered. It puts the logging in front of both.</summary>
    public static IServiceCollection AddArchive(this IServiceCollection services, Func<IServiceProvider, IArchive> archive)
    {
        var (store, blobs) = (Last<IStore>(), Last<IBlobs>());
        return services.AddSingleton(archive)
            .AddSingleton(provider => new PlainStorage(store(provider), blobs(provider)))
            .AddSingleton<IStore, LoggedStore>().AddSingleton<IBlobs, CopiedBlobs>();

        Func<IServiceProvider, T> Last<T>()
        {
            var registered = services.Last(service => service.ServiceType == typeof(T));
            return provider => (T)(registered.ImplementationInstance ?? registered.ImplementationFactory!(provider));
        }
    }
}
