using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Configuration;

namespace Finova.Local;

/// <summary>Settings come from the environment, as on Azure. The runner fills in what a deployment would have been given.</summary>
internal static partial class LocalSettings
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

        if (NumberRange.ParseList(configuration["Finova:LipaNumbers:LiveRanges"] ?? "").Refusal is { } ranges)
            throw new StartupException($"Finova__LipaNumbers__LiveRanges {ranges.Message}.");

        try
        {
            configuration.GetSection("Finova").Get<Settings>();
        }
        catch (InvalidOperationException bad) when (SettingName().Match(bad.Message) is { Success: true } name)
        {
            throw new StartupException($"The value of {name.Value.Replace(":", "__")} cannot be read: correct it or unset it.", bad);
        }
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

    [GeneratedRegex(@"Finova(:\w+)+", RegexOptions.IgnoreCase)]
    private static partial Regex SettingName();

    private sealed record TipsTokens(string Test, string Live);
}
