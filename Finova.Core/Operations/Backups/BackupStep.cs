using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>How far a backup has come. It is stored beside the backup's files whenever a step ends before the backup does.</summary>
/// <param name="Stage">The index of the table that is being saved.</param>
/// <param name="Continuation">Within a table without heads.</param>
/// <param name="Done">Within any other, the last partition that is saved whole.</param>
public sealed record BackupProgress(
    Manifest SoFar, int Steps = 0, int Stage = 0, string? Continuation = null, string? Done = null, PausedCopy? Paused = null);

/// <summary>A partition that is too large for one step. Its commits leave redo rows until the copy has ended.</summary>
/// <param name="Version">Of its head, when the copy began.</param>
public sealed record PausedCopy(string Partition, string After, Stamp Owner, long Version);

/// <summary>One step's allowance, and where it has got to.</summary>
public sealed class BackupStep(BackupProgress progress, int rows, DateTimeOffset until, Clock clock)
{
    private int _rows;

    public BackupProgress Progress { get; set; } = progress;

    /// <summary>Never before its first row, so that every step gets somewhere.</summary>
    public bool IsSpent => _rows >= rows || (_rows > 0 && clock.RealNow >= until);

    /// <summary>Set by whoever stops short because the allowance is spent.</summary>
    public bool IsCut { get; set; }

    public SavedRow Count(SavedRow row)
    {
        _rows++;
        return row;
    }
}
