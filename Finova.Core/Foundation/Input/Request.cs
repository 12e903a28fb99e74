namespace Finova.Core.Foundation;

/// <summary>What a caller sent, read by <see cref="RequestReader"/>. A property's type and attributes are its rules.</summary>
public abstract class Request
{
    internal HashSet<string> Given { get; } = [];

    /// <summary>Whether the field was sent at all. In an update, null clears a field and absence leaves it alone.</summary>
    public bool Has(string propertyName) => Given.Contains(propertyName);

    /// <summary>In an update: the value given, none if it was cleared, and otherwise the one that was kept.</summary>
    internal T? Or<T>(string propertyName, T? given, T? kept) => given ?? (Has(propertyName) ? default : kept);

    /// <summary>Rules across fields. It runs even if some fields were bad, and those are then null, required or not.</summary>
    protected internal virtual void Check(Problems problems)
    {
    }
}

/// <summary>Marks a field that may be left out of an update, but not set to null.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class NotClearableAttribute : Attribute;
