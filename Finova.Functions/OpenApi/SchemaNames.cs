using System.Collections.Concurrent;
using Finova.Core.Foundation;
using Finova.Functions.Http;

namespace Finova.Functions.OpenApi;

/// <summary>Names the document's schemas. Of two with one name the library would keep the first, and describe the other wrongly.</summary>
public static class SchemaNames
{
    private static readonly ConcurrentDictionary<string, Type> Owners = new();

    /// <summary>Null for a type whose schema is written in place.</summary>
    public static string? Of(Type type) => Propose(type) is { } name ? Claim(name, type) : null;

    internal static string Claim(string name, Type type) => Owners.GetOrAdd(name, type) == type
        ? name
        : throw new InvalidOperationException($"{Owners[name]} and {type} would both be the schema {name}. Rename one of them.");

    private static string? Propose(Type type) =>
        type == typeof(ErrorReply) ? "Error"
        : type.IsGenericType ? type.GetGenericTypeDefinition() == typeof(Page<>) ? Of(type.GenericTypeArguments[0]) + "List" : null
        : type.IsArray || ValueSchemas.IsValue(type) || type.Namespace?.StartsWith("Finova", StringComparison.Ordinal) != true ? null
        : type.Name.Replace("View", "");
}
