namespace Finova.Core.Operations;

/// <summary>Where backups are kept: a blob container or a folder. A path is a backup's name, a slash and a file's name.</summary>
public interface IBackupFiles
{
    /// <summary>The file is whole once the stream is disposed.</summary>
    Task<Stream> CreateAsync(string path);

    Task<Stream?> OpenAsync(string path);

    IAsyncEnumerable<string> ListAsync();
}
