using System.Text.Json;
using System.Text.Json.Serialization;

namespace Finova.Core.Foundation;

/// <summary>A value that is parsed once, at the edge, and written as its <see cref="object.ToString"/>.</summary>
public interface IText<TSelf> where TSelf : IText<TSelf>
{
    static abstract Result<TSelf> Parse(string text);

    /// <summary>Takes back what was stored without judging it again: the rules for new input may have changed since.</summary>
    static abstract TSelf Restore(string text);
}

public sealed class TextConverter : JsonConverterFactory
{
    public static bool IsText(Type type) =>
        type.GetInterfaces().Any(i => i.IsGenericType && i.GetGenericTypeDefinition() == typeof(IText<>));

    public override bool CanConvert(Type typeToConvert) => IsText(typeToConvert);

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Converter<>).MakeGenericType(typeToConvert))!;

    private sealed class Converter<T> : JsonConverter<T> where T : IText<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => T.Restore(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
