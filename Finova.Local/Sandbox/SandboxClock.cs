using Finova.Core.Foundation;
using Finova.Core.Operations;
using Finova.Functions.Triggers;
using Finova.Local.Triggers;

namespace Finova.Local.Sandbox;

internal sealed class ClockMove : Request
{
    public DateTimeOffset? To { get; init; }
    public int? AdvanceSeconds { get; init; }

    protected override void Check(Problems problems)
    {
        if (Has(nameof(To)) && Has(nameof(AdvanceSeconds)))
            problems.Add(nameof(To), "must not be given together with advance_seconds");
        else if (To is null && AdvanceSeconds is null)
            problems.Add(Has(nameof(AdvanceSeconds)) ? nameof(AdvanceSeconds) : nameof(To), "is required: give to or advance_seconds");
    }
}

internal sealed record ClockReply(DateTimeOffset Now);

/// <summary>Moves business time forward, then does all the work that has fallen due.</summary>
internal sealed class SandboxClock(Clock clock, ClockLead lead, DataFolder folder, Sweep sweep, IOrchestrations orchestrations)
{
    private const int MaxSweeps = 200, MaxYearsAhead = 100;

    /// <summary>The clock runs on after a move, so the same <c>to</c> sent twice is already a little in the past.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(10);

    public async Task<Result<ClockReply>> MoveAsync(ClockMove move)
    {
        // The timed sweep must wait, or it would hand what falls due to the queues, and this would answer before it was done.
        using var turn = await folder.LockAsync(TimerPump.LockOf(nameof(TimerTriggers.DriveDueWork)));
        var field = move.To is null ? "advance_seconds" : "to";
        var step = move.To - clock.Now ?? TimeSpan.FromSeconds(move.AdvanceSeconds!.Value);
        if (step < -Slack)
            return Refusal.BadField(field, $"must not be before {Wire.Instant(clock.Now)}, because the clock only moves forward");
        if (clock.Now + step > clock.RealNow.AddYears(MaxYearsAhead))
            return Refusal.BadField(field, $"must leave the clock at most {MaxYearsAhead} years ahead");
        if (step > TimeSpan.Zero)
            lead.Add(step);

        // One sweep is bounded, and what it does can make more work due.
        for (var sweeps = 0; sweeps < MaxSweeps; sweeps++)
        {
            if (!await sweep.RunHereAsync(orchestrations))
                return new ClockReply(clock.Now);
        }

        return new Refusal(RefusalKind.NotStored, "timers_unfinished", "The clock moved, but work is still due. Advance it by 0.");
    }
}
