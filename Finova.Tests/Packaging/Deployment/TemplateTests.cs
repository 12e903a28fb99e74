using System.Diagnostics.Metrics;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Operations;
using Finova.Functions;
using Finova.Functions.Triggers;
using Finova.Tests.Support;
using Microsoft.Extensions.Configuration;

namespace Finova.Tests.Packaging;

[Trait("Suite", "Tools")]
public sealed class TemplateTests(Template template) : IClassFixture<Template>
{
    [Fact]
    public void Every_Finova_setting_that_the_template_writes_is_one_that_the_code_reads() =>
        Assert.NotNull(AsOnAzure().GetRequiredSection("Finova").Get<Settings>(binder => binder.ErrorOnUnknownConfiguration = true));

    [Fact]
    public void The_settings_that_the_template_writes_pass_the_checks_at_start() =>
        Assert.Null(SettingsLoader.Load(AsOnAzure(), Hosting.Deployed).Refusal?.Message);

    [Fact]
    public void The_sample_local_settings_pass_the_checks_at_start()
    {
        var sample = JsonNode.Parse(File.ReadAllText(Repository.PathOf("local.settings.sample.json")))["Values"].AsObject();
        var configuration = AsEnvironment(sample.ToDictionary(setting => setting.Key, setting => (string)setting.Value));
        Assert.Null(SettingsLoader.Load(configuration, Hosting.Deployed).Refusal?.Message);
        Assert.Equal(configuration["Finova:Storage:ConnectionString"], configuration[QueueTriggers.Connection]);
    }

    [Fact]
    public void The_queue_triggers_listen_as_the_apps_identity_to_the_account_that_the_code_sends_to()
    {
        var settings = template.AppSettings;
        Assert.Contains(settings["Finova__Storage__AccountName"].Trim('[', ']'), settings[$"{QueueTriggers.Connection}__queueServiceUri"]);
        Assert.Equal("managedidentity", settings[$"{QueueTriggers.Connection}__credential"]);
        Assert.Equal(settings["Finova__ManagedIdentityClientId"], settings[$"{QueueTriggers.Connection}__clientId"]);
    }

    [Theory]
    [InlineData("FUNCTIONS_WORKER_RUNTIME"), InlineData("FUNCTIONS_EXTENSION_VERSION"), InlineData("WEBSITE_RUN_FROM_PACKAGE")]
    [InlineData("AzureWebJobsStorage"), InlineData("FinovaQueues"), InlineData("Finova__Storage__ConnectionString")]
    public void No_setting_is_one_that_Flex_refuses_or_that_overrides_the_identity(string name) =>
        Assert.DoesNotContain(name, template.AppSettings);

    [Fact]
    public void Secrets_reach_the_app_only_as_references_to_the_vault()
    {
        var secrets = template.AppSettings.Where(setting => Regex.IsMatch(setting.Key, "(Token|Secret|Key|Password)$")).ToDictionary();
        Assert.Contains("'finova-tips-livetoken'", secrets["Finova__Tips__LiveToken"]);
        Assert.Contains(template.Resources("Microsoft.KeyVault/vaults/secrets"), made =>
            ((string)made["name"]).Contains("'finova-tips-livetoken'"));
        Assert.All(secrets.Values, value => Assert.Contains("@Microsoft.KeyVault(", value));
        Assert.DoesNotContain("listKeys(", template.Compiled.ToJsonString());
    }

    [Fact]
    public void A_second_deployment_leaves_the_generated_secrets_alone()
    {
        var secret = template.Compiled["resources"]["generated"]["properties"]["template"]["resources"]["secret"];
        Assert.True(secret["@options"].AsObject().ContainsKey("onlyIfNotExists"));
    }

    [Fact]
    public void The_ledger_is_zone_redundant_locked_and_without_keys_and_only_backups_and_previews_expire() =>
        Assert.Equal(["backups/", "import-previews/"], WhatExpiresIn(LockedAccount("ledger", "Standard_ZRS")));

    [Fact]
    public void The_archive_is_geo_redundant_and_the_app_can_neither_delete_nor_rewrite_its_logs()
    {
        var archive = LockedAccount("archive", "Standard_GZRS");

        Assert.Equal(["backups/", "change-log/"], WhatExpiresIn(archive));
        Assert.Equal(
            ["change-log", "ledgers", "number-log", "payout-log"],
            PartsOf(archive, "Microsoft.Storage/storageAccounts/blobServices/containers/immutabilityPolicies")
                .Select(policy => ((string)policy["name"]).Split('/')[2]).Order());
        var own = Assert.Single(template.Resources("Microsoft.Authorization/roleDefinitions"));
        var rights = own["properties"]["permissions"][0];
        Assert.Equal(["read", "write"], rights["dataActions"].AsArray().Select(action => ((string)action).Split('/')[^1]));
        var wider = template.Resources("Microsoft.Authorization/roleAssignments")
            .Where(role => (string)role["properties"]["roleDefinitionId"] != (string)own["id"])
            .Select(role => ((string)role["id"]).Split('\'')[1])
            .Where(scope => scope.StartsWith((string)archive["id"], StringComparison.Ordinal));
        Assert.EndsWith("/containers/waiting-notifications", Assert.Single(wider));
    }

