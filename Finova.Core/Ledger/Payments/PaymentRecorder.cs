using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>The one way that money enters an entity's book: its entry, payment, bill and webhook in one transaction.</summary>
[Service]
public sealed class PaymentRecorder(WebhookIds webhookIds, BillOwners owners, IPaymentRequests requests)
{
    /// <summary>Books a TIPs notification, unless it is a push that is booked already. Gives the payment that holds its money.</summary>
    public async Task<ObjectId> RecordNotifiedAsync(Transaction transaction, Bill bill, TransidClaim claim, bool hasEndpoints)
    {
        var match = await requests.MatchAsync(transaction, bill, claim);
        if (match.BookedAs is { } earlier) return earlier;
        var payment = await RecordAsync(transaction, claim.Bill!.Book, bill, claim, match.Cause, hasEndpoints);
        if (match.FollowAsync is { } follow) await follow(payment);
        return payment.Id;
    }

    /// <summary>Books money that staff say is a payment of its own, whatever push it looks like.</summary>
    public async Task RecordApartAsync(Transaction transaction, BookId book, Bill bill, TransidClaim claim)
    {
        await requests.UnmatchAsync(transaction, bill, claim);
        await RecordAsync(transaction, book, bill, claim);
    }

    /// <summary>Does nothing if the payment is already there.</summary>
    /// <param name="hasEndpoints">
    /// False only if the account is known to have none, which spares the payment an event that nobody would get.
    /// </param>
    public async Task<Payment> RecordAsync(
        Transaction transaction, BookId book, Bill bill, TransidClaim claim, PaymentCause? cause = null, bool hasEndpoints = true)
    {
        var id = claim.PaymentId!;
        // A bill with no payments cannot have this one, which saves most payments a read.
        if (bill.PaymentCount > 0 && await transaction.ReadAsync<Payment>(id.RowKey) is { } earlier) return earlier;

        var amount = claim.Remittance.Money!;
        var paidAt = claim.PaidAt ?? id.Stamp.At;
        var split = paidAt >= cause?.LateFrom && !bill.IsStanding ? PaymentSplit.Late(amount) : bill.Split(amount, paidAt);
        var (kind, account) = owners.Of(bill.OwnerId)?.PaymentEntry ?? BillOwners.UsualEntry;
        var entry = transaction.Post(kind, id.ToString(), $"{bill.Memo}, {bill.Name}",
            new(LedgerAccount.Received, -amount), new(account, split.ToEntity),
            new(LedgerAccount.Fees, split.Fee), new(LedgerAccount.Excess, split.Excess));
        var payment = await DescribeAsync(transaction, bill, claim, split, entry.Sequence) with { PaymentRequestId = cause?.RequestId };
        return await StoreAsync(transaction, book.Realm, bill.After(split), payment, hasEndpoints);
    }

    /// <summary>For money that the entity holds itself. The caller has checked that the entity was owed it.</summary>
    public async Task<Payment> RecordManualAsync(Transaction transaction, BookId book, Bill bill, TransidClaim claim,
        NewManualPayment given)
    {
        var amount = claim.Remittance.Money!;
        var entry = transaction.Post(EntryKind.ManualPayment, claim.PaymentId!.ToString(), $"{bill.Memo}, {bill.Name}",
            new(LedgerAccount.Received, -amount), new(LedgerAccount.TakenByEntity, amount));
        var (split, counted) = SplitCash(bill, amount);
        var payment = await DescribeAsync(transaction, bill, claim, split, entry.Sequence);
        payment = payment with { IsManual = true, Share = counted, PaidOn = given.PaidOn, Metadata = given.Metadata ?? bill.Metadata };
        return await StoreAsync(transaction, book.Realm, bill.AfterManual(counted.Paid), payment, hasEndpoints: true);
    }

