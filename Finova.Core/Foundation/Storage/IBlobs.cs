namespace Finova.Core.Foundation;

/// <summary>Files in private containers. Any call may throw <see cref="UnavailableException"/>.</summary>
public interface IBlobs
{
    /// <summary>Replaces any blob of that name.</summary>
    Task WriteAsync(string container, string name, byte[] content);

    Task<byte[]?> ReadAsync(string container, string name);

    /// <summary>Names, in ordinal order.</summary>
    IAsyncEnumerable<string> ListAsync(string container, string prefix);
}
