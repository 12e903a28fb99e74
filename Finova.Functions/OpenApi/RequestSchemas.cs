using System.ComponentModel;
using System.Globalization;
using System.Reflection;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Microsoft.OpenApi;

namespace Finova.Functions.OpenApi;

/// <summary>Describes a <see cref="Request"/> from the same fields that the reader enforces, so the two cannot drift apart.</summary>
internal static class RequestSchemas
{
    public static OpenApiRequestBody BodyOf(Type request, OpenApiDocument document, bool allowsOtherFields) => new()
    {
        Required = Field.Of(request).Any(field => field.IsRequired),
        Content = Operations.Json(ObjectOf(request, document, allowsOtherFields)),
    };

    public static void AddQuery(OpenApiOperation operation, IEnumerable<Field> fields, OpenApiDocument document)
    {
        foreach (var field in fields)
        {
            operation.Parameters!.Add(new OpenApiParameter
            {
                Name = field.Name,
                In = ParameterLocation.Query,
                Required = field.IsRequired,
                Description = DescriptionOf(field),
                Schema = SchemaOf(field, field.Type, document, isNullable: false),
            });
        }
    }

    private static OpenApiSchemaReference ObjectOf(Type request, OpenApiDocument document, bool allowsOtherFields = false)
    {
        var (name, fields) = (SchemaNames.Claim(request.Name, request), Field.Of(request));
        document.AddComponent(name, new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            AdditionalPropertiesAllowed = allowsOtherFields,
            Required = fields.Where(field => field.IsRequired).Select(field => field.Name).ToHashSet(),
            Properties = fields.ToDictionary(field => field.Name, field =>
            {
                var schema = field.Type.IsSubclassOf(typeof(Request))
                    ? ObjectOf(field.Type, document, allowsOtherFields)
                    : SchemaOf(field, field.Type, document, isNullable: field is { IsRequired: false, IsClearable: true });
                schema.Description = DescriptionOf(field);
                return schema;
            }),
        });
        return new OpenApiSchemaReference(name, document);
    }

    private static IOpenApiSchema SchemaOf(Field field, Type type, OpenApiDocument document, bool isNullable)
    {
        if (type.IsSubclassOf(typeof(Request))) return ObjectOf(type, document);
        var schema = new OpenApiSchema();
        if (type.IsArray)
        {
            (schema.Type, schema.MinItems, schema.MaxItems) = (JsonSchemaType.Array, 1, field.MaxLength);
            schema.Items = SchemaOf(field, type.GetElementType()!, document, isNullable: false);
        }
        else if (!ValueSchemas.Describe(schema, type))
        {
            schema.Type = type == typeof(int) ? JsonSchemaType.Integer : type == typeof(bool)
                ? JsonSchemaType.Boolean
                : JsonSchemaType.String;
            schema.MaxLength = type == typeof(string) ? field.MaxLength : null;
            schema.Minimum = field.Range is { } low ? Convert.ToString(low.Minimum, CultureInfo.InvariantCulture) : null;
            schema.Maximum = field.Range is { } high ? Convert.ToString(high.Maximum, CultureInfo.InvariantCulture) : null;
        }
        if (type == typeof(Amount) || type == typeof(LinePrice) || type == typeof(Percent)
            || type == typeof(Quantity))
        {
            schema.Type |= JsonSchemaType.Number;
        }

        if (isNullable) ValueSchemas.AllowNull(schema);
        return schema;
    }

    private static string? DescriptionOf(Field field) => field.Property.GetCustomAttribute<DescriptionAttribute>()?.Description;
}
