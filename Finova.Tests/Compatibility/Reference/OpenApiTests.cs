using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

/// <summary>The document itself. Every response in every test is checked against it by <see cref="Api"/>.</summary>
public sealed class OpenApiTests
{
    [Fact]
    public async Task The_document_passes_an_independent_validator_that_refuses_a_damaged_copy()
    {
        var document = await (await SharedRunner.GetAsync()).Api.Get("/openapi.json").Is(200).Has(new { openapi = "3.1.1" });

        var (exitCode, output) = await Validate(document);

        Assert.True(exitCode == 0, output);
        Assert.Contains("\"valid\": false", (await Validate(document.With(new { info = new { } }))).Output);
    }

    [Fact, Trait("Suite", "Tools")]
    public async Task The_document_passes_Redocly_which_refuses_a_copy_with_no_servers()
    {
        var document = JsonData.Parse(await File.ReadAllTextAsync(Repository.PathOf("docs/openapi.json")));

        var (exitCode, output) = await Lint(document);

        Assert.True(exitCode == 0, output);
        Assert.Equal(1, (await Lint(document.With(new { servers = Array.Empty<object>() }))).ExitCode);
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

    private static Task<(int ExitCode, string Output)> Validate(JsonData document) =>
        RunOn(document, "@seriousme/openapi-schema-validator", "2.11.0", "validate-api-cli.js");

    /// <summary>Every path ends in a slash, as callers of release 0.1 expect.</summary>
    private static Task<(int ExitCode, string Output)> Lint(JsonData document) =>
        RunOn(document, "@redocly/cli", "2.83.0", "cli.js", "lint", "--format=summary", "--skip-rule=no-path-trailing-slash");

    private static async Task<(int ExitCode, string Output)> RunOn(
        JsonData document, string package, string version, string script, params string[] arguments)
    {
        var program = Path.Combine(await NpmPackages.InstallAsync($"{package}@{version}"), "node_modules", package, "bin", script);
        var file = Path.Combine(Path.GetTempPath(), $"finova-openapi-{Guid.NewGuid():N}.json");
        await File.WriteAllTextAsync(file, document.ToString());
        try
        {
            var (exitCode, output, errors) = await Repository.RunAsync("node", [program, .. arguments, file]);
            return (exitCode, output + errors);
        }
        finally
        {
            File.Delete(file);
        }
    }
}
