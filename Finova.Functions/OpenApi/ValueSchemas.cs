using System.Text.Json;
using System.Text.Json.Nodes;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.OpenApi;
using Scope = Finova.Core.Foundation.Scope;

namespace Finova.Functions.OpenApi;

/// <summary>The schemas of values with converters of their own, which the generator cannot see into.</summary>
internal static class ValueSchemas
{
    /// <summary>Gives false, and changes nothing, for any other type.</summary>
    public static bool Describe(OpenApiSchema schema, Type type)
    {
        if (!IsValue(type)) return false;
        schema.Type = type == typeof(Metadata) || type == typeof(JsonElement) ? JsonSchemaType.Object : JsonSchemaType.String;
        schema.Format = type == typeof(DateTimeOffset) ? "date-time" : type == typeof(DateOnly) ? "date" : type == typeof(ReceiverUrl)
            ? "uri"
            : null;
        schema.Pattern = type == typeof(MerchantId) ? "^[A-Za-z0-9_-]{1,64}$" : type == typeof(LipaNumber) ? "^[0-9]{8,15}$" : null;
        var choices = type.IsEnum ? Enum.GetValues(type).Cast<Enum>().Select(choice => choice.Name())
            : type == typeof(Currency) ? Currency.All.Select(currency => currency.Code)
            : type == typeof(TaxCode) ? TaxCode.All.Select(code => code.Value)
            : type == typeof(Scope) ? Scope.All.Select(scope => scope.Value)
            : null;
        schema.Enum = choices?.Select(choice => (JsonNode)choice).ToList();
        return true;
    }

    public static bool IsValue(Type type) =>
        type.IsEnum || TextConverter.IsText(type) || type == typeof(Metadata) || type == typeof(JsonElement)
            || type == typeof(DateTimeOffset) || type == typeof(DateOnly);

    public static void AllowNull(OpenApiSchema schema)
    {
        schema.Type |= JsonSchemaType.Null;
        schema.Enum?.Add(null!);
    }
}
