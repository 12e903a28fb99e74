using System.Text;
using System.Text.Json;
using System.Web;

namespace Finova.Core.Intake;

/// <summary>The names and values in a notification's body, which may be JSON or a form, whatever its Content-Type claims.</summary>
public sealed class NotificationFields
{
    private readonly ILookup<string, (string Text, bool IsNumber)> _values;

    private NotificationFields(IEnumerable<(string Name, string Text, bool IsNumber)> values) => _values = values
        .Where(value => !string.IsNullOrWhiteSpace(value.Text))
        .ToLookup(value => value.Name, value => (value.Text.Trim(), value.IsNumber), StringComparer.OrdinalIgnoreCase);

    public static Result<NotificationFields> Parse(byte[] body)
    {
        using var reader = new StreamReader(new MemoryStream(body), Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().Trim();
        if (text is not ['{' or '[', ..])
        {
            var form = HttpUtility.ParseQueryString(text);
            return new NotificationFields(form.AllKeys.OfType<string>().SelectMany(name => form.GetValues(name)!.Select(value => (name, value, false))));
        }
        try
        {
            var json = JsonElement.Parse(text, new JsonDocumentOptions { MaxDepth = RequestReader.MaxDepth, AllowTrailingCommas = true });
            return new NotificationFields(json.EnumerateObject().Where(field => field.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number)
                .Select(field => (field.Name, field.Value.ToString(), field.Value.ValueKind == JsonValueKind.Number)));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return Refusal.Invalid("invalid_json", "The body is neither a JSON object nor a form.");
        }
    }

    /// <summary>The value under the first of the names that has one. A field sent twice with two values is a problem.</summary>
    public string? Text(Problems problems, params string[] names)
    {
        var values = names.Select(name => _values[name].Select(value => value.Text).Distinct().ToList()).FirstOrDefault(found => found.Count > 0);
        if (values is { Count: > 1 }) problems.Add(names[0], "was sent twice, with different values");
        return values?[0];
    }

    public bool IsJsonNumber(string name) => _values[name].Any(value => value.IsNumber);
}
