using Finova.Functions.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Finova.Functions.OpenApi;

/// <summary>Completes the schemas that the generator makes from reply types.</summary>
internal static class ReplySchemas
{
    /// <summary>Null for a type whose schema is written in place.</summary>
    public static string? NameOf(Type type) =>
        type == typeof(ErrorReply) ? "Error"
        : type.IsGenericType ? type.GetGenericTypeDefinition() == typeof(Page<>) ? NameOf(type.GenericTypeArguments[0]) + "List" : null
        : type.IsArray || ValueSchemas.IsValue(type) || type.Namespace?.StartsWith("Finova", StringComparison.Ordinal) != true ? null
        : type.Name.Replace("View", "");

    public static Task TransformAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        var type = context.JsonTypeInfo.Type;
        if (ValueSchemas.Describe(schema, Nullable.GetUnderlyingType(type) ?? type))
        {
            if (context.JsonPropertyInfo?.IsGetNullable == true) ValueSchemas.AllowNull(schema);
        }
        else if (context.JsonTypeInfo.ElementType is { } element && schema.Items is null && ValueSchemas.IsValue(element))
        {
            var items = new OpenApiSchema();
            ValueSchemas.Describe(items, element);
            schema.Items = items;
        }
        return Task.CompletedTask;
    }
}
