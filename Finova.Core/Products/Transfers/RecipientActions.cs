using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>What a merchant can do about a transfer. A recipient is retried or canceled as any payout is.</summary>
[Service]
public sealed class RecipientActions(
    Writer writer, TransferFinder transfers, PayoutFinder payouts, PayoutActions actions, PayoutRecorder recorder, TransferGate gate,
    Entropy entropy)
{
    private const int AtOnce = 10;

    /// <summary>Stops all that can be stopped. Money that may have left stays with its recipient until the rail says.</summary>
    public async Task<Result<TransferReply>> CancelAsync(Caller caller, ObjectId id)
    {
        if (!(await transfers.FindAsync(caller.Realm, id)).IsOk(out var found, out var refusal)) return refusal;
        var stopped = await writer.WriteAsync<bool>(found.Book.Partition, async transaction =>
        {
            var transfer = (await transaction.ReadAsync<Transfer>(id.RowKey))!;
            var hasUnopened = transfer is { Status: TransferStatus.AwaitingFunds, AwaitsLostFunds: false } or { HasPartsToOpen: true };
            if (hasUnopened) await transaction.StopAsync(transfer, StopReason.CanceledByMerchant);
            return hasUnopened;
        });
        var didAnything = stopped.Value || caller.Operation.IsRetry;
        caller.Operation.MayHaveWritten = true;
        var cancelable = (await transfers.GetAsync(caller.Realm, id)).Value.Transfer.Recipients
            .Where(one => one.Status is PayoutStatus.Failed or PayoutStatus.Pending);
        foreach (var some in cancelable.Chunk(AtOnce))
        {
            var results = await Task.WhenAll(some.Select(one =>
                actions.CancelAsync(caller with { Operation = Operation.Once(entropy) }, PayoutKind.Transfer, one.Id)));
            didAnything |= results.Any(result => result.Refusal is null);
        }
        caller.Operation.MayHaveWritten = didAnything;
        return didAnything
            ? await transfers.GetAsync(caller.Realm, id)
            : Refusal.InvalidState("Nothing in this transfer can be canceled: each recipient has ended, or may yet be paid.");
    }

    /// <summary>Only after a definite failure, so that no reference is ever sent to two destinations.</summary>
    public async Task<Result<Payout>> CorrectAsync(Caller caller, ObjectId transferId, ObjectId id, RecipientChanges changes) =>
        await WhyNotAsync(caller.Realm, transferId, id, sends: true)
        ?? await writer.WriteOnceAsync<Payout>(id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            var (payout, problems) = ((await transaction.ReadAsync<Payout>(id.RowKey))!, new Problems());
            if (payout is not { Status: PayoutStatus.Failed, IsFrozen: false, Recipient: { } old })
                return Refusal.InvalidState($"This recipient is {payout.Status.Name()}, and only one that has failed can be corrected.");
            var corrected = old with { Name = changes.Name ?? old.Name, Destination = changes.DestinationOver(old.Destination, problems)! };
            gate.Check(corrected.Destination?.Msisdn, old.Amount, problems);
            if (problems.Refusal is { } bad) return bad;
            NoteCorrection(transaction, caller, payout, corrected);
            return await recorder.UpdateAsync(transaction, payout, payout with { Recipient = corrected });
        });

    public async Task<Result<Payout>> RetryAsync(Caller caller, ObjectId transferId, ObjectId id) =>
        await WhyNotAsync(caller.Realm, transferId, id, sends: true) ?? await actions.RetryAsync(caller, PayoutKind.Transfer, id);

    /// <summary>For staff, who see a recipient apart from its transfer.</summary>
    public async Task<Result<Payout>> RetryAsync(Caller caller, ObjectId id) =>
        (await payouts.FindAsync(caller.Realm, PayoutKind.Transfer, id)).IsOk(out var payout, out var refusal)
            // A restore can bring back a recipient without its transfer, which leaves nothing to judge.
            ? (await transfers.FindAsync(caller.Realm, payout.Recipient!.TransferId)).IsOk(out var transfer, out _)
                ? await RetryAsync(caller, transfer.Id, id)
                : await actions.RetryAsync(caller, PayoutKind.Transfer, id)
            : refusal;

    public async Task<Result<Payout>> CancelAsync(Caller caller, ObjectId transferId, ObjectId id) =>
        await WhyNotAsync(caller.Realm, transferId, id, sends: false) ?? await actions.CancelAsync(caller, PayoutKind.Transfer, id);

    /// <summary>A correction sends money somewhere new, so owners hear of it as they do of a transfer that a person makes.</summary>
    private static void NoteCorrection(Transaction transaction, Caller caller, Payout payout, Recipient corrected)
    {
        var old = payout.Recipient!;
        var record = ActivityLog.Describe(transaction, caller.Operation.By, caller.Account, "transfer_recipient.corrected",
            payout.Id.ToString(),
            new { old.Name, Destination = old.Destination.Written }, new { corrected.Name, Destination = corrected.Destination.Written });
        ActivityLog.AddIfChanged(transaction, record with { EntityId = payout.EntityId, IsLiveOnly = caller.Realm.IsLive });
        if (caller.Realm.IsLive && caller.IsPerson && corrected.Destination != old.Destination)
            transaction.Start(TellOwners.Warning(caller.Account, $"{caller.Name} redirected a live transfer of {old.Amount.Written}."));
    }

    private async Task<Refusal?> WhyNotAsync(Realm realm, ObjectId transferId, ObjectId id, bool sends)
    {
        if (!(await transfers.FindAsync(realm, transferId)).IsOk(out var transfer, out var refusal)) return refusal;
        if (!(await payouts.FindAsync(realm, PayoutKind.Transfer, id)).IsOk(out var payout, out _))
        {
            return (await transfers.GetRecipientAsync(realm, transferId, id)).Refusal
                ?? Refusal.InvalidState("Nothing has been set aside for this recipient yet. Cancel the whole transfer instead.");
        }
        return payout.Recipient!.TransferId != transferId ? TransferFinder.NoRecipient
            : !sends ? null
            : transfer.Stopped == StopReason.FundingReversed ? Refusal.InvalidState("The payment that funded this transfer was reversed.")
            : (await gate.AdmitAsync(realm, transfer.SenderId)).Refusal;
    }
}
