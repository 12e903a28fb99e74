using System.Text;
using System.Text.Json;
using System.Web;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>The names and values in a notification's body, which may be JSON or a form, whatever its Content-Type claims.</summary>
public sealed class NotificationFields
{
    private readonly ILookup<string, (string Text, Shape Shape)> _values;

    private NotificationFields(IEnumerable<(string Name, string Text, Shape Shape)> values) => _values = values
        .Where(value => !string.IsNullOrWhiteSpace(value.Text))
        .ToLookup(value => value.Name, value => (value.Text.Trim(), value.Shape), StringComparer.OrdinalIgnoreCase);

    private enum Shape { Text, Number, Other }

    public static Result<NotificationFields> Parse(byte[] body)
    {
        using var reader = new StreamReader(new MemoryStream(body), Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().Trim();
        if (text is not ['{' or '[', ..])
        {
            var form = HttpUtility.ParseQueryString(text);
            return new NotificationFields(
                form.AllKeys.OfType<string>().SelectMany(name => form.GetValues(name)!.Select(value => (name, value, Shape.Text))));
        }
        try
        {
            var json = JsonElement.Parse(text, new JsonDocumentOptions { MaxDepth = RequestReader.MaxDepth, AllowTrailingCommas = true });
            return new NotificationFields(json.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null).Select(Read));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return Refusal.Invalid("invalid_json", "The body is neither a JSON object nor a form.");
        }
    }

    /// <summary>The value under the first of the names that has one. A field sent twice with two values is a problem.</summary>
    public string? Text(Problems problems, params string[] names)
    {
        var values = names
            .Select(name => _values[name].Where(value => value.Shape != Shape.Other).Select(value => value.Text).Distinct().ToList())
            .FirstOrDefault(found => found.Count > 0);
        if (values is { Count: > 1 }) problems.Add(names[0], "was sent twice, with different values");
        return values?[0];
    }

    /// <summary>All that was sent under a name, of any JSON type. For a field with a default, where odd must not pass for absent.</summary>
    public List<string> All(string name) => [.. _values[name].Select(value => value.Text).Distinct(StringComparer.OrdinalIgnoreCase)];

    public bool IsJsonNumber(string name) => _values[name].Any() && _values[name].All(value => value.Shape == Shape.Number);

    private static (string Name, string Text, Shape Shape) Read(JsonProperty field)
    {
        try
        {
            var kind = field.Value.ValueKind;
            return kind == JsonValueKind.String ? (field.Name, field.Value.GetString()!, Shape.Text)
                : (field.Name, field.Value.GetRawText(), kind == JsonValueKind.Number ? Shape.Number : Shape.Other);
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair, as when a sender cuts a payer's name short. The other fields are still good.
            return (field.Name, field.Value.GetRawText(), Shape.Other);
        }
    }
}