    /// <summary>For money that is already in the book: as the source's excess, or with the entity if it is manual.</summary>
    /// <param name="tellsApp">Whether the app's callback has asked to hear of these. Otherwise it would take one for new money.</param>
    public async Task<Payment> RecordAppliedAsync(
        Transaction transaction, Bill bill, TransidClaim claim, Payment source, Money amount, bool tellsApp)
    {
        var (split, share) = source.IsManual ? SplitCash(bill, amount) : SplitExcess(bill, amount, transaction.Now);
        var sequence = source.IsManual || bill.IsStanding ? source.Sequence
            : transaction.Post(EntryKind.ExcessApplied, claim.PaymentId!.ToString(), $"{bill.Memo}, {bill.Name}",
                new(LedgerAccount.Excess, -share.Paid), new(LedgerAccount.Available, split.ToEntity), new(LedgerAccount.Fees, split.Fee))
                .Sequence;
        claim = claim with { Remittance = claim.Remittance with { Amount = new Amount(amount.Major) } };
        var payment = await DescribeAsync(transaction, bill, claim, split, sequence, tellsApp);
        payment = payment with { SourcePaymentId = source.Id, Share = share, IsManual = source.IsManual, PaidOn = source.PaidOn };
        bill = source.IsManual ? bill.AfterManual(share.Paid) : bill.After(split);
        if (!bill.IsStanding) requests.FollowAmountDue(transaction, claim.Bill!.Book.Realm, bill);
        return await StoreAsync(transaction, claim.Bill!.Book.Realm, bill, payment, hasEndpoints: true);
    }

    /// <summary>Cash has no cents, so it may be a little more than counts on the bill.</summary>
    private static (PaymentSplit, BillShare) SplitCash(Bill bill, Money amount)
    {
        var zero = Money.Zero(bill.Currency);
        return (new(amount, zero, zero, amount < bill.OwedInCash ? PaymentException.Partial : null),
            BillShare.WithoutFee(Money.Min(amount, bill.OwedInCash)));
    }

    private static (PaymentSplit, BillShare) SplitExcess(Bill bill, Money amount, DateTimeOffset now)
    {
        var split = bill.Split(amount, now);
        return (split, new BillShare(split.ToEntity + split.Fee, split.Fee));
    }

    private async Task<Payment> StoreAsync(Transaction transaction, Realm realm, Bill bill, Payment payment, bool hasEndpoints)
    {
        await transaction.ChangeBillAsync(bill.Id, _ => bill);
        transaction.Add(payment.Id.RowKey, payment);
        foreach (var list in PaymentFinder.ListsOf(realm, payment)) transaction.List(list, payment.Stamp, payment.Id.RowKey);
        if (hasEndpoints)
        {
            PaymentEvents.Publish(transaction, realm, payment.SourcePaymentId is null ? PaymentEvents.Received
                : PaymentEvents.Applied, payment);
        }

        if (payment.WebhookId != Payment.NoWebhook)
        {
            var body = Wire.Json(PaymentReceived.Of(payment, bill, realm));
            transaction.Send(new Webhook(payment.WebhookId, payment.Stamp, realm, bill.AppId, PaymentReceived.EventName, body)
            {
                PaymentId = payment.Id,
                Transid = payment.Remittance.Transid,
            });
        }
        if (owners.Of(bill.OwnerId) is { } owner) await owner.FollowPaymentAsync(transaction, bill, payment);
        return payment;
    }

    private async Task<Payment> DescribeAsync(
        Transaction transaction, Bill bill, TransidClaim claim, PaymentSplit split, long sequence, bool hasWebhook = true) =>
        new(claim.PaymentId!, bill.Id, bill.Number, bill.AppId, bill.EntityId, bill.Name, bill.Memo, claim.Remittance,
            claim.Remittance.Money!, split.ToEntity, split.Fee, split.Excess, split.Exception, sequence,
            hasWebhook && !bill.IsStanding ? await webhookIds.NextAsync(transaction) : Payment.NoWebhook, claim.RequestId)
        {
            InvoiceId = bill.InvoiceId,
            TransferId = bill.TransferId,
            OwnedBy = bill.OwnedBy,
            InTransfer = bill.TransferId is null ? null : split.ToEntity,
            ExternalId = bill.ExternalId,
            Metadata = bill.Metadata,
        };
}
