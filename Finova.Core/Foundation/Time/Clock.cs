namespace Finova.Core.Foundation;

/// <summary>
/// Finova's two clocks. Business time drives schedules, holds, expiries and a secret's overlap. Real time drives
/// signatures, retries and polls. They are the same, except in the local runner.
/// </summary>
/// <param name="speed">Divides the waits between retries and polls.</param>
/// <param name="lead">How far business time is ahead of real time.</param>
public sealed class Clock(TimeProvider time, double speed = 1, Func<TimeSpan>? lead = null)
{
    public DateTimeOffset Now => RealNow + (lead?.Invoke() ?? TimeSpan.Zero);

    public DateTimeOffset RealNow => time.GetUtcNow();

    /// <summary>When this instance started, in real time.</summary>
    public DateTimeOffset StartedAt { get; } = time.GetUtcNow();

    /// <summary>How long work may go unfinished before the sweep takes it over. Always longer than one call out.</summary>
    public TimeSpan Grace => TimeSpan.FromSeconds(Math.Max(15, 60 / speed));

    /// <summary>How often the sweep runs.</summary>
    public TimeSpan SweepPeriod => Scaled(TimeSpan.FromSeconds(30));

    /// <summary>How long until a real time, or zero if it has come.</summary>
    public TimeSpan Until(DateTimeOffset? realTime) => realTime - RealNow is { Ticks: > 0 } wait ? wait : TimeSpan.Zero;

    public TimeSpan Scaled(TimeSpan wait) => wait / speed;

    public Task DelayAsync(TimeSpan wait, CancellationToken cancellation = default) => Task.Delay(wait, time, cancellation);

    /// <summary>Gives false if the work takes too long. It goes on either way, and its outcome is the caller's to await.</summary>
    public async Task<bool> EndsWithinAsync(Task work, TimeSpan patience)
    {
        await work.WaitAsync(patience, time)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return work.IsCompleted;
    }
}
