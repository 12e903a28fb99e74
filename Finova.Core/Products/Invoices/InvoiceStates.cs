using System.Globalization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Each step in an invoice's life, together with all that follows from it, in its book's transaction.</summary>
[Service]
public sealed class InvoiceStates(PublicUrl publicUrl, FiscalQueue fiscal)
{
    private const int MaxSentByHand = 10;
    private const string CounterKey = "invoice-counter";

    /// <summary>Takes the book's next number in the commit that uses it, which is why there are no gaps.</summary>
    public async Task<Result<Invoice>> IssueAsync(Transaction transaction, Invoice? before, Invoice draft, Bill bill)
    {
        var counter = new Counter(((await transaction.ReadAsync<Counter>(CounterKey))?.Last ?? 0) + 1);
        var number = counter.Last.ToString("D6", CultureInfo.InvariantCulture);
        if (await transaction.AddAsync(draft.Realm, bill with { Memo = $"INV-{number}", InvoiceId = draft.Id }) is { } lost) return lost;
        transaction.Put(CounterKey, counter);
        if (draft.DueOn is { } due) transaction.Schedule(new ChaseInvoice(draft.Id, Step: 0), EastAfrica.StartOf(due.AddDays(1)));
        var face = new InvoiceBill(bill.Id, number, bill.Number, transaction.Now, bill.Total, bill.Total, bill.Total).Following(bill);
        var sent = draft with { Status = InvoiceStatus.Sent, Bill = face, PayeeName = bill.PayeeName };
        return Save(transaction, before, Tell(transaction, sent, MessageKind.Invoice, sent.Channel));
    }

    public Result<Invoice> Resend(Transaction transaction, Invoice invoice, MessageChannel channel) =>
        channel == MessageChannel.None ? invoice
        : invoice.Messages.Count(one => one.Message.Kind == MessageKind.Invoice) >= MaxSentByHand
            ? Refusal.InvalidState($"This invoice has been sent {MaxSentByHand} times.")
            : Save(transaction, invoice, Tell(transaction, invoice with { Channel = channel }, MessageKind.Invoice, channel));

    /// <summary>Closes the bill in the same commit, so money either came first and stops this, or comes after and is late.</summary>
    /// <param name="returned">How many of its payments have gone back to their payers.</param>
    public async Task<Result<Invoice>> VoidAsync(Transaction transaction, Invoice invoice, string reason, int returned)
    {
        if (invoice.Status == InvoiceStatus.Voided) return Refusal.InvalidState("This invoice is already voided.");
        if (invoice.PaidAt is not null) return Refusal.InvalidState("This invoice has been paid. Use a refund.");
        if (invoice.Bill is { } face)
        {
            var bill = (await transaction.ReadAsync<Bill>(face.Id.RowKey))!;
            if (face.Paid.IsPositive && returned < bill.PaymentCount)
            {
                return Refusal.InvalidState(
                    "Part of this invoice has been paid. It can be voided once all of that is refunded and paid.");
            }

            _ = (await transaction.CloseBillAsync(bill.Id)).Value;
        }
        await transaction.FollowInvoiceAsync(invoice, isPaid: false, isOverdue: false);
        return Save(transaction, invoice, invoice with { Status = InvoiceStatus.Voided, VoidReason = reason, IsOverdue = false });
    }

    /// <summary>Called for every payment on an invoice's bill. Excess changes nothing, so an invoice becomes paid once.</summary>
    public async Task FollowPaymentAsync(Transaction transaction, Bill bill, Payment payment)
    {
        var before = (await transaction.ReadAsync<Invoice>(bill.InvoiceId!.RowKey))!;
        if (bill.AmountPaid == before.Bill!.Paid) return;
        var had = before.Tenders.Aggregate(Money.Zero(bill.Currency), (sum, tender) => sum + tender.Amount);
        var tender = new Tender(Tender.TypeOf(payment), bill.MerchantAmount - bill.OwedToEntity - had);
        var invoice = before with { Bill = before.Bill.Following(bill), Tenders = Tender.Sum([.. before.Tenders, tender]) };
        if (!bill.AmountDue.IsZero)
        {
            Publish(transaction, "partially_paid", Save(transaction, before, invoice));
            return;
        }
        await transaction.FollowInvoiceAsync(before, isPaid: true, isOverdue: false);
        invoice = invoice with { Status = InvoiceStatus.Paid, PaidAt = transaction.Now, IsOverdue = false };
        invoice = invoice with { Receipt = await fiscal.AddReceiptAsync(transaction, invoice) };
        if (invoice.IsHeld) transaction.Put(invoice.Id.RowKey, invoice);
        else Save(transaction, before, Tell(transaction, invoice, MessageKind.Receipt, ReceiptChannelOf(invoice)));
    }

    /// <summary>Takes in TRA's answer, or the lack of one. The first also releases the news that the invoice is paid.</summary>
    public void FollowTra(Transaction transaction, Invoice before, bool isIssued)
    {
        var invoice = before with { Status = isIssued ? InvoiceStatus.FiscalIssued : InvoiceStatus.FiscalPending };
        if (before.IsHeld)
        {
            invoice = Tell(transaction, invoice, MessageKind.Receipt, ReceiptChannelOf(invoice));
            transaction.Publish(
                invoice.Realm, invoice.AppId, "invoice.paid", InvoiceView.Of(invoice, publicUrl) with { Status = InvoiceStatus.Paid });
        }
        if (before.IsHeld || isIssued) Save(transaction, before, invoice);
    }

    public async Task<Invoice> MarkOverdueAsync(Transaction transaction, Invoice invoice)
    {
        await transaction.FollowInvoiceAsync(invoice, isPaid: false, isOverdue: true);
        return Publish(transaction, "overdue", Save(transaction, invoice, invoice with { IsOverdue = true }));
    }

    public Invoice Save(Transaction transaction, Invoice? before, Invoice invoice)
    {
        transaction.Put(invoice.Id.RowKey, invoice);
        if (before is null) transaction.List(InvoiceFinder.All(invoice.Realm), invoice.Stamp, invoice.Id.RowKey);
        ObjectId?[] owners = [invoice.Content.CustomerId, invoice.SubscriptionId],
        known = [before?.Content.CustomerId, before?.SubscriptionId];
        foreach (var owner in owners.Except(known).OfType<ObjectId>())
            transaction.List(InvoiceFinder.Of(invoice.Realm, owner), invoice.Stamp, invoice.Id.RowKey);
        return invoice.Status == before?.Status ? invoice : Publish(transaction, invoice.Status.Name(), invoice);
    }

    /// <summary>Adds a message, which a job then sends. The caller saves the invoice.</summary>
    public Invoice Tell(Transaction transaction, Invoice invoice, MessageKind kind, MessageChannel channel)
    {
        if (channel == MessageChannel.None) return invoice;
        var message = new InvoiceMessage(
            transaction.NewStamp(), InvoiceTexts.Write(invoice, kind, channel, publicUrl.Of(invoice.PagePath)));
        transaction.Start(new SendInvoiceMessage(invoice.Id, message.Id));
        return invoice with { Messages = [.. invoice.Messages, message] };
    }

    private static MessageChannel ReceiptChannelOf(Invoice invoice) =>
        invoice.Channel == MessageChannel.None ? MessageChannel.Sms : invoice.Channel;

    private Invoice Publish(Transaction transaction, string state, Invoice invoice)
    {
        transaction.Publish(invoice.Realm, invoice.AppId, $"invoice.{state}", InvoiceView.Of(invoice, publicUrl));
        return invoice;
    }

    private sealed record Counter(long Last);
}
