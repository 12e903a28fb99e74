using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace Finova.Core.Foundation;

/// <summary>Reads one JSON value as the type that its field declares.</summary>
internal static class Scalars
{
    private static readonly string[] InstantFormats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", "yyyy-MM-dd'T'HH:mmzzz"];
    private static readonly ConcurrentDictionary<Type, Func<string, Result<object>>> Parsers = new();

    public static Result<object> Read(Field field, Type type, JsonElement value)
    {
        if (type == typeof(Metadata)) return Box(Metadata.From(value));
        var takesLiteral = type == typeof(int) || type == typeof(bool) || type.IsAssignableTo(typeof(INumberText));
        if (value.ValueKind != JsonValueKind.String && !takesLiteral) return Refuse("must be a string");
        var text = value.ValueKind == JsonValueKind.String ? value.GetString()! : LiteralOf(value);
        return type == typeof(string) ? Text(text, field.MaxLength)
            : type == typeof(int) ? Whole(text, (int?)field.Range?.Minimum ?? 0, (int?)field.Range?.Maximum ?? int.MaxValue)
            : type == typeof(bool) ? text is "true" or "false" ? text == "true" : Refuse("must be true or false")
            : type == typeof(DateOnly) ? Day(text)
            : type == typeof(DateTimeOffset) ? Instant(text)
            : type.IsEnum ? Choice(type, text)
            : Parsers.GetOrAdd(type, ParserOf)(text);
    }

    /// <summary>Java and others write ten million as 1.0E7. Too long a number could be rounded, so that is left to be refused.</summary>
    private static string LiteralOf(JsonElement value) =>
        value.GetRawText() is var raw && value.ValueKind == JsonValueKind.Number && raw.Length <= 24 && raw.AsSpan().ContainsAny('e', 'E')
            && value.TryGetDecimal(out var number) && number >= 1
            ? number.ToString("0.############################", CultureInfo.InvariantCulture)
            : raw;

    private static Result<object> Text(string text, int maxLength) =>
        string.IsNullOrWhiteSpace(text) ? Refuse("must not be blank")
        : text.EnumerateRunes().Count() > maxLength ? Refuse($"must be at most {maxLength} characters")
        : text.Contains('\0') ? Refuse("must not contain a null character")
        : text;

    private static Result<object> Whole(string text, int min, int max) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max
            ? number
            : Refuse($"must be a whole number from {min} to {max}");

    private static Result<object> Day(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", out var day) && IsSane(day.Year)
            ? day
            : Refuse("must be a day from 1970 to 2999, like 2027-01-31");

    private static Result<object> Instant(string text)
    {
        // Some languages write nanoseconds, and .NET reads seven decimals at most.
        var trimmed = System.Text.RegularExpressions.Regex.Replace(text, @"(?<=\.[0-9]{7})[0-9]+", "").Replace("Z", "+00:00");
        return DateTimeOffset.TryParseExact(trimmed, InstantFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var at)
            && IsSane(at.Year)
            ? at.ToUniversalTime()
            : Refuse("must be a time with its zone, like 2027-01-31T23:59:00+03:00");
    }

    private static bool IsSane(int year) => year is >= 1970 and <= 2999;

    private static Result<object> Choice(Type type, string text)
    {
        var choices = Enum.GetValues(type).Cast<Enum>().ToList();
        return choices.Find(choice => choice.Name() == text) is { } chosen
            ? chosen
            : Refuse($"must be one of {string.Join(", ", choices.Select(choice => choice.Name()))}");
    }

    private static Func<string, Result<object>> ParserOf(Type type) =>
        typeof(Scalars).GetMethod(nameof(Parse), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(type).CreateDelegate<Func<string, Result<object>>>();

    private static Result<object> Parse<T>(string text) where T : class, IText<T> => Box(T.Parse(text));

    private static Result<object> Box<T>(Result<T> result) where T : class => result.Map(value => (object)value);

    private static Result<object> Refuse(string problem) => Refusal.BadValue(problem);
}
