using System.Globalization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Each step in an invoice's life, together with all that follows from it, in its book's transaction.</summary>
[Service]
public sealed class InvoiceStates(PublicUrl publicUrl, FiscalQueue fiscal, SubscriptionPeriods periods)
{
    private const int MaxSentByHand = 10;

    /// <summary>Messages are stored in their invoice, which must never grow too large to take a payment.</summary>
    private const int MaxMessagesKept = 30;

    private const string CounterKey = "invoice-counter";

    /// <summary>Takes the book's next number in the commit that uses it, which is why there are no gaps.</summary>
    public async Task<Result<Invoice>> IssueAsync(Transaction transaction, Invoice? before, Invoice draft, Bill bill,
        bool isScheduled = false)
    {
        var counter = new Counter(((await transaction.ReadAsync<Counter>(CounterKey))?.Last ?? 0) + 1);
        var number = counter.Last.ToString("D6", CultureInfo.InvariantCulture);
        if (await transaction.AddAsync(draft.Realm,
            draft.WithPayer(bill) with { Memo = $"INV-{number}", InvoiceId = draft.Id }) is { } lost)
        {
            return lost;
        }

        transaction.Put(CounterKey, counter);
        PlanReminders(transaction, draft);
        var face = new InvoiceBill(bill.Id, number, bill.Number, transaction.Now, bill.Total, bill.Total, bill.Total).Following(bill);
        var sent = draft with { Status = InvoiceStatus.Sent, Bill = face, PayeeName = bill.PayeeName };
        return Save(transaction, before, Tell(transaction, sent, MessageKind.Invoice, sent.Channel, isScheduled));
    }

    public Result<Invoice> Resend(Transaction transaction, Invoice invoice, MessageChannel channel) =>
        channel == MessageChannel.None ? invoice
        : invoice.Messages.Count(one => one.Message.Kind == MessageKind.Invoice) >= MaxSentByHand
            ? Refusal.InvalidState($"This invoice has been sent {MaxSentByHand} times.")
            : Save(transaction, invoice, Tell(transaction, invoice with { Channel = channel }, MessageKind.Invoice, channel));

    /// <summary>Closes the bill in the same commit, so money either came first and stops this, or comes after and is late.</summary>
    /// <param name="returned">How many of its payments have gone back to their payers.</param>
    public async Task<Result<Invoice>> VoidAsync(Transaction transaction, Invoice invoice, Correction correction, int returned)
    {
        if (invoice.Status == InvoiceStatus.Voided) return Refusal.InvalidState("This invoice is already voided.");
        if (invoice.PaidAt is not null) return Refusal.InvalidState("This invoice has been paid. Use a refund.");
        if (invoice.Bill is { } face && returned < (await transaction.ReadBillAsync(face.Id)).PaymentCount)
        {
            return Refusal.InvalidState("Part of this invoice has been paid. It can be voided once all of that is refunded and paid. "
                + "To keep what was paid, give a credit note for the rest.");
        }
        return await EndAsVoidAsync(transaction, invoice, correction);
    }

    public async Task<Invoice> EndAsVoidAsync(Transaction transaction, Invoice before, Correction correction)
    {
        var invoice = before with { Status = InvoiceStatus.Voided, VoidReason = correction.Reason, IsOverdue = false };
        if (before.Bill is { } face)
        {
            _ = (await transaction.CloseBillAsync(face.Id)).Value;
            BillHistory.Add(transaction, face.Id, "The invoice was voided.", correction);
            invoice = Tell(transaction, invoice, MessageKind.Void, invoice.Channel);
        }
        await periods.FollowAsync(transaction, before, invoice);
        return Save(transaction, before, invoice);
    }

    /// <summary>Called for every payment and correction of an invoice's bill. The invoice is paid exactly while nothing is due.</summary>
    public async Task FollowBillAsync(Transaction transaction, Bill bill, Payment? payment)
    {
        var before = (await transaction.ReadAsync<Invoice>(bill.InvoiceId!.RowKey))!;
        var face = before.Bill!.Following(bill);
        if (face == before.Bill) return;
        var tenders = Tender.AddingUpTo(bill.MerchantAmount - bill.Creditable(), before.Tenders, payment);
        var invoice = before with { Bill = face, Tenders = tenders };
        if (before.Status == InvoiceStatus.Sent && bill.AmountDue.IsZero) await MarkPaidAsync(transaction, before, invoice);
        else if (before.PaidAt is not null && bill.AmountDue.IsPositive) await ReopenAsync(transaction, before, invoice);
        else if (before.Status == InvoiceStatus.Sent && face.Paid > before.Bill.Paid) NotePartPayment(transaction, before, invoice);
        else Save(transaction, before, invoice);
    }

    public async Task<Invoice> DeferAsync(Transaction transaction, Invoice before, DateOnly dueOn)
    {
        var invoice = before with { DueOn = dueOn, IsOverdue = false, ChaseRound = before.ChaseRound + 1 };
        await transaction.ChangeBillAsync(invoice.Bill!.Id, invoice.WithPayer);
        PlanReminders(transaction, invoice);
        await periods.FollowAsync(transaction, before, invoice);
        return Publish(transaction, "deferred", Save(transaction, before, invoice));
    }

