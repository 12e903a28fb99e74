using System.Text.Json;
using Finova.Core.Foundation;

namespace Finova.Functions.Adapters;

public static class LooseJson
{
    /// <summary>Follows names, and the first item of any list on the way. Null where there is nothing.</summary>
    public static JsonElement? At(this JsonElement? json, params string[] path) => path.Aggregate(json, (parent, name) =>
        (parent is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray().FirstOrDefault() : parent)
            is { ValueKind: JsonValueKind.Object } found && found.TryGetProperty(name, out var child) ? child : null);

    /// <summary>A string or a number as text, since providers send either.</summary>
    public static string? Text(this JsonElement? json, params string[] path) =>
        json.At(path) is { ValueKind: JsonValueKind.String or JsonValueKind.Number } value && value.ToString().Trim() is not "" and var text
            ? text.Replace('\0', ' ').AtMost(2000)
            : null;
}
