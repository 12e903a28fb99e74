using System.Diagnostics;
using Finova.Core.Foundation;
using Finova.Functions;
using Microsoft.Extensions.Configuration;

namespace Finova.Tests.Operations;

public class SettingsTests
{
    private const string Strong = "q7Lw2xKd9Rt4Vb8Nz1Hs6Jm3Pc5Gf0Ya";

    [Fact]
    public void A_complete_deployment_starts_and_empty_settings_are_unset()
    {
        var settings = Load(("SettlementMachine:Url", ""), ("Payouts:WalletCap", "")).Value;
        Assert.Equal((null, 3_000_000), (settings.SettlementMachine.Url, settings.Payouts.WalletCap));
    }

    [Fact]
    public void The_line_break_that_ends_a_secrets_file_is_dropped() =>
        Assert.Equal(Strong, Load(("Tips:LiveToken", Strong + "\r\n")).Value.Tips.LiveToken);

    [Theory]
    [InlineData("Payouts:Rail", "selcom", "Finova__Selcom__Url must be set")]
    [InlineData("Tips:LiveToken", "", "Finova__Tips__LiveToken must be set")]
    [InlineData("Tips:LiveToken", "hunter2", "Finova__Tips__LiveToken is weak")]
    [InlineData("Tips:TestToken", "abababababababababababababababababab", "Finova__Tips__TestToken is weak")]
    [InlineData("Tips:LiveToken", "@Microsoft.KeyVault(VaultName=finova;SecretName=tips-live-token)",
        "Finova__Tips__LiveToken is a Key Vault reference")]
    [InlineData("Tips:TestToken", Strong, "Finova__Tips__TestToken must differ")]
    [InlineData("SettlementMachine:Url", "https://machine.example/pay", "Finova__SettlementMachine__Secret must be set")]
    [InlineData("Vault:Url", "", "Finova__Vault__Url must be")]
    [InlineData("PublicUrl", "finova.example", "Finova__PublicUrl must be an absolute")]
    [InlineData("LipaNumbers:LiveRanges", "636-637", "Finova__LipaNumbers__LiveRanges must be ranges")]
    [InlineData("Payouts:Rial", "selcom", "Finova__Payouts__Rial is not a setting")]
    [InlineData("Tips_TestToken", Strong, "Finova__Tips_TestToken is not a setting")]
    [InlineData("RateLimit:PerSecond", "many", "The value of Finova__RateLimit__PerSecond cannot be read")]
    public void A_bad_setting_is_named_and_its_value_is_not_shown(string name, string value, string sentence)
    {
        var message = Load((name, value)).Refusal.Message;
        Assert.StartsWith(sentence, message);
        Assert.False(value != "" && message.Contains(value));
    }

    [Fact]
    public async Task The_deployed_app_stops_at_start_with_that_sentence()
    {
        var start = new ProcessStartInfo(
            "dotnet", ["exec", "--runtimeconfig", Here("Finova.Local.runtimeconfig.json"),
                Here("Finova.Functions.dll")])
        { RedirectStandardError = true };
        (start.Environment["Finova__Storage__ConnectionString"], start.Environment["Finova__Vault__File"]) =
            ("UseDevelopmentStorage=true", "unused.json");
        start.Environment["Finova__Tips__LiveToken"] = "hunter2";
        using var app = Process.Start(start);
        Assert.Equal(
            "Finova__Tips__LiveToken is weak: give it at least 32 random characters.", (await app.StandardError.ReadToEndAsync()).Trim());
        await app.WaitForExitAsync();
        Assert.Equal(1, app.ExitCode);

        static string Here(string file) => Path.Combine(AppContext.BaseDirectory, file);
    }

    [Fact]
    public void The_reference_page_lists_exactly_the_settings_that_exist()
    {
        var page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "../../../../docs/settings.md"));
        Assert.Equal(NamesIn(typeof(Settings), "Finova").Order(), page.Split('\n')
            .Where(line => line.StartsWith("| `Finova__", StringComparison.Ordinal)).Select(line => line.Split('`')[1]).Order());

        static IEnumerable<string> NamesIn(Type type, string prefix) =>
            type.GetProperties().Where(property => property.CanWrite).SelectMany(property =>
            property.PropertyType.Name.EndsWith("Settings", StringComparison.Ordinal)
                ? NamesIn(property.PropertyType, $"{prefix}__{property.Name}")
                : [$"{prefix}__{property.Name}"]);
    }

    private static Result<Settings> Load(params (string Name, string Value)[] changes)
    {
        var values = new Dictionary<string, string>
        {
            ["Storage:AccountName"] = "ledger",
            ["Vault:Url"] = "https://finova.vault.azure.net/",
            ["ManagedIdentityClientId"] = "00000000-0000-0000-0000-000000000001",
            ["PublicUrl"] = "https://finova.example",
            ["Tips:LiveToken"] = Strong,
        };
        foreach (var (name, value) in changes) values[name] = value;
        return SettingsLoader.Load(new ConfigurationBuilder()
            .AddInMemoryCollection(values.Select(one => KeyValuePair.Create($"Finova:{one.Key}", one.Value))).Build(), Hosting.Deployed);
    }
}