    /// <summary>Takes in TRA's answer, or the lack of one. The first also releases the news that the invoice is paid.</summary>
    public void FollowTra(Transaction transaction, Invoice before, bool isIssued)
    {
        if (before.PaidAt is null)
        {
            // It has been reopened while its receipt was on the way.
            if (isIssued) Save(transaction, before, before with { WasReceiptIssued = true });
            return;
        }
        var invoice = before with { Status = isIssued ? InvoiceStatus.FiscalIssued : InvoiceStatus.FiscalPending };
        if (before.IsHeld) invoice = AnnouncePaid(transaction, invoice);
        if (before.IsHeld || isIssued) Save(transaction, before, invoice);
    }

    public async Task<Invoice> MarkOverdueAsync(Transaction transaction, Invoice invoice)
    {
        await periods.FollowAsync(transaction, invoice, invoice with { IsOverdue = true });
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
    public Invoice Tell(Transaction transaction, Invoice invoice, MessageKind kind, MessageChannel channel, bool isScheduled = false)
    {
        if (channel == MessageChannel.None) return invoice;
        var message = new InvoiceMessage(transaction.NewStamp(), Write(invoice, kind, channel), IsScheduled: isScheduled);
        transaction.Start(new SendInvoiceMessage(invoice.Id, message.Id));
        // Those of the invoice itself stay, since they count towards MaxSentByHand.
        var forgotten = invoice.Messages.Where(one => one.Status != MessageStatus.Pending && one.Message.Kind != MessageKind.Invoice)
            .Take(invoice.Messages.Count + 1 - MaxMessagesKept);
        return invoice with { Messages = [.. invoice.Messages.Except(forgotten), message] };
    }

    public OutgoingMessage Write(Invoice invoice, MessageKind kind, MessageChannel channel) =>
        InvoiceTexts.Write(invoice, kind, channel, publicUrl.Of(invoice.PagePath));

    private static void PlanReminders(Transaction transaction, Invoice invoice)
    {
        if (invoice.DueOn is { } due)
            transaction.Schedule(new ChaseInvoice(invoice.Id, Step: 0, invoice.ChaseRound), EastAfrica.StartOf(due.AddDays(1)));
    }

    private void NotePartPayment(Transaction transaction, Invoice before, Invoice invoice)
    {
        invoice = Tell(transaction, invoice, MessageKind.PartPayment, invoice.Channel);
        Publish(transaction, "partially_paid", Save(transaction, before, invoice));
    }

    /// <summary>An invoice gets its TRA receipt when it is first paid, and never a second.</summary>
    private async Task MarkPaidAsync(Transaction transaction, Invoice before, Invoice invoice)
    {
        invoice = invoice with { Status = InvoiceStatus.Paid, PaidAt = transaction.Now, IsOverdue = false };
        await periods.FollowAsync(transaction, before, invoice);
        if (invoice.Receipt is not null)
        {
            var status = invoice.WasReceiptIssued ? InvoiceStatus.FiscalIssued : InvoiceStatus.FiscalPending;
            Save(transaction, before, AnnouncePaid(transaction, invoice with { Status = status }));
            return;
        }
        var sold = invoice with { Content = invoice.Content with { Sums = invoice.Sums.Less(invoice.Credits) } };
        invoice = invoice with { Receipt = await fiscal.AddReceiptAsync(transaction, sold) };
        if (invoice.IsHeld) transaction.Put(invoice.Id.RowKey, invoice);
        else Save(transaction, before, Tell(transaction, invoice, MessageKind.Receipt, ReceiptChannelOf(invoice)));
    }

    private Invoice AnnouncePaid(Transaction transaction, Invoice invoice)
    {
        invoice = Tell(transaction, invoice, MessageKind.Receipt, ReceiptChannelOf(invoice));
        transaction.Publish(
            invoice.Realm, invoice.AppId, "invoice.paid", InvoiceView.Of(invoice, publicUrl) with { Status = InvoiceStatus.Paid });
        return invoice;
    }

    private async Task ReopenAsync(Transaction transaction, Invoice before, Invoice invoice)
    {
        invoice = invoice with
        {
            Status = InvoiceStatus.Sent,
            PaidAt = null,
            WasReceiptIssued = before.IssuedReceipt is not null,
            ChaseRound = before.ChaseRound + 1,
        };
        await transaction.ChangeBillAsync(invoice.Bill!.Id, invoice.WithPayer);
        PlanReminders(transaction, invoice);
        await periods.FollowAsync(transaction, before, invoice);
        Save(transaction, before, invoice);
    }

    private static MessageChannel ReceiptChannelOf(Invoice invoice) =>
        invoice.Channel == MessageChannel.None ? MessageChannel.Sms : invoice.Channel;

    public Invoice Publish(Transaction transaction, string state, Invoice invoice)
    {
        transaction.Publish(invoice.Realm, invoice.AppId, $"invoice.{state}", InvoiceView.Of(invoice, publicUrl));
        return invoice;
    }

    internal sealed record Counter(long Last);
}
