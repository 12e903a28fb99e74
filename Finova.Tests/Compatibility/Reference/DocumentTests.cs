using System.Text.Json.Nodes;
using Finova.Functions.OpenApi;
using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

public sealed class DocumentTests : IAsyncLifetime
{
    private RunningApp _runner;
    private Reply _served;
    private JsonData _document;

    public async Task InitializeAsync()
    {
        _runner = await SharedRunner.GetAsync();
        _served = await _runner.Api.Get("/openapi.json");
        _document = _served.Is(200);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public void Every_operation_has_a_summary_its_scope_and_its_errors() => Assert.All(new OpenApiDocument(_document).Operations, route =>
    {
        Assert.NotEmpty((string)route.Definition["summary"]);
        var (access, errors) = route.Path switch
        {
            "/health" or "/v1/status/" => ("Needs no key.", new[] { "500" }),
            _ when route.Path.StartsWith("/webhooks/", StringComparison.Ordinal) => ("not an API key.", ["401", "500"]),
            _ => ($"Needs a key with the scope `{Assert.IsType<string>(route.Scope)}`.", ["400", "401", "403", "404", "429", "500"]),
        };
        Assert.Contains(access, (string)route.Definition["description"]);
        Assert.All(errors, status => Assert.NotNull(Follow(route.Definition["responses"][status])["content"]));
        Assert.Contains(route.Definition["responses"].AsObject(), reply => reply.Key[0] == '2' && reply.Value["content"] is not null);
    });

    /// <summary>When this fails for a new field, give the field a value in Finova.Functions/OpenApi/samples.jsonc.</summary>
    [Fact]
    public void Every_request_reply_error_and_required_parameter_has_an_example_that_fits_its_schema()
    {
        var schemas = new OpenApiDocument(_document);
        var described = (
            from item in _document.At("paths").Node.AsObject().Concat(_document.At("webhooks").Node.AsObject())
            from method in item.Value.AsObject()
            from part in PartsOf(method.Value)
            select (Where: $"{method.Key} {item.Key}", Part: part)).DistinctBy(found => found.Part.ToJsonString()).ToList();

        Assert.True(described.Count > 80, $"Only {described.Count} examples were found.");
        Assert.All(described, found =>
        {
            Assert.True(found.Part["example"] is not null, $"{found.Where} has no example at {found.Part.GetPath()}. See samples.jsonc.");
            schemas.Check(found.Part["schema"], new JsonData(found.Part["example"]), $"The example, from samples.jsonc, of {found.Where}");
        });
    }

    [Fact]
    public async Task The_examples_lead_from_an_empty_account_to_the_Lipa_Number_that_they_show()
    {
        await using var receiver = await Receiver.StartAsync();
        var api = _runner.Api.As((await _runner.Api.Post("/sandbox/accounts/").Is(201))["test_key"]);

        await api.Post("/v1/apps/", RequestOf("/v1/apps/").With(new { callback_url = receiver.Url })).Is(201);
        await api.Post("/v1/apps/SCHOOLFEES/entities/", RequestOf("/v1/apps/{app_id}/entities/")).Is(201);
        var bill = await api.Post("/v1/till-aliases/", RequestOf("/v1/till-aliases/")).Is(201, "till_alias");

        bill.Has(_document.At("paths./v1/till-aliases/.post.responses.201.content.application/json.example.till_alias")
            .With(new { alias = bill["alias"], qr = bill["qr"], created_at = bill["created_at"] }));
    }

    [Fact]
    public async Task Every_event_in_the_catalogue_is_described_with_its_object()
    {
        var events = await _runner.Api.As(_runner.Sandbox["test_key"]).Get("/v1/webhook-events/").Is(200);

        Assert.All(events.Items(), type =>
        {
            var operation = Webhook(type["name"] == "payment.received" ? "endpoint.payment.received" : type["name"]);
            Assert.StartsWith(type["description"], operation["description"], StringComparison.Ordinal);
            var example = operation.At("requestBody.content.application/json.example").Has(new { @event = type["name"] });
            Assert.Equal(["webhook_id", "event", "livemode", "created_at", "object"], example.Names);
        });
        var failed = Webhook("settlement.failed").At("requestBody.content.application/json.example");
        failed.At("object").Has(new { status = "failed", amount = "500000.00" });
        var hollow = failed.With(new { @object = new { } });
        Assert.Throws<InvalidDataException>(() => _runner.OpenApi.CheckWebhook("settlement.failed", hollow));
        Assert.Throws<InvalidDataException>(() => _runner.OpenApi.CheckWebhook("refund.failed", failed));
    }

    [Fact]
    public async Task An_event_that_an_endpoint_is_sent_fits_its_description()
    {
        await using var school = await Merchant.CreateAsync();
        var endpoint = JsonData.Parse("""{"app_id": "SCHOOLFEES", "events": ["payment.*"]}""").With(new { url = school.Receiver.Url });
        await school.Api.Post("/v1/webhook-endpoints/", endpoint).Is(201);

        await school.Pay(await school.Issue());

        var sent = Assert.Single(await school.Api.List("/v1/webhooks/", 2), webhook => webhook["endpoint_id"] is not null);
        _runner.OpenApi.CheckWebhook("endpoint.payment.received", sent.At("payload"));
    }

    [Fact]
    public void Two_types_cannot_share_a_schema_name()
    {
        Assert.Equal("Twin", SchemaNames.Of(typeof(TwinView)));

        var clash = Assert.Throws<InvalidOperationException>(() => SchemaNames.Of(typeof(Twin)));

        Assert.Contains("would both be the schema Twin", clash.Message);
    }

    [Fact]
    public async Task The_committed_document_is_the_one_that_is_served()
    {
        var path = Repository.PathOf("docs/openapi.json");
        if (Environment.GetEnvironmentVariable("FINOVA_WRITE_OPENAPI") == "1")
            await File.WriteAllBytesAsync(path, _served.Bytes);

        Assert.True(
            await File.ReadAllTextAsync(path) == _served.Text,
            "docs/openapi.json is out of date. Rewrite it with: FINOVA_WRITE_OPENAPI=1 dotnet test --filter The_committed_document");
    }

    private JsonData RequestOf(string path) => _document.At($"paths.{path}.post.requestBody.content.application/json.example");

    private JsonData Webhook(string name) => new JsonData(_document.At("webhooks").Node[name]).At("post");

    private JsonNode Follow(JsonNode node) => (string)node["$ref"] is { } target ? _document.At(target[2..].Replace('/', '.')).Node : node;

    /// <summary>Everything in an operation that has a schema and must have an example.</summary>
    private IEnumerable<JsonNode> PartsOf(JsonNode operation) =>
        operation["responses"].AsObject().Select(response => Follow(response.Value)).Append(operation["requestBody"])
            .SelectMany(body => body?["content"]?.AsObject() ?? []).Select(content => content.Value)
            .Concat(operation["parameters"]?.AsArray().Where(parameter => (bool?)parameter["required"] == true) ?? []);

    private sealed record Twin;

    private sealed record TwinView;
}
