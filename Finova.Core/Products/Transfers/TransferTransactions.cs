using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Keeps a transfer in step with its bill and its payouts, in the commits that change them.</summary>
internal static class TransferTransactions
{
    /// <summary>Leaves room in a webhook's row for the replies to all of its attempts.</summary>
    private const int MaxRecipientCharsInEvent = 150_000;

    public static async Task<Transfer> SaveAsync(this Transaction transaction, Transfer? before, Transfer transfer)
    {
        transaction.Put(transfer.Id.RowKey, transfer);
        if (HasWork(transfer) && (before is null || !HasWork(before))) transaction.Start(new AdvanceTransfer(transfer.Id));
        if (transfer.Status == before?.Status) return transfer;
        List<RecipientView> first = [];
        var room = MaxRecipientCharsInEvent;
        foreach (var asked in (await transaction.ReadAsync<Recipient[]>(transfer.PartKey(0)))!)
        {
            var view = RecipientView.Of(transfer, asked, await transaction.ReadAsync<Payout>(asked.Id.RowKey));
            // An event is stored as text within JSON, so it is escaped twice.
            if ((room -= Stored.Json(Wire.Json(view)).Length) < 0) break;
            first.Add(view);
        }
        transaction.Publish(transfer.Realm, transfer.AppId, $"transfer.{transfer.Status.Name()}", TransferView.Of(transfer, first));
        return transfer;
    }

    public static bool HasWork(Transfer transfer) => transfer.HasPartsToOpen || transfer.ToRefund.IsPositive;

    /// <summary>Closes its bill, and sends back all that no recipient has yet been given.</summary>
    public static async Task<Transfer> StopAsync(this Transaction transaction, Transfer before, StopReason reason)
    {
        // A bill that is paid refuses to close, and needs no closing.
        if (before.Bill is { } bill) await transaction.CloseBillAsync(bill.Id);
        var unspent = before.Held.AtLeastZero();
        if (before.Funding == Funding.Balance && unspent.IsPositive) ReturnToBalance(transaction, before.Id, unspent);
        return await transaction.SaveAsync(before, before with
        {
            Stopped = reason == StopReason.FundingReversed ? reason : before.Stopped ?? reason,
            Held = before.Held - unspent,
            ToRefund = before.Funding == Funding.Collection ? before.ToRefund + unspent : before.ToRefund,
        });
    }

    /// <summary>Makes as much of a funding payment excess as the transfer owes its sender. From there it is refunded or reversed.</summary>
    public static (Transfer Transfer, Payment Payment, Money Freed) Free(this Transaction transaction, Transfer transfer, Payment payment)
    {
        var freed = Money.Min(transfer.ToRefund, payment.InTransfer!);
        if (!freed.IsPositive) return (transfer, payment, freed);
        transaction.Post(EntryKind.TransferReturned, transfer.Id.ToString(), "Returned to the sender",
            new(LedgerAccount.Transferring, -freed), new(LedgerAccount.Excess, freed));
        transaction.Put(payment.Id.RowKey, payment = payment with
        {
            MerchantAmount = payment.MerchantAmount - freed,
            InTransfer = payment.InTransfer! - freed,
            Excess = payment.Excess + freed,
        });
        return (transfer with { ToRefund = transfer.ToRefund - freed }, payment, freed);
    }

    /// <summary>For a restore that finds a recipient in the payout log, and is about to open it again.</summary>
    public static async Task RecoverAsync(this Transaction transaction, Payout payout)
    {
        var (recipient, cost) = (payout.Recipient!, payout.Recipient!.Price.Cost);
        if (await transaction.ReadAsync<Transfer>(recipient.TransferId.RowKey) is { } known)
        {
            if (known is { IsFunded: false, AwaitsLostFunds: false }) await AwaitLostFundsAsync(transaction, known);
            await transaction.SaveAsync(
                known, known with { Held = known.Held - cost, Counts = known.Counts.With(payout, 1), AwaitsLostFunds = !known.IsFunded });
            return;
        }
        if (recipient.Funding == Funding.Balance)
        {
            transaction.Post(EntryKind.Transfer, recipient.TransferId.ToString(), "Transfer recovered from the payout log",
                new(LedgerAccount.Available, -cost), new(LedgerAccount.Transferring, cost));
        }
        transaction.Start(new OpenCase(payout.Realm.Mode, CaseReason.LostTransfer,
            $"A restore lost {recipient.TransferId} in account {payout.Realm.Account}, funded by {recipient.Funding.Name()}, after some of it was "
            + "sent. Its other recipients will not be paid. Any payment that funded it must not be refunded."));
    }

    /// <summary>Its payment will be booked again, and must not be late then: it could be refunded, though it was spent.</summary>
    private static async Task AwaitLostFundsAsync(Transaction transaction, Transfer transfer)
    {
        await transaction.ChangeBillAsync(transfer.Bill!.Id, bill => bill with { ExpiresAt = null });
        transaction.Start(new OpenCase(transfer.Realm.Mode, CaseReason.LostTransfer,
            $"A restore lost the payment that funded {transfer.Id} in account {transfer.Realm.Account}, after some of it was sent. "
            + $"Book that payment again, to Lipa Number {transfer.Bill.Alias}."));
    }

    public static void ReturnToBalance(Transaction transaction, ObjectId transfer, Money amount) =>
        transaction.Post(EntryKind.TransferReturned, transfer.ToString(), "Transfer returned",
            new(LedgerAccount.Transferring, -amount), new(LedgerAccount.Available, amount));
}
