namespace Finova.Core.Foundation;

/// <summary>Says that a partition may have jobs due at a time.</summary>
public sealed record Alarm(Stamp Id, DateTimeOffset At, Partition Partition);

/// <summary>
/// All alarms, in order of time, so that due work is found without looking at any other partition. An alarm is set before
/// the commit that needs it, and removed only after a commit that no longer does.
/// </summary>
[Service]
public sealed class Agenda(IStore store, Stamps stamps)
{
    public async Task<Alarm> SetAsync(Partition partition, DateTimeOffset at)
    {
        var alarm = new Alarm(stamps.Next(), at, partition);
        await store.UpsertAsync(Shards.Of(Table.Agenda, alarm.Id), KeyOf(alarm), alarm);
        return alarm;
    }

    public Task RemoveAsync(Alarm alarm) => store.DeleteAsync(Shards.Of(Table.Agenda, alarm.Id), KeyOf(alarm));

    public async Task<List<Alarm>> DueAsync(DateTimeOffset now, int limitPerShard)
    {
        var rows = await Shards.ReadAsync(store, Table.Agenda, new KeyRange("at:", $"at:{Stamp.Prefix(now)}{KeyRange.End}"), limitPerShard);
        // An alarm that has been damaged must not silence the others.
        return [.. rows.Select(Stored.Readable<Alarm>).OfType<Alarm>()];
    }

    private static string KeyOf(Alarm alarm) => $"at:{Stamp.Prefix(alarm.At)}:{alarm.Id}";
}