    [Fact]
    public void Each_alert_watches_one_metric_that_exists_and_no_metric_goes_unwatched()
    {
        var metrics = typeof(Telemetry).GetFields(BindingFlags.Public | BindingFlags.Static).Select(field => field.GetValue(null))
            .OfType<Instrument>();
        var watched = Alerts().Values.Select(query => Assert.Single(Regex.Matches(query, "name == \"([^\"]+)\"")).Groups[1].Value);
        Assert.Equal(metrics.Select(metric => metric.Name).Order(), watched.Order());
    }

    [Fact]
    public async Task Every_alerts_query_parses_and_names_only_columns_that_exist()
    {
        var folder = await NpmPackages.InstallAsync("@kusto/language-service-next@12.4.1");
        string[] check = [Repository.PathOf("Finova.Tests/Packaging/Deployment/kusto-errors.cjs"), folder];

        Assert.Equal("", (await NpmPackages.RunAsync("node", [.. check, .. Alerts().Values])).Trim());
        Assert.NotEqual("", (await NpmPackages.RunAsync("node", [.. check, Alerts()["silent-timer"].Replace("lastRun", "latest")])).Trim());
    }

    [Fact]
    public void Booking_and_webhooks_are_kept_ready_and_rolling_updates_are_off()
    {
        var app = Assert.Single(template.Resources("Microsoft.Web/sites"))["properties"]["functionAppConfig"];
        Assert.Equal(
            ["durable", $"function:{nameof(QueueTriggers.BookNotifications)}", $"function:{nameof(QueueTriggers.RunJobs)}", "http"],
            app["scaleAndConcurrency"]["alwaysReady"].AsArray().Select(group => (string)group["name"]).Order());
        Assert.Equal(128, (int)app["scaleAndConcurrency"]["triggers"]["http"]["perInstanceConcurrency"]);
        Assert.Equal("Recreate", (string)app["siteUpdateStrategy"]["type"]);
    }

    [Fact]
    public void The_silent_timer_alert_knows_every_timer() =>
        Assert.All(typeof(Heartbeats).GetFields(), timer => Assert.Contains($"\"{timer.GetValue(null)}\"", Alerts()["silent-timer"]));

    [Fact]
    public void Every_alert_has_a_section_in_the_operations_page() =>
        Assert.All(Alerts().Keys, name => Assert.Contains($"### {name}", File.ReadAllLines(Repository.PathOf("docs/operations.md"))));

    private JsonNode LockedAccount(string name, string sku)
    {
        var account = Assert.Single(template.Resources("Microsoft.Storage/storageAccounts"), one => ((string)one["name"]).Contains(name));
        Assert.Equal((sku, false), ((string)account["sku"]["name"], (bool)account["properties"]["allowSharedKeyAccess"]));
        Assert.Single(PartsOf(account, "Microsoft.Authorization/locks"));
        return account;
    }

    private IEnumerable<JsonNode> PartsOf(JsonNode account, string type) =>
        template.Resources(type).Where(part => ((string)part["id"]).StartsWith($"{account["id"]}/", StringComparison.Ordinal));

    private IEnumerable<string> WhatExpiresIn(JsonNode account) =>
        Assert.Single(PartsOf(account, "Microsoft.Storage/storageAccounts/managementPolicies"))["properties"]["policy"]["rules"].AsArray()
            .Select(rule => (string)Assert.Single(rule["definition"]["filters"]["prefixMatch"].AsArray()));

    private Dictionary<string, string> Alerts() => template.Resources("Microsoft.Insights/scheduledQueryRules")
        .ToDictionary(alert => (string)alert["name"], alert => (string)alert["properties"]["criteria"]["allOf"][0]["query"]);

    /// <summary>Each expression gives way to a value of its kind.</summary>
    private IConfiguration AsOnAzure() =>
        AsEnvironment(template.AppSettings.ToDictionary(setting => setting.Key, setting => setting.Value switch
    {
        var value when value.Contains("@Microsoft.KeyVault(") => $"0123456789abcdef0123456789abcdef-{setting.Key}",
        var value when value.StartsWith("[format('https://", StringComparison.Ordinal) => "https://finova.example/",
        ['[', ..] => setting.Key.Contains("Archive") ? "archive" : "resolved",
        var value => value,
    }));

    private static IConfiguration AsEnvironment(Dictionary<string, string> settings) =>
        new ConfigurationBuilder()
            .AddInMemoryCollection(settings.ToDictionary(setting => setting.Key.Replace("__", ":"), setting => setting.Value)).Build();
}
