using System.Reflection;
using System.Text.Json.Serialization.Metadata;

namespace Finova.Core.Foundation;

/// <summary>Marks an abstract record whose kinds are stored, each with its name in this property.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class StoredFamilyAttribute(string property) : Attribute
{
    public string Property => property;
}

/// <summary>The name under which a kind of job or of staff action is stored. Never change one.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class StoredAsAttribute(string name) : Attribute
{
    public string Name => name;
}

public static class StoredFamilies
{
    /// <summary>Finds the kinds by their attribute, so that no list has to name them. Empty unless the type is a family.</summary>
    public static IReadOnlyDictionary<Type, string> KindsOf(Type family) =>
        (family.IsDefined(typeof(StoredFamilyAttribute), inherit: false) ? family.Assembly.GetTypes() : [])
        .Where(type => type.IsSubclassOf(family) && !type.IsAbstract)
        .ToDictionary(type => type, type => type.GetCustomAttribute<StoredAsAttribute>()?.Name
            ?? throw new InvalidOperationException($"{type.Name} needs a {nameof(StoredAsAttribute)}."));

    internal static void Describe(JsonTypeInfo type)
    {
        if (type.Type.GetCustomAttribute<StoredFamilyAttribute>() is not { } family) return;
        type.PolymorphismOptions = new() { TypeDiscriminatorPropertyName = family.Property };
        foreach (var (kind, name) in KindsOf(type.Type)) type.PolymorphismOptions.DerivedTypes.Add(new(kind, name));
    }
}
