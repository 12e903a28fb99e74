using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Finova.Core.Foundation;

/// <summary>One field of a <see cref="Request"/>, as both the reader and the OpenAPI document see it.</summary>
public sealed class Field(PropertyInfo property)
{
    private const int DefaultMaxLength = 200;
    private static readonly ConcurrentDictionary<Type, Field[]> ByRequest = new();

    public PropertyInfo Property => property;
    public string Name { get; } = Wire.Name(property.Name);
    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
    public bool IsRequired { get; } = property.IsDefined(typeof(RequiredMemberAttribute));
    public bool IsClearable { get; } = !property.IsDefined(typeof(NotClearableAttribute));
    public int MaxLength { get; } = property.GetCustomAttribute<MaxLengthAttribute>()?.Length ?? DefaultMaxLength;
    public RangeAttribute? Range { get; } = property.GetCustomAttribute<RangeAttribute>();

    public static IReadOnlyList<Field> Of(Type request) =>
        ByRequest.GetOrAdd(request, type => [.. type.GetProperties().Select(p => new Field(p))]);
}
