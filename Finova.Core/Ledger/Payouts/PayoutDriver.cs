using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

[StoredAs("drive_payout")]
public sealed record DrivePayout(ObjectId PayoutId, int Round) : Job;

/// <summary>
/// Takes a payout's next step: send it, or ask what became of it. An orchestration calls for each step on time, and the
/// payout's job stays behind it to take any that is overdue. Two callers at once do no harm.
/// </summary>
[Service]
public sealed class PayoutDriver(
    IStore store, Writer writer, AccountActions accounts, EntityActions entities, PayoutRails rails, PayoutLog log, PayoutHold hold,
    PayoutRecorder recorder, PayoutPurposes purposes, Clock clock) : IJobHandler<DrivePayout>
{
    private const int LongestWaitMinutes = 32;

    /// <summary>How old a look at the entity's approval may be when its payout is sent.</summary>
    private static readonly TimeSpan ApprovalLasts = TimeSpan.FromSeconds(3);

    public async Task RunAsync(DrivePayout job, JobRun run)
    {
        var round = new PayoutRound(BookId.Of(run.Partition), job.PayoutId, job.Round);
        var payout = await ReadAsync(round);
        if (IsOpen(payout, round) && payout.NextStepAt + clock.Grace <= clock.RealNow) payout = await TakeStepAsync(payout);
        if (IsOpen(payout, round)) await run.Orchestrations.StartAsync(round);
        // Whoever canceled it may have died before logging that.
        if (payout is { IsCanceled: true, Current.Sends: 0 }) await log.RecordCancelAsync(payout);
        await run.FinishAsync(transaction =>
        {
            if (IsOpen(payout, round)) run.Repeat(transaction, WaitFor(payout) + clock.Grace);
        });
    }

    /// <summary>Gives how long to wait before the next step, or null when the round is over.</summary>
    public async Task<TimeSpan?> StepAsync(PayoutRound round)
    {
        var payout = await ReadAsync(round);
        if (IsOpen(payout, round) && WaitFor(payout) == TimeSpan.Zero) payout = await TakeStepAsync(payout);
        return IsOpen(payout, round) ? WaitFor(payout) : null;
    }

    private static bool IsOpen(Payout payout, PayoutRound round) => payout.IsOpen && payout.Round == round.Round;

    private TimeSpan WaitFor(Payout payout) => clock.Until(payout.NextStepAt);

    private async Task<Payout> ReadAsync(PayoutRound round) =>
        await store.ReadAsync<Payout>(round.Book.Partition, round.PayoutId.RowKey)
            ?? throw new InvalidOperationException($"{round} has no row.");

    private async Task<Payout> TakeStepAsync(Payout payout)
    {
        if (rails.For(payout) is not { } rail) return await WaitAsync(payout, PayoutObstacle.Provider);
        if (payout.Current.Sends == 0) return await SendAsync(payout, rail);
        var answer = await rail.QueryAsync(PayoutOrder.Of(payout));
        // A reference that the rail may have paid keeps its destination, or the record would name one that never got the money.
        var isResent = answer is RailAnswer.HasNot || (answer is RailAnswer.Unclear && payout.IsResendWanted
            && await DestinationAsync(payout) == (payout.Current.Destination, null));
        return isResent ? await SendAsync(payout, rail) : await RecordAsync(payout, answer, wasQuery: true);
    }

    private async Task<Payout> SendAsync(Payout payout, IPayoutRail rail)
    {
        var (destination, obstacle) = await DestinationAsync(payout);
        if (obstacle is not null) return await WaitAsync(payout, obstacle.Value);
        await log.RecordAsync(payout.BeginSend(rail.Name, destination, clock.Now));
        // Logging took time, and approval counts at the moment of submission.
        var now = await DestinationAsync(payout);
        if (now != (destination, null)) return await WaitAsync(payout, now.Obstacle ?? PayoutObstacle.KycApproval);

        var (isMine, lookedAt) = (false, clock.RealNow);
        var ifNoOutcomeIsRecorded = clock.RealNow + clock.Grace + Longer(clock.Grace, clock.Scaled(rail.ShortestWait));
        var sending = await ChangeAsync(payout, async (transaction, latest) =>
        {
            isMine = latest is { IsOpen: true, IsFrozen: false }
                && (latest.Current.Reference, latest.Current.Sends) == (payout.Current.Reference, payout.Current.Sends)
                && !await purposes.Of(latest.Kind).MustWaitForStaffAsync(latest, transaction);
            return isMine
                ? latest.BeginSend(rail.Name, destination, transaction.Now) with { NextStepAt = ifNoOutcomeIsRecorded }
                : latest;
        });
        if (!isMine) return sending;
        // That commit may have waited its turn for long. If it is too late now, the next step finds that the rail never got this.
        if (clock.RealNow - lookedAt > ApprovalLasts && await DestinationAsync(payout) != (destination, null)) return sending;

        var answer = await rail.SubmitAsync(PayoutOrder.Of(sending));
        // A rail may refuse a resend just because it has the reference already, so only a query can say that it failed.
        if (answer is RailAnswer.HasNot && sending.Current.Sends > 1
            && await rail.QueryAsync(PayoutOrder.Of(sending)) is not RailAnswer.HasNot and var second)
        {
            answer = second;
        }

        return await RecordAsync(sending, answer, wasQuery: false);
    }

    /// <summary>Where it would go if it were sent now, or what stands in the way.</summary>
    private async Task<(Destination? Destination, PayoutObstacle? Obstacle)> DestinationAsync(Payout payout)
    {
        var purpose = purposes.Of(payout.Kind);
        var waitsForStaff = payout.IsFrozen
            || await purpose.MustWaitForStaffAsync(payout, new StoredRows(store, payout.Book.Partition))
            || (payout.Realm.IsLive && await hold.FindAsync() is not null)
            || await log.FindTwinAsync(payout) is not null;
        if (waitsForStaff) return (null, PayoutObstacle.Staff);
        if (payout.Book.IsPlatform) return (purpose.DestinationOf(payout, null), null);

        var reading = accounts.FindAsync(payout.Realm.Account);
        var entity = (await entities.FindAsync(payout.Realm.Account, payout.EntityId!)).Value;
        if ((await reading)!.StopsPayouts(entity.Id)) return (null, PayoutObstacle.Staff);
        if (entity.GateFor(payout.Realm) is not null) return (null, PayoutObstacle.KycApproval);
        return payout.Realm.IsLive && purpose.GoesToEntity && entity.CoolsOffUntil > clock.Now
            ? (null, PayoutObstacle.CoolingOff)
            : (purpose.DestinationOf(payout, entity), null);
    }

    private Task<Payout> RecordAsync(Payout asked, RailAnswer answer, bool wasQuery) =>
        ChangeAsync(asked, (transaction, latest) => Later(answer switch
        {
            RailAnswer.Has has =>
                has.Reports.Aggregate(latest, (payout, report) => PayoutRecorder.ApplyReport(transaction, payout, report)),
            RailAnswer.HasNot refused => latest.Refuse(asked.Current, refused.Reason),
            // A query that gets no answer takes nothing from an acceptance.
            RailAnswer.Unclear unclear when !(wasQuery && latest.Status == PayoutStatus.Submitted) =>
                latest.MarkUnknown(asked.Current.Reference, unclear.Reason, unclear.IsAcknowledged),
            _ => latest,
        }, asked));

    private Task<Payout> WaitAsync(Payout payout, PayoutObstacle obstacle) => ChangeAsync(payout, (_, latest) =>
    {
        // A new round means that someone has acted on the payout, perhaps on this very obstacle.
        if (!latest.IsOpen || latest.Round != payout.Round) return latest;
        if (latest is { Current.Sends: > 0, Status: PayoutStatus.Pending })
            latest = latest.MarkUnknown(latest.Current.Reference, "No reply was recorded.");
        return Later(latest with { WaitingFor = obstacle }, payout);
    });

    private static TimeSpan Longer(TimeSpan one, TimeSpan other) => one > other ? one : other;

    /// <summary>
    /// Waits of 1, 2, 4 minutes and so on, but none shorter than the rail asks for. A retry that came during this step keeps its own,
    /// earlier, time.
    /// </summary>
    private Payout Later(Payout payout, Payout atStart)
    {
        if (payout.Round != atStart.Round) return payout;
        var doubling = TimeSpan.FromMinutes(Math.Min(Math.Pow(2, payout.Waits), LongestWaitMinutes));
        var wait = payout.Current.Sends > 0 && rails.For(payout) is { } rail ? Longer(doubling, rail.ShortestWait) : doubling;
        return payout with { NextStepAt = clock.RealNow + clock.Scaled(wait), Waits = payout.Waits + 1 };
    }

    private Task<Payout> ChangeAsync(Payout payout, Func<Transaction, Payout, Payout> change) =>
        ChangeAsync(payout, (transaction, latest) => Task.FromResult(change(transaction, latest)));

    private async Task<Payout> ChangeAsync(Payout payout, Func<Transaction, Payout, Task<Payout>> change) =>
        (await writer.WriteAsync<Payout>(payout.Book.Partition, async transaction =>
        {
            var latest = (await transaction.ReadAsync<Payout>(payout.Id.RowKey))!;
            return await recorder.UpdateAsync(transaction, latest, await change(transaction, latest));
        }, payout.Id.RowKey)).Value;
}
