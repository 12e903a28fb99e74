using Azure.Core;
using Azure.Identity;
using Azure.Security.KeyVault.Secrets;
using Finova.Functions.Backups;
using Finova.Functions.Flutterwave;
using Finova.Functions.Http;
using Finova.Functions.Messages;
using Finova.Functions.OpenApi;
using Finova.Functions.Payouts;
using Finova.Functions.Providers;
using Finova.Functions.Secrets;
using Finova.Functions.Selcom;
using Finova.Functions.Storage;
using Finova.Functions.Tra;
using Finova.Functions.Triggers;
using Finova.Functions.Web;
using Finova.Functions.Webhooks;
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
        services.AddBackups();

        services.AddRouting();
        services.ConfigureHttpJsonOptions(json => Wire.Configure(json.SerializerOptions));
        services.AddApiDocument();
        services.AddSite(hosting);
        services.TryAddSingleton<Readings>();
        services.TryAddSingleton<KeyRateLimit>();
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
        services.TryAddSingleton<IWebhookSender, WebhookSender>();
        services.TryAddSingleton<ProviderHttp>();
        services.AddSingleton<IPayoutRail, SettlementMachine>();
        services.TryAddSingleton<ISms, BeemSms>();
        services.AddSingleton<IMessageChannel, BeemSms>();
        services.AddSingleton<IMessageChannel, WhatsAppTemplates>();
        services.AddSingleton<IMessageChannel, SmtpEmail>();
        services.AddSingleton<FlutterwaveApi>().AddSingleton<FlutterwaveCallbacks>();
        services.AddSingleton<IChargeProvider, FlutterwaveCharges>().AddSingleton<IPayoutRail, FlutterwaveRefunds>();
        services.TryAddSingleton<IPasswordHashes, PasswordHashes>();
        services.TryAddSingleton<SelcomGateway>();
        services.TryAddSingleton<SelcomNames>();
        services.TryAddSingleton<IAggregator, SelcomCollections>();
        services.AddSingleton<IChargeProvider, SelcomCollections>();
        services.AddSingleton<IPayoutRail, SelcomPayouts>();
        services.TryAddSingleton<ITra, TraGateway>();
    }
}
