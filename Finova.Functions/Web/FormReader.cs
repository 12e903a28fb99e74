using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Finova.Functions.Web;

/// <summary>Turns what people type into what the API would be sent, so that both meet the same rules.</summary>
internal static class FormReader
{
    public static Result<T> Read<T>(IFormCollection form, (string Name, object? Value)[] settled) where T : Request
    {
        JsonObject json = [];
        Dictionary<string, string> unreadable = [];
        foreach (var field in Field.Of(typeof(T)).Where(field => form.ContainsKey(field.Name)))
        {
            var typed = field.Name is "password" or "confirm" ? form[field.Name].ToString() : form[field.Name].ToString().Trim();
            if (field.Type.IsArray) json[field.Name] = new JsonArray([.. form[field.Name].Select(item => JsonValue.Create(item))]);
            else if (typed == "") json[field.Name] = field.IsClearable ? null : "";
            else if (field.Type == typeof(Percent)) json[field.Name] = typed.TrimEnd('%', ' ').Replace(',', '.');
            // A day on a form lasts until its end.
            else if (field.Type == typeof(DateTimeOffset) && !typed.Contains('T')) json[field.Name] = $"{typed}T23:59:59+03:00";
            else if (field.Type != typeof(Amount)) json[field.Name] = typed;
            else if (WrittenAmount.Parse(typed).IsOk(out var amount, out var refusal)) json[field.Name] = amount.ToString();
            else (json[field.Name], unreadable[field.Name]) = ("?", refusal.Message);
        }
        foreach (var (name, value) in settled)
        {
            if (value is null) json.Remove(name);
            else json[name] = value.ToString();
        }
        var result = RequestReader.Read<T>(JsonSerializer.SerializeToElement(json));
        return result.Refusal?.Fields is { } problems
            ? Refusal.BadFields(
                problems.ToDictionary(problem => problem.Key, problem => unreadable.GetValueOrDefault(problem.Key, problem.Value)))
            : result;
    }
}
