using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>Reads the archive's log of changes, and refuses a segment that is damaged or missing.</summary>
internal sealed class LogReader(IBlobs archive, WholeTables tables, RestoreSource source, DateTimeOffset? until, DateTimeOffset now)
{
    private const int AtOnce = 16;

    /// <summary>Oldest first.</summary>
    public List<string> Names { get; } = [];

    /// <summary>A log that stops being whole at some moment can still restore all before it.</summary>
    public BackupException Refusal(string what, DateTimeOffset lastGood) => new(
        $"The archive is incomplete: {what}. " + (lastGood >= (source.Backup?.FinishedAt ?? source.Ledger!.At)
            ? $"The last moment that it can restore is {Wire.Instant(lastGood)}: pass that to --until."
            : $"The last moment that it can restore is that of an older backup: pass --until {Wire.Instant(source.LogFrom)}."));

    public async Task ListAsync()
    {
        // What confirms a commit comes after it, so a little more is read than is restored.
        var end = (until ?? now.AddDays(1)) + Backup.Margin;
        for (var day = source.LogFrom; day.UtcDateTime.Date <= end.UtcDateTime.Date && day < now.AddDays(2); day = day.AddDays(1))
        {
            var prefix = Segment.PrefixOf(source.Ledger!.Value, day);
            Names.AddRange((await tables.PatientlyAsync(() => archive.ListAsync(ArchiveNames.Changes, prefix).ToListAsync().AsTask()))
                .Where(name => Segment.TimeOf(name) >= source.LogFrom && Segment.TimeOf(name) <= end));
        }
    }

    /// <summary>Gives each change with a number that is the same at every reading.</summary>
    public async IAsyncEnumerable<(long Place, Change Change)> ReadAsync(Watcher watcher, string step)
    {
        var known = Names.ToHashSet();
        foreach (var some in Names.Index().Chunk(AtOnce))
        {
            var blobs = await Task.WhenAll(some.Select(one =>
                tables.PatientlyAsync(() => archive.ReadAsync(ArchiveNames.Changes, one.Item))));
            foreach (var ((index, name), bytes) in some.Zip(blobs))
            {
                watcher.Reached(step, index + 1);
                if (Segment.Unpack(name, bytes) is not { } segment)
                {
                    RefuseIfNeeded(name, "was altered or cut short");
                    continue;
                }
                if (segment.Format > Write.CurrentFormat)
                {
                    throw new BackupException(
                    $"{name} in the log is of a later release: upgrade Finova.");
                }

                if (segment.Previous is { } previous && Segment.TimeOf(previous) >= source.LogFrom && !known.Contains(previous))
                    RefuseIfNeeded(previous, "is missing");
                foreach (var (place, change) in segment.Changes.Index()) yield return (((long)index << 32) + place, change);
            }
        }
    }

    /// <summary>A segment that was written before the backup began says nothing that the backup lacks.</summary>
    private void RefuseIfNeeded(string name, string fault)
    {
        var at = Segment.TimeOf(name);
        if (!(at > until) && !(at < source.Backup?.StartedAt - TimeSpan.FromMinutes(1)))
            throw Refusal($"{ArchiveNames.Changes}/{name} {fault}", at.AddMilliseconds(-1));
    }
}
