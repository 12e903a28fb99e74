using System.Diagnostics;
using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

/// <summary>The document itself. Every response in every test is checked against it by <see cref="Api"/>.</summary>
public sealed class OpenApiTests
{
    private const string Validator = "@seriousme/openapi-schema-validator";
    private const string Version = "2.11.0";

    [Fact]
    public async Task The_document_passes_an_independent_validator_that_refuses_a_damaged_copy()
    {
        var document = await (await SharedRunner.GetAsync()).Api.Get("/openapi.json").Is(200).Has(new { openapi = "3.1.1" });

        var (exitCode, output) = await Validate(document);

        Assert.True(exitCode == 0, output);
        Assert.Contains("\"valid\": false", (await Validate(document.With(new { info = new { } }))).Output);
    }

    [Fact]
    public async Task The_document_covers_health_and_the_inbound_webhooks_and_keeps_the_last_slash()
    {
        var routes = (await SharedRunner.GetAsync()).OpenApi.Operations;

        Assert.Superset(
            new HashSet<string> { "GET /health", "POST /webhooks/tips/", "POST /webhooks/tips/lookup/", "POST /v1/till-aliases/" },
            routes.Select(route => $"{route}").ToHashSet());
        Assert.All(routes, route => Assert.Matches(@"^/health$|^/openapi\.json$|^/(v1|webhooks)/.*(/|\.[a-z]+)$", route.Path));
    }

    [Fact]
    public async Task The_schemas_refuse_a_response_with_a_missing_field_or_a_number_for_money()
    {
        await using var school = await Merchant.CreateAsync();
        var path = $"/v1/till-aliases/{await school.Issue()}/";
        var reply = await school.Api.Get(path);

        foreach (var bill in new[] { reply.Json.At("till_alias").With(new { expected_total = 502500 }), JsonData.Of(new { }) })
        {
            var damaged = reply with { Bytes = System.Text.Encoding.UTF8.GetBytes($"{{\"till_alias\": {bill}}}") };
            Assert.Throws<InvalidDataException>(() => school.Runner.OpenApi.CheckResponse("GET", path, damaged));
        }
    }

    private static async Task<(int ExitCode, string Output)> Validate(JsonData document)
    {
        var cache = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.Create);
        var folder = Directory.CreateDirectory(Path.Combine(cache, "finova", $"openapi-validator-{Version}")).FullName;
        var installed = Path.Combine(folder, "installed");
        if (!File.Exists(installed))
        {
            var npm = await Run(
                "npm", "install", "--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund", $"{Validator}@{Version}");
            Assert.True(npm.ExitCode == 0, npm.Output);
            await File.WriteAllTextAsync(installed, "");
        }

        var file = Path.Combine(Path.GetTempPath(), $"finova-openapi-{Guid.NewGuid():N}.json");
        await File.WriteAllTextAsync(file, document.ToString());
        try
        {
            return await Run("node", Path.Combine(folder, "node_modules", Validator, "bin", "validate-api-cli.js"), file);
        }
        finally
        {
            File.Delete(file);
        }
    }

    private static async Task<(int ExitCode, string Output)> Run(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        using var stop = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return (process.ExitCode, string.Concat(output));
    }
}
