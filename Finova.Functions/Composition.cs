using Azure.Core;
using Azure.Identity;
using Azure.Security.KeyVault.Secrets;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Core.Products;
using Finova.Functions.Adapters;
using Finova.Functions.Http;
using Finova.Functions.OpenApi;
using Finova.Functions.Triggers;
using Finova.Functions.Web;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Finova.Functions;

/// <summary>Joins Core to Azure and to HTTP, for both hosts. Whatever a host has registered already is left as it is.</summary>
public static class Composition
{
    public static IServiceCollection AddFinova(this IServiceCollection services, IConfiguration configuration, Hosting hosting)
    {
        var settings = SettingsLoader.Load(configuration, hosting).Value;
        services.TryAddSingleton(settings);
        services.TryAddSingleton(hosting);
        services.TryAddSingleton(new Clock(TimeProvider.System));
        services.TryAddSingleton(
            new PublicUrl(() => settings.PublicUrl ?? throw new InvalidOperationException("Finova__PublicUrl is not set.")));
        services.AddFinovaCore();
        services.AddAdapters(settings);

        services.AddRouting();
        services.ConfigureHttpJsonOptions(json => Wire.Configure(json.SerializerOptions));
        services.AddApiDocument();
        services.AddSite(hosting);
        services.TryAddSingleton<Readings>();
        services.TryAddSingleton<KeyRateLimit>();
        services.TryAddSingleton<AddressRateLimit>();
        services.TryAddSingleton<WebPipeline>();
        return services;
    }

    /// <summary>Named outright, since the default chain may pick another identity and does not retry its first request.</summary>
    internal static TokenCredential Identity(Settings settings) =>
        new ManagedIdentityCredential(ManagedIdentityId.FromUserAssignedClientId(settings.ManagedIdentityClientId));

    /// <summary>Nothing here makes a call: start-up on Azure has 30 seconds, and tables, queues and keys are made on first use.</summary>
    private static void AddAdapters(this IServiceCollection services, Settings settings)
    {
        services.TryAddSingleton<TokenCredential>(_ => Identity(settings));
        services.TryAddSingleton(provider => settings.Storage.ConnectionString is { } connectionString
            ? StorageClients.FromConnectionString(connectionString)
            : StorageClients.FromAccount(settings.Storage.AccountName!, provider.GetRequiredService<TokenCredential>()));
        services.TryAddSingleton<IStore>(provider => new TableStore(provider.GetRequiredService<StorageClients>().Tables));
        services.TryAddSingleton<IQueues>(provider => new StorageQueues(provider.GetRequiredService<StorageClients>().Queues));
        services.TryAddSingleton<IBlobs>(provider => new StorageBlobs(provider.GetRequiredService<StorageClients>().Blobs));
        services.TryAddSingleton<IVault>(provider => settings.Vault.Url is { } url
            ? new KeyVault(
                new SecretClient(url, provider.GetRequiredService<TokenCredential>(), StorageClients.Bounded(new SecretClientOptions())))
            : new FileVault(settings.Vault.File!));
        services.TryAddSingleton<ITableScan, TableScan>();
        services.AddBackups(settings.Archive);
        services.TryAddSingleton<IWebhookSender, WebhookSender>();
        services.TryAddSingleton<ProviderHttp>();
        AddPayoutRails(services);
        services.TryAddSingleton<ISms, BeemSms>();
        services.AddSingleton<IMessageChannel, BeemSms>();
        services.AddSingleton<IMessageChannel, WhatsAppTemplates>();
        services.AddSingleton<IMessageChannel, SmtpEmail>();
        services.AddSingleton<FlutterwaveApi>().AddSingleton<FlutterwaveCallbacks>();
        services.AddSingleton<IChargeProvider, FlutterwaveCharges>();
        services.TryAddSingleton<IPasswordHashes, PasswordHashes>();
        services.TryAddSingleton<SelcomGateway>();
        services.TryAddSingleton<SelcomNames>();
        services.TryAddSingleton<IAggregator, SelcomCollections>();
        services.AddSingleton<IChargeProvider, SelcomCollections>();
        services.TryAddSingleton<ITra, TraGateway>();
    }

    private static void AddBackups(this IServiceCollection services, StorageSettings archive)
    {
        if (archive is { ConnectionString.Length: > 0 } or { AccountName.Length: > 0 })
        {
            services.TryAddKeyedSingleton(nameof(archive), (provider, _) => archive.ConnectionString is { Length: > 0 } connectionString
                ? StorageClients.FromConnectionString(connectionString)
                : StorageClients.FromAccount(archive.AccountName!, provider.GetRequiredService<TokenCredential>()));
            services.AddArchive(provider => new StorageBlobs(provider.GetRequiredKeyedService<StorageClients>(nameof(archive)).Blobs));
        }
        services.TryAddSingleton<IBackupFiles>(provider =>
            new BackupContainer(provider.GetKeyedService<StorageClients>(nameof(archive))
                ?? provider.GetRequiredService<StorageClients>()));
    }

    private static void AddPayoutRails(IServiceCollection services) => services
        .AddSingleton<IPayoutRail, SettlementMachine>()
        .AddSingleton<IPayoutRail, FlutterwaveRefunds>()
        .AddSingleton<IPayoutRail, SelcomPayouts>();
}
