using System.IO.MemoryMappedFiles;

namespace Finova.Local.Sandbox;

/// <summary>
/// How far business time is ahead of real time. It is eight bytes of a mapped file, so it survives a restart, costs
/// nothing to read, and changes for all of the folder's runners at once.
/// </summary>
internal sealed class ClockLead : IDisposable
{
    private readonly MemoryMappedFile _file;
    private readonly MemoryMappedViewAccessor _ticks;

    public ClockLead(DataFolder folder)
    {
        var stream = new FileStream(folder.PathOf("clock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
        _file = MemoryMappedFile.CreateFromFile(
            stream, mapName: null, sizeof(long), MemoryMappedFileAccess.ReadWrite, HandleInheritability.None, leaveOpen: false);
        _ticks = _file.CreateViewAccessor();
    }

    public TimeSpan Read() => TimeSpan.FromTicks(_ticks.ReadInt64(0));

    /// <summary>The caller holds the folder's clock lock.</summary>
    public void Add(TimeSpan step)
    {
        _ticks.Write(0, (Read() + step).Ticks);
        _ticks.Flush();
    }

    public void Dispose()
    {
        _ticks.Dispose();
        _file.Dispose();
    }
}
