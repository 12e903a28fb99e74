using System.Text.Json.Nodes;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Finova.Functions.OpenApi;

/// <summary>The OpenAPI document, made once from the route table.</summary>
public sealed class ApiDocument([FromKeyedServices(ApiDocument.Name)] IOpenApiDocumentProvider generator)
{
    internal const string Name = "v1";
    private readonly Lazy<Task<string>> _json = new(() => GenerateAsync(generator));

    public async Task<IResult> ServeAsync() => Results.Text(await _json.Value, "application/json; charset=utf-8");

    private static async Task<string> GenerateAsync(IOpenApiDocumentProvider generator)
    {
        var json = JsonNode.Parse(await (await generator.GetOpenApiDocumentAsync()).SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1))!;
        // The library writes the newest 3.1 patch that it knows. Clients are promised this one, and patches do not change the format.
        json["openapi"] = "3.1.1";
        new Examples(json).With(EventCatalogue.All).AddAll();
        return json.ToJsonString(new(Wire.Options) { WriteIndented = true, NewLine = "\n" }) + "\n";
    }
}

internal static class ApiDocumentSetup
{
    public static void AddApiDocument(this IServiceCollection services) =>
        services.AddSingleton<ApiDocument>().AddOpenApi(ApiDocument.Name, options =>
        {
            options.OpenApiVersion = OpenApiSpecVersion.OpenApi3_1;
            options.ShouldInclude = api =>
                api.ActionDescriptor.EndpointMetadata.OfType<Microsoft.AspNetCore.Routing.IEndpointNameMetadata>().Any();
            options.CreateSchemaReferenceId = type => SchemaNames.Of(type.Type);
            options.AddSchemaTransformer(ReplySchemas.TransformAsync);
            options.AddOperationTransformer(Operations.TransformAsync);
            options.AddDocumentTransformer(DescribeAsync);
        });

    private static async Task DescribeAsync(
        OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new OpenApiInfo
        {
            Title = "Finova Payments",
            Version = "1",
            Description = """
                Issue Lipa Numbers, hear of each payment by signed webhook, and have each entity paid out on schedule.

                - Send your key as `Authorization: Bearer sk_test_...`. A test key never moves real money.
                - Money is a decimal string, such as `"502500.00"`. A request may also give it as a number.
                - Send an `Idempotency-Key` with a POST, and it is safe to repeat.
                - Lists are newest first. Pass `next_cursor` back as `cursor` until it is null.
                - Match an error on its `code`, and quote its `request_id` when you ask about it.
                """,
            License = new OpenApiLicense { Name = "MIT", Identifier = "MIT" },
        };
        document.Servers = [new OpenApiServer { Url = "/" }];
        foreach (var tag in document.Tags!) tag.Description = Tags.Descriptions[tag.Name!];
        document.Components ??= new OpenApiComponents();
        document.Components.SecuritySchemes = SecuritySchemes.All();
        document.Components.Responses = ErrorResponses.All(document);
        document.Webhooks = await OutboundWebhooks.DescribeAsync(document, context, cancellation);
        await EventWebhooks.AddAsync(document, context, cancellation);

        // The generator drops the last slash of each path.
        var paths = new OpenApiPaths();
        foreach (var (path, item) in document.Paths)
            paths[path == "/health" || Path.HasExtension(path) ? path : path.TrimEnd('/') + "/"] = item;
        document.Paths = paths;
    }
}
