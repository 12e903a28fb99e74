using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <summary>
/// Tells restored books of the payouts that were sent after their backup. Each becomes <c>unknown</c> with its money in transit,
/// so the rail is asked about its reference and the money is never cut again.
/// </summary>
[Service]
public sealed class PayoutReplay(
    WholeTables tables, IBlobs blobs, PayoutLog log, Writer writer, AccountActions accounts, EntityActions entities,
    PayoutRecorder recorder, PaymentReturns returns, CaseQueue cases, Settings settings, Clock clock)
{
    private const int AtOnce = 16;

    public async Task CheckAsync(IBlobs source, Manifest? manifest, Watcher watcher)
    {
        if (manifest?.LoggedPayout is { } name && await source.ReadAsync(PayoutLog.Container, name) is null)
            throw new BackupException($"That payout log is not the one of backup {manifest.Name}, since it lacks {name}.");
        await foreach (var (index, _) in ReadAsync(source, isCopying: false).Index()) watcher.Reached("Checking the payout log", index + 1);
    }

    /// <summary>Copies the log into this account, and gives the payouts that a book had to be told of.</summary>
    public async Task<List<Payout>> RunAsync(IBlobs source, Watcher watcher)
    {
        List<Payout> replayed = [];
        Payout? latest = null;
        await foreach (var (index, logged) in ReadAsync(source, isCopying: true).Cast<Payout?>().Append(null).Index())
        {
            // A payout's records are listed together and in order, and its last says all that the others do.
            if (latest is not null && (latest.Book, latest.Id) != (logged?.Book, logged?.Id) && await ReplayAsync(latest) is { } payout)
                replayed.Add(payout);
            latest = logged;
            watcher.Reached("Replaying the payout log", index);
        }
        return replayed;
    }

    private async IAsyncEnumerable<Payout> ReadAsync(IBlobs source, bool isCopying)
    {
        await foreach (var names in source.ListAsync(PayoutLog.Container, "").Chunk(AtOnce))
        {
            foreach (var payout in await Task.WhenAll(names.Select(name => tables.PatientlyAsync(() => ReadOneAsync(name)))))
                yield return payout;
        }

        async Task<Payout> ReadOneAsync(string name)
        {
            var bytes = await source.ReadAsync(PayoutLog.Container, name) ?? [];
            var record = Stored.Readable<PayoutLogRecord>(
                new Row(name, Write.CurrentFormat, Encoding.UTF8.GetString(bytes), ETag: ""));
            if (record?.Format > Write.CurrentFormat)
                throw new BackupException($"{name} in the payout log is of a later release: upgrade Finova.");
            if (record?.Payout is not { Id: not null, Attempts: [_, ..], Sources: [_, ..] } payout)
                throw new BackupException($"The payout log is damaged: {name} cannot be read.");
            if (isCopying && await blobs.ReadAsync(PayoutLog.Container, name) is null)
                await blobs.WriteAsync(PayoutLog.Container, name, bytes);
            return payout;
        }
    }

    private async Task<Payout?> ReplayAsync(Payout logged)
    {
        var known = (await tables.ReadAsync(logged.Book.Partition, logged.Id.RowKey))?.As<Payout>();
        if (known is not null && !IsBehind(known, logged)) return null;

        var current = logged.IsCanceled ? logged.Current
            : logged.Current with { Status = PayoutStatus.Unknown, Reason = "It was sent after the backup that was restored." };
        var payout = (known ?? logged) with
        {
            Attempts = [.. logged.Attempts.SkipLast(1), current],
            IsCanceled = logged.IsCanceled,
            Recipient = logged.Recipient,
            WaitingFor = null,
            Round = Math.Max(known?.Round ?? 0, logged.Round) + 1,
            NextStepAt = clock.RealNow,
            Waits = 0,
        };
        foreach (var attempt in payout.Attempts) await log.NoteOwnerAsync(payout, attempt.Reference);
        if (known is null && payout is { Batch: null, IsCanceled: false }) await log.NoteRecoveredAsync(payout);
        var rules = await RulesAsync(payout);
        // Its job is not queued, and so waits for the first sweep.
        var (stored, _) = await writer.WriteWithoutPromptingAsync<Payout>(payout.Book.Partition, async transaction =>
            known is null ? await OpenAsync(transaction, payout, rules) : await recorder.UpdateAsync(transaction, known, payout));
        if (payout is { Refund: { } refund, IsCanceled: false }
            && await tables.ReadAsync(payout.Book.Partition, refund.PaymentId.RowKey) is null)
        {
            await cases.ReportAsync(payout.Realm.Mode, CaseReason.RefundOfLostPayment,
                $"{payout.Id} in account {payout.Realm.Account} refunded {payout.Amount.Text} of {refund.PaymentId}, which a restore lost. "
                + "Once that payment is booked again it will not show this refund, and must not be refunded twice.");
        }
        return stored.Value;
    }

    private static bool IsBehind(Payout known, Payout logged) => known.HeldIn == LedgerAccount.InTransit
        && (known.Attempts.Count < logged.Attempts.Count
            || (known.Attempts.Count == logged.Attempts.Count && (known.Current.Sends == 0 || (logged.IsCanceled && !known.IsFrozen))));

    private async Task<Payout> OpenAsync(Transaction transaction, Payout payout, BatchRules rules)
    {
        var opened = payout with { IsCanceled = false };
        if (payout.Batch is not null) opened = opened with { Batch = await BatchCutter.CutAgainAsync(transaction, payout, rules) };
        if (payout.Recipient is not null) await transaction.RecoverAsync(opened);
        if (payout is { Book.IsPlatform: true, Refund: not null })
        {
            await CaseActions.CloseAgainAsync(transaction, payout, "A restore");
        }
        else if (payout.Refund is { } refund && await transaction.ReadAsync<Payment>(refund.PaymentId.RowKey) is { } payment)
        {
            // The bills that its money had gone on to may be lost too, so all of it is taken from the payment that it named.
            var fromExcess = payout.Sources.Of(LedgerAccount.Excess, payout.Amount.Currency);
            var reopened = refund.Parts?.FirstOrDefault(part => part.PaymentId == payment.Id)?.Reopened ?? Money.Zero(fromExcess.Currency);
            ReturnedPart[] parts = [new(payment.Id, payout.Amount, fromExcess,
                Money.Min(reopened, (await transaction.ShareOfAsync(payment)).Paid))];
            await returns.TakeAsync(transaction, parts, ReturnKind.Refund, new Correction(payout.Realm, "A restore", refund.Reason));
            opened = opened with { Refund = refund with { Parts = parts } };
        }
        recorder.Open(transaction, opened, $"{payout.Kind} recovered from the payout log");
        opened = (await transaction.ReadAsync<Payout>(payout.Id.RowKey))!;
        return payout.IsCanceled ? await recorder.UpdateAsync(transaction, opened, opened with { IsCanceled = true }) : opened;
    }

    /// <summary>An entity that is younger than the backup has an empty book, and so nothing to hold back.</summary>
    private async Task<BatchRules> RulesAsync(Payout payout) =>
        payout.EntityId is { } id && (await entities.FindAsync(payout.Realm.Account, id)).IsOk(out var entity, out _)
        && entity.PayoutCurrency == payout.Amount.Currency
            ? BatchRules.Of(entity, await accounts.FloorsAsync(payout.Realm.Account), settings.Payouts)
            : new BatchRules(payout.Amount.Currency, new Percent(0), 0, Money.Zero(payout.Amount.Currency), Cap: null);
}
