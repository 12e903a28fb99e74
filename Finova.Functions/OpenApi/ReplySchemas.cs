using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Finova.Functions.OpenApi;

/// <summary>Completes the schemas that the generator makes from reply types.</summary>
internal static class ReplySchemas
{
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
