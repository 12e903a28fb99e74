using System.Text.Json;

namespace Finova.Core.Foundation;

/// <summary>Tells two requests apart by what they say. Key order, white space, escapes and the last slash do not count.</summary>
public static class Fingerprint
{
    public static string Of(string route, JsonElement body) => Base32.Hash($"{route.TrimEnd('/')} {Canonical(body)}");

    public static string Of(string route, IEnumerable<string> options, byte[] file) =>
        Base32.Hash($"{route.TrimEnd('/')} {string.Join('&', options)} {Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(file))}");

    private static string Canonical(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => "{" + string.Join(',', value.EnumerateObject().OrderBy(field => field.Name, StringComparer.Ordinal)
            .Select(field => $"{JsonSerializer.Serialize(field.Name)}:{Canonical(field.Value)}")) + "}",
        JsonValueKind.Array => "[" + string.Join(',', value.EnumerateArray().Select(Canonical)) + "]",
        JsonValueKind.String => JsonSerializer.Serialize(value.GetString()),
        _ => value.GetRawText(),
    };
}
