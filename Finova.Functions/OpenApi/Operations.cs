using System.Text.Json.Nodes;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Scope = Finova.Core.Foundation.Scope;

namespace Finova.Functions.OpenApi;

/// <summary>Adds to each operation what the generator cannot see: its request, its scope, its headers and its errors.</summary>
internal static class Operations
{
    public static async Task TransformAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var (document, metadata) = (context.Document!, context.Description.ActionDescriptor.EndpointMetadata);
        operation.Parameters ??= [];
        foreach (var parameter in operation.Parameters.OfType<OpenApiParameter>()
            .Where(parameter => parameter.Schema is OpenApiSchemaReference))
        {
            parameter.Schema = new OpenApiSchema { Type = JsonSchemaType.String };
        }

        foreach (var taken in metadata.OfType<TakesRequest>())
        {
            if (taken.IsQuery)
                RequestSchemas.AddQuery(operation, Field.Of(taken.Type).ExceptBy(taken.Except, field => field.Name), document);
            else if (taken.Type != typeof(NoFields))
                operation.RequestBody = RequestSchemas.BodyOf(taken.Type, document, allowsOtherFields: false);
        }

        if (metadata.OfType<TakesFile>().LastOrDefault() is { } file) operation.RequestBody = FileRequest(file);

        RefusalKind[] errors = [RefusalKind.NotStored];
        var access = "Needs no key.";
        operation.Security = [];
        if (metadata.OfType<InboundCall>().FirstOrDefault() is { } inbound)
        {
            operation.Security = SecuritySchemes.Requiring(inbound.SecurityScheme, document);
            operation.RequestBody = RequestSchemas.BodyOf(inbound.Body, document, allowsOtherFields: true);
            errors = [RefusalKind.Invalid, RefusalKind.Unauthenticated, RefusalKind.TooLarge, RefusalKind.NotStored];
            access = inbound.Access;
        }
        else if (metadata.OfType<Scope>().FirstOrDefault() is { } scope)
        {
            operation.Security.Add(new() { [new OpenApiSecuritySchemeReference(SecuritySchemes.ApiKey, document)] = [scope.Value] });
            operation.Extensions =
                new Dictionary<string, IOpenApiExtension> { ["x-scope"] = new JsonNodeExtension(JsonValue.Create(scope.Value)) };
            if (context.Description.HttpMethod == "POST") operation.Parameters.Add(IdempotencyKey());
            var takesBody = context.Description.HttpMethod is "POST" or "PATCH";
            errors = [.. ErrorResponses.Kinds.Where(kind => takesBody || kind is not (RefusalKind.Conflict or RefusalKind.TooLarge))];
            access = $"Needs a key with the scope `{scope.Value}`.";
        }

        document.AddComponent("Error", await context.GetOrCreateSchemaAsync(typeof(ErrorReply), cancellationToken: cancellation));
        foreach (var kind in errors) operation.Responses![$"{(int)kind}"] = new OpenApiResponseReference($"{kind}", document);
        string?[] paragraphs = [operation.Description, access, ErrorResponses.OwnCodesOf(operation.OperationId!)];
        operation.Description = string.Join("\n\n", paragraphs.OfType<string>());
    }

    public static Dictionary<string, OpenApiMediaType> Json(IOpenApiSchema schema) =>
        new() { ["application/json"] = new() { Schema = schema } };

    private static OpenApiRequestBody FileRequest(TakesFile file) => new()
    {
        Required = true,
        Description = file.Description,
        Content = file.MediaTypes
            .ToDictionary(type => type, _ => new OpenApiMediaType { Schema = new OpenApiSchema { Type = JsonSchemaType.String } }),
    };

    private static OpenApiParameter IdempotencyKey() => new()
    {
        Name = IdempotencyGate.HeaderName,
        In = ParameterLocation.Header,
        Description =
            "Makes the request safe to repeat for 30 days: the same request gets the first reply, with `Idempotent-Replayed: true`.",
        Schema = new OpenApiSchema { Type = JsonSchemaType.String, MaxLength = IdempotentRequests.MaxKeyLength },
    };
}
