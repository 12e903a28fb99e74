using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

[StoredAs("advance_transfer")]
public sealed record AdvanceTransfer(ObjectId TransferId) : Job;

[StoredAs("expire_transfer")]
public sealed record ExpireTransfer(ObjectId TransferId) : Job;

/// <summary>The work of a transfer that does not fit one commit: opening its recipients, and refunding its sender.</summary>
[Service]
public sealed class TransferDriver(IStore store, TransferGate gate, PayoutRecorder payouts, RefundActions refunds, Clock clock)
    : IJobHandler<AdvanceTransfer>, IJobHandler<ExpireTransfer>
{
    public async Task RunAsync(AdvanceTransfer job, JobRun run)
    {
        // Days may have passed since a collection was allowed, so it is judged again before its first recipient.
        var seen = await store.ReadAsync<Transfer>(run.Partition, job.TransferId.RowKey);
        var isBarred = seen is { PartsOpened: 0, HasPartsToOpen: true } funded
            && (await gate.AdmitAsync(funded.Realm, funded.SenderId)).Refusal is not null;
        await run.FinishAsync(async transaction =>
        {
            var before = (await transaction.ReadAsync<Transfer>(job.TransferId.RowKey))!;
            if (!TransferTransactions.HasWork(before)) return;
            var after = isBarred && before.HasPartsToOpen
                ? await transaction.StopAsync(before, StopReason.NoLongerAllowed)
                : await transaction.SaveAsync(
                    before, await (before.HasPartsToOpen ? OpenPartAsync(transaction, before) : RefundOneAsync(transaction, before)));
            if (TransferTransactions.HasWork(after)) run.Repeat(transaction, TimeSpan.Zero);
        });
    }

    public Task RunAsync(ExpireTransfer job, JobRun run) => run.FinishAsync(async transaction =>
    {
        var transfer = await transaction.ReadAsync<Transfer>(job.TransferId.RowKey);
        if (transfer is { Status: TransferStatus.AwaitingFunds, AwaitsLostFunds: false })
            await transaction.StopAsync(transfer, StopReason.Expired);
    });

    /// <summary>The caller saves the transfer.</summary>
    internal async Task<Transfer> OpenPartAsync(Transaction transaction, Transfer transfer)
    {
        foreach (var recipient in (await transaction.ReadAsync<Recipient[]>(transfer.PartKey(transfer.PartsOpened)))!)
        {
            // Only a restore can have opened one already.
            if (await transaction.ExistsAsync(recipient.Id.RowKey)) continue;
            var payout = Payout.Open(
                recipient.Id, PayoutKind.Transfer, transfer.Realm, transfer.AppId, transfer.EntityId, recipient.Sources, clock.RealNow);
            payouts.Open(transaction, payout with { Recipient = recipient }, $"Transfer to {recipient.Name}");
            transfer = transfer with { Held = transfer.Held - recipient.Price.Cost, Counts = transfer.Counts.With(payout, 1) };
        }
        return transfer with { PartsOpened = transfer.PartsOpened + 1 };
    }

    /// <summary>Its payer has had this money back already, at the cost of the entity or, in a foreign currency, of Finova.</summary>
    private static Transfer RepayChargeback(Transaction transaction, Transfer transfer, Payment payment)
    {
        var amount = Money.Min(transfer.ToRefund, Money.Min(payment.Unrecovered!, payment.InTransfer!));
        transaction.Post(EntryKind.TransferReturned, transfer.Id.ToString(), "Returned, against a chargeback",
            new(LedgerAccount.Transferring, -amount),
            new(amount.Currency == transfer.BookCurrency ? LedgerAccount.Available : LedgerAccount.Fees, amount));
        transaction.Put(
            payment.Id.RowKey, payment with { InTransfer = payment.InTransfer! - amount, Unrecovered = payment.Unrecovered! - amount });
        return transfer with { ToRefund = transfer.ToRefund - amount };
    }

    /// <summary>It goes back the way it came, the latest payment first. Finova keeps its fee, and any cents stay as excess.</summary>
    private async Task<Transfer> RefundOneAsync(Transaction transaction, Transfer transfer)
    {
        List<Payment> payments = [];
        foreach (var id in transfer.Bill!.Payments.Reverse()) payments.Add((await transaction.ReadAsync<Payment>(id.RowKey))!);
        if (payments.Find(one => one is { Unrecovered.IsPositive: true, InTransfer.IsPositive: true }) is { } chargedBack)
            return RepayChargeback(transaction, transfer, chargedBack);
        foreach (var funding in payments)
        {
            (transfer, var payment, var freed) = transaction.Free(transfer, funding);
            if (!freed.IsPositive) continue;
            // Its excess is less than was freed only if a restore has brought back a refund that was already sent.
            var left = Money.Min(payment.Excess, payment.Amount - payment.Refunded - payment.ChargedBack);
            var amount = Money.Min(freed, left).AtLeastZero().RoundDownToPayable();
            if (amount.IsPositive)
            {
                await refunds.OpenAsync(transaction, payment, [ReturnedPart.Plain(payment.Id, amount, fromExcess: amount)],
                    new Correction(transfer.Realm, "Finova", "Transfer canceled"));
            }

            return transfer;
        }
        transaction.Start(new OpenCase(transfer.Realm.Mode, CaseReason.LostTransfer,
            $"{transfer.Id} in account {transfer.Realm.Account} owes its sender {transfer.ToRefund.Written}, and has no payment to refund."));
        return transfer with { ToRefund = Money.Zero(transfer.Total.Currency) };
    }
}
