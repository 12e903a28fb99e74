using System.Security.Cryptography;
using Finova.Core.Foundation;
using Finova.Functions;
using Microsoft.Extensions.Configuration;

namespace Finova.Local;

/// <summary>Settings come from the environment, as on Azure. The runner fills in what a deployment would have been given.</summary>
internal static class LocalSettings
{
    private const string TokensFile = "tips-tokens.json";

    public static async Task<IConfiguration> LoadAsync(DataFolder folder, CancellationToken cancellation)
    {
        var tokens = await TokensAsync(folder, cancellation);
        var configuration = new ConfigurationBuilder()
            .AddInMemoryCollection(new Dictionary<string, string?>
            {
                ["Finova:Tips:TestToken"] = tokens.Test,
                ["Finova:Tips:LiveToken"] = tokens.Live,
                ["Finova:Vault:File"] = folder.PathOf("secrets.json"),
            })
            .AddEnvironmentVariables()
            .Build();
        Check(configuration);
        return configuration;
    }

    private static void Check(IConfiguration configuration)
    {
        // The app reaches Key Vault with a managed identity, which exists only inside Azure.
        if (configuration["Finova:Vault:Url"] is { Length: > 0 })
            throw new StartupException("The runner keeps secrets in its data folder, not in Key Vault: unset Finova__Vault__Url.");

        if (configuration["Finova:Archive:AccountName"] is { Length: > 0 })
        {
            throw new StartupException(
                "The runner reaches an archive by Finova__Archive__ConnectionString: unset Finova__Archive__AccountName.");
        }

        if (SettingsLoader.Load(configuration, Hosting.Local).Refusal is { } bad)
            throw new StartupException(bad.Message);
    }

    private static async Task<TipsTokens> TokensAsync(DataFolder folder, CancellationToken cancellation)
    {
        using var turn = await folder.LockAsync("setup", cancellation);
        if (folder.Read<TipsTokens>(TokensFile) is { } kept)
            return kept;

        var tokens = new TipsTokens(NewToken("test"), NewToken("live"));
        folder.Write(TokensFile, tokens);
        return tokens;
    }

    private static string NewToken(string mode) => $"tips_{mode}_{RandomNumberGenerator.GetHexString(48, lowercase: true)}";

    private sealed record TipsTokens(string Test, string Live);
}
