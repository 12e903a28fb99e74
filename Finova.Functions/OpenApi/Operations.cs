using System.Text.Json.Nodes;
using Finova.Functions.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Finova.Functions.OpenApi;

/// <summary>Adds to each operation what the generator cannot see: its request, its scope, its headers and its errors.</summary>
internal static class Operations
{
    private static readonly Dictionary<int, string> Errors = new()
    {
        [400] = "The request is invalid, or breaks a rule.",
        [401] = "The key, token or signature is missing, wrong or revoked.",
        [403] = "The key lacks the scope or is of the wrong mode, or KYC does not allow it.",
        [404] = "It is absent, or another account's.",
        [409] = "The idempotency key was used for another request, or an id is taken.",
        [413] = "The body is too large.",
        [429] = "The key is over its rate limit. Wait for `Retry-After` seconds.",
        [500] = "It was not stored. Send it again.",
    };

    public static async Task TransformAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var (document, metadata) = (context.Document!, context.Description.ActionDescriptor.EndpointMetadata);
        operation.Parameters ??= [];
        foreach (var parameter in operation.Parameters.OfType<OpenApiParameter>().Where(parameter => parameter.Schema is OpenApiSchemaReference))
            parameter.Schema = new OpenApiSchema { Type = JsonSchemaType.String };
        foreach (var taken in metadata.OfType<TakesRequest>())
        {
            if (taken.IsQuery) RequestSchemas.AddQuery(operation, taken.Type, document);
            else if (taken.Type != typeof(NoFields)) operation.RequestBody = RequestSchemas.BodyOf(taken.Type, document, allowsOtherFields: false);
        }

        int[] errors = [500];
        operation.Security = [];
        if (metadata.OfType<InboundCall>().FirstOrDefault() is { } inbound)
        {
            operation.Security.Add(new() { [new OpenApiSecuritySchemeReference(inbound.SecurityScheme, document)] = [] });
            operation.RequestBody = RequestSchemas.BodyOf(inbound.Body, document, allowsOtherFields: true);
            errors = [400, 401, 413, 500];
        }
        else if (metadata.OfType<Scope>().FirstOrDefault() is { } scope)
        {
            operation.Security.Add(new() { [new OpenApiSecuritySchemeReference(SecuritySchemes.ApiKey, document)] = [scope.Value] });
            operation.Extensions = new Dictionary<string, IOpenApiExtension> { ["x-scope"] = new JsonNodeExtension(JsonValue.Create(scope.Value)) };
            if (context.Description.HttpMethod == "POST") operation.Parameters.Add(IdempotencyKey());
            errors = [.. Errors.Keys.Where(status => context.Description.HttpMethod is "POST" or "PATCH" || status is not (409 or 413))];
        }

        document.AddComponent("Error", await context.GetOrCreateSchemaAsync(typeof(ErrorReply), cancellationToken: cancellation));
        foreach (var status in errors)
            operation.Responses![$"{status}"] = new OpenApiResponse { Description = Errors[status], Content = Json(new OpenApiSchemaReference("Error", document)) };
    }

    public static Dictionary<string, OpenApiMediaType> Json(IOpenApiSchema schema) => new() { ["application/json"] = new() { Schema = schema } };

    private static OpenApiParameter IdempotencyKey() => new()
    {
        Name = IdempotencyGate.HeaderName,
        In = ParameterLocation.Header,
        Description = "Makes the request safe to repeat for 30 days: the same request gets the first reply, with `Idempotent-Replayed: true`.",
        Schema = new OpenApiSchema { Type = JsonSchemaType.String, MaxLength = IdempotentRequests.MaxKeyLength },
    };
}
