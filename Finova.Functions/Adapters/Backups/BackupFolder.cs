using Finova.Core.Foundation;
using Finova.Core.Operations;

namespace Finova.Functions.Adapters;

/// <summary>Backups on disk, laid out as in the container. They hold payers' numbers, so only their owner may read them.</summary>
public sealed class BackupFolder(string root) : IBackupFiles
{
    public Task<Stream> CreateAsync(string path)
    {
        var file = Path.Combine(root, path);
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows()) options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return Task.FromResult<Stream>(new FileStream(file, options));
    }

    public Task<Stream?> OpenAsync(string path) =>
        Task.FromResult<Stream?>(File.Exists(Path.Combine(root, path)) ? File.OpenRead(Path.Combine(root, path)) : null);

    public IAsyncEnumerable<string> ListAsync() => (Directory.Exists(root) ? Directory.EnumerateDirectories(root) : [])
        .SelectMany(Directory.EnumerateFiles).Select(file => Path.GetRelativePath(root, file).Replace('\\', '/')).ToAsyncEnumerable();
}
