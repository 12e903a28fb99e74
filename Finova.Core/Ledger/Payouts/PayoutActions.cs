using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>What a merchant can do about a payout that has not gone through.</summary>
[Service]
public sealed class PayoutActions(
    Writer writer, PayoutFinder payouts, EntityActions entities, PayoutRails rails, PayoutLog log, PayoutRecorder recorder,
    PayoutPurposes purposes, Clock clock)
{
    public async Task<Result<Payout>> RetryAsync(Caller caller, PayoutKind kind, ObjectId id)
    {
        if (!(await payouts.FindAsync(caller.Realm, kind, id)).IsOk(out var payout, out var refusal)) return refusal;
        var gate = payout.Book.IsPlatform ? null : (await entities.FindAsync(caller.Realm, payout.EntityId!)).Value.GateFor(caller.Realm);
        return await ActAsync(caller, payout, (latest, confirmedFailed) => gate ?? latest.Retry(confirmedFailed, clock.RealNow));
    }

    public async Task<Result<Payout>> CancelAsync(Caller caller, PayoutKind kind, ObjectId id)
    {
        if (!(await payouts.FindAsync(caller.Realm, kind, id)).IsOk(out var payout, out var refusal)) return refusal;
        var canceled = await ActAsync(caller, payout, (latest, confirmedFailed) =>
            latest.Cancel(confirmedFailed, purposes.Of(kind).CanBeCanceledUnsent));
        // Its send may have been logged just before this stopped it. That it never went is known only now.
        if (canceled.IsOk(out var after, out _) && after.Current.Sends == 0) await log.RecordCancelAsync(after);
        return canceled;
    }

    private async Task<Result<Payout>> ActAsync(Caller caller, Payout payout, Func<Payout, string?, Result<Payout>> act)
    {
        var confirmedFailed = payout is { Status: PayoutStatus.Failed, IsFrozen: false } && await HasFailedAsync(payout)
            ? payout.Current.Reference
            : null;
        if (confirmedFailed is not null && act(payout, confirmedFailed).IsOk(out var planned, out _) && planned.IsCanceled)
            await log.RecordCancelAsync(payout);
        return await writer.WriteOnceAsync<Payout>(payout.Book.Partition, caller.Operation, async transaction =>
        {
            var latest = (await transaction.ReadAsync<Payout>(payout.Id.RowKey))!;
            return act(latest, confirmedFailed).IsOk(out var after, out var refusal)
                ? await recorder.UpdateAsync(transaction, latest, after)
                : refusal;
        });
    }

    /// <summary>Asks the rail once more, since money that goes again or comes back on a false failure is paid twice.</summary>
    private async Task<bool> HasFailedAsync(Payout payout)
    {
        var answer = rails.For(payout) is { } rail ? await rail.QueryAsync(PayoutOrder.Of(payout)) : null;
        if (answer is not RailAnswer.Has { Reports: [.., var report] })
            return answer is RailAnswer.HasNot || payout.Current.IsConfirmedFailed;
        if (report.Status == ReportedStatus.Failed || (report.Status == ReportedStatus.Pending && payout.Current.IsConfirmedFailed))
            return true;
        await writer.ChangeAsync(payout.Book.Partition, async transaction =>
        {
            var latest = (await transaction.ReadAsync<Payout>(payout.Id.RowKey))!;
            await recorder.UpdateAsync(transaction, latest, PayoutRecorder.ApplyReport(transaction, latest, report));
        });
        return false;
    }
}
