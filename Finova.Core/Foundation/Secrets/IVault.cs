namespace Finova.Core.Foundation;

/// <summary>
/// Holds secrets by name: 1 to 127 lower-case letters, digits and hyphens, starting with a letter. A name is given one
/// value and never another, so a value may be cached for ever. Both calls may throw <see cref="Storage.UnavailableException"/>.
/// </summary>
public interface IVault
{
    Task<string?> ReadAsync(string name);

    Task WriteAsync(string name, string value);
}
