using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>When each timer last finished. A timer can stop without any error, and only its silence shows that.</summary>
[Service]
public sealed class Heartbeats(IStore store, Clock clock)
{
    public const string Sweep = "sweep", Purge = "purge", Backup = "backup";
    private static readonly Partition Timers = new(Table.Platform, "heartbeats");

    public static void Count(string timer) => Telemetry.TimerRuns.Add(1, new KeyValuePair<string, object?>("timer", timer));

    public Task BeatAsync(string timer)
    {
        Count(timer);
        return store.UpsertAsync(Timers, $"timer:{timer}", new Beat(clock.RealNow));
    }

    public async Task<DateTimeOffset?> LastAsync(string timer) => (await store.ReadAsync<Beat>(Timers, $"timer:{timer}"))?.At;

    private sealed record Beat(DateTimeOffset At);
}
