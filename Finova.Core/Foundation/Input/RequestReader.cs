using System.Collections;
using System.Text.Json;

namespace Finova.Core.Foundation;

/// <summary>Turns JSON into a <see cref="Request"/>, or into one refusal that names every bad field.</summary>
public static class RequestReader
{
    public const int MaxDepth = 32;

    /// <summary>An empty body is an empty object, so that an action needs none.</summary>
    public static Result<JsonElement> ParseJson(ReadOnlySpan<byte> body)
    {
        if (body.StartsWith("\uFEFF"u8)) body = body[3..];
        if (body.Trim(" \t\r\n"u8).IsEmpty) body = "{}"u8;
        try
        {
            var json = JsonElement.Parse(body, new JsonDocumentOptions { MaxDepth = MaxDepth, AllowDuplicateProperties = false });
            // The parser lets half of a surrogate pair through, and only reading the text finds it.
            _ = Wire.Json(json);
            return !System.Text.Unicode.Utf8.IsValid(body) ? Unreadable("It is not UTF-8.")
                : json.ValueKind == JsonValueKind.Object ? json
                : Unreadable("It must be an object.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            return Unreadable(error.Message);
        }
    }

    public static Result<T> Read<T>(JsonElement json) where T : Request
    {
        var problems = new Problems();
        var request = ReadObject(typeof(T), json, problems);
        return problems.Refusal is { } refusal ? refusal : (T)request;
    }

    /// <summary>Reads a query string or a form, where every value is text. Blank values and unknown names are passed over.</summary>
    /// <param name="mustKnow">Names to refuse if they are unknown.</param>
    /// <param name="valuesOf">For a field that is a list, and so may be repeated.</param>
    public static Result<T> Read<T>(
        Func<string, string?> valueOf, IEnumerable<string>? mustKnow = null, Func<string, string?[]>? valuesOf = null) where T : Request
    {
        var lists = Field.Of(typeof(T)).Where(field => field.Type.IsArray).Select(field => field.Name).ToList();
        var given = Field.Of(typeof(T)).Select(field => field.Name).Union(mustKnow ?? []).Where(name =>
            !string.IsNullOrEmpty(valueOf(name)))
            .ToDictionary(name => name, name => lists.Contains(name) ? valuesOf?.Invoke(name) : (object?)valueOf(name));
        return Read<T>(JsonSerializer.SerializeToElement(given));
    }

    private static Refusal Unreadable(string detail) =>
        new(RefusalKind.Invalid, "invalid_json", $"The body must be valid JSON: an object, at most {MaxDepth} levels deep.", detail);

    private static Request ReadObject(Type type, JsonElement json, Problems problems)
    {
        var request = (Request)Activator.CreateInstance(type)!;
        var fields = Field.Of(type);
        foreach (var field in fields)
        {
            var isGiven = json.TryGetProperty(field.Name, out var value);
            if (isGiven) request.Given.Add(field.Property.Name);
            if (isGiven && value.ValueKind != JsonValueKind.Null)
                field.Property.SetValue(request, ReadValue(field, field.Type, field.Name, value, problems));
            else if (field.IsRequired) problems.AddAsSent(field.Name, "is required");
            else if (isGiven && !field.IsClearable) problems.AddAsSent(field.Name, "must not be null");
        }
        foreach (var unknown in json.EnumerateObject().Select(sent => sent.Name).Where(name => fields.All(field => field.Name != name)))
            problems.AddAsSent(unknown[..Math.Min(unknown.Length, 100)], "is not a known field");
        request.Check(problems);
        return request;
    }

    private static object? ReadValue(Field field, Type type, string name, JsonElement value, Problems problems)
    {
        var result = type.IsSubclassOf(typeof(Request)) ? ReadNested() : type.IsArray ? ReadList() : Scalars.Read(field, type, value);
        if (result.IsOk(out var read, out var refusal)) return read;
        problems.AddAsSent(name, refusal.Message);
        return null;

        Result<object> ReadNested() =>
            value.ValueKind == JsonValueKind.Object ? ReadObject(type, value, problems.Within(name)) : Refuse("must be an object");

        Result<object> ReadList()
        {
            if (value.ValueKind != JsonValueKind.Array || value.GetArrayLength() is var count && (count == 0 || count > field.MaxLength))
                return Refuse($"must be a list of 1 to {field.MaxLength} items");
            var itemType = type.GetElementType()!;
            IList items = Array.CreateInstance(itemType, count);
            foreach (var (index, item) in value.EnumerateArray().Index())
            {
                items[index] = ReadValue(
                    field, itemType, itemType.IsSubclassOf(typeof(Request)) ? $"{name}[{index}]" : name, item, problems);
            }

            return (Array)items;
        }

        static Result<object> Refuse(string problem) => Refusal.BadValue(problem);
    }
}
