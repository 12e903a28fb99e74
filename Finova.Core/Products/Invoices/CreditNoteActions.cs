using System.Globalization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

[Service]
public sealed class CreditNoteActions(Writer writer, Lists lists, InvoiceFinder invoices, InvoiceStates states, BillCorrections corrections)
{
    private const string CounterKey = "credit-note-counter";

    public async Task<Result<CreditNoteReply>> CreateAsync(Caller caller, ObjectId invoiceId, NewCreditNote request)
    {
        if (!(await invoices.FindAsync(caller.Realm, invoiceId)).IsOk(out var found, out var absent)) return absent;
        var made = await writer.WriteOnceAsync<CreditNote>(found.Book.Partition, caller.Operation, async transaction =>
        {
            var invoice = (await transaction.ReadAsync<Invoice>(invoiceId.RowKey))!;
            if (WhyNot(invoice) is { } wrongState) return wrongState;
            var bill = await corrections.ReadAsync(transaction, caller.Realm, invoice.Bill!.Id);
            if (!GroupsOf(request, invoice, bill.Creditable()).IsOk(out var groups, out var refusal)) return refusal;

            var counter = new InvoiceStates.Counter(((await transaction.ReadAsync<InvoiceStates.Counter>(CounterKey))?.Last ?? 0) + 1);
            var note = new CreditNote(new ObjectId(CreditNote.Kind, invoiceId.BookKey, transaction.NewStamp()),
                counter.Last.ToString("D6", CultureInfo.InvariantCulture), invoiceId, groups, request.Reason);
            transaction.Put(CounterKey, counter);
            transaction.Add(note.Id.RowKey, note);
            transaction.List(ListOf(caller.Realm, invoiceId), note.Stamp, note.Id.RowKey);
            return await CreditAsync(transaction, invoice, bill, note, Correction.Of(caller, request.Reason)) is { } refused ? refused
                : note;
        });
        return made.Map(note => new CreditNoteReply(note.View(caller.Realm)));
    }

    public async Task<Result<Page<CreditNoteView>>> ListAsync(Realm realm, ObjectId invoiceId, PageQuery query) =>
        (await invoices.FindAsync(realm, invoiceId)).Refusal is { } absent ? absent
        : (await lists.PageAsync<CreditNote>(ListOf(realm, invoiceId), query)).Map(note => note.View(realm));

    private static ListName ListOf(Realm realm, ObjectId invoice) => realm.List("credit-notes").Where("of", invoice.ToString());

    private static Refusal? WhyNot(Invoice invoice) => invoice.Status switch
    {
        InvoiceStatus.Sent => null,
        InvoiceStatus.Draft => Refusal.InvalidState("This invoice is a draft. Change its lines instead."),
        InvoiceStatus.Voided => Refusal.InvalidState("This invoice is voided, so nothing is owed on it."),
        _ => Refusal.InvalidState("This invoice is paid. Refund the amount and reopen the bill, and then credit it."),
    };

    /// <summary>All that is unpaid is spread over the tax codes, by what is left of each.</summary>
    private static Result<TaxGroup[]> GroupsOf(NewCreditNote request, Invoice invoice, Money unpaid)
    {
        var amount = unpaid;
        if (unpaid.IsZero)
            return Refusal.InvalidState("Only Finova's fee is unpaid on this invoice, and a credit note cannot take that off.");
        if (request.Amount is { } asked && !asked.MovingIn(unpaid.Currency).IsOk(out amount, out var bad))
            return Refusal.BadField("amount", bad.Message);
        if (amount > unpaid)
            return Refusal.BadField("amount", $"must be at most the {unpaid.Written} that is unpaid: refund anything more");

        var left = invoice.Sums.Less(invoice.Credits).Groups
            .Where(group => group.Gross.IsPositive && (request.TaxCode ?? group.Code) == group.Code).ToList();
        var whole = left.Sum(group => group.Gross.Minor);
        if (left.Count > 1 && amount < unpaid) return Refusal.BadField("tax_code", "is required, since this invoice has several");
        if (amount.Minor > whole)
            return Refusal.BadField("tax_code", $"has only {new Money(whole, amount.Currency).Written} left on this invoice");
        var running = 0L;
        return left.Select(group =>
        {
            var before = amount.Share(running, whole);
            return TaxGroup.Within(amount.Share(running += group.Gross.Minor, whole) - before, group.Code, group.Rate);
        }).ToArray();
    }

    private async Task<Refusal?> CreditAsync(Transaction transaction, Invoice invoice, Bill bill, CreditNote note, Correction correction)
    {
        var credits = invoice.Credits.Concat(note.Groups.Select(group => new Credit(group.Code, group.Gross))).GroupBy(one => one.Code)
            .Select(same => new Credit(same.Key, Money.Sum(same.Select(one => one.Amount), bill.Currency)));
        invoice = states.Save(transaction, invoice, invoice with { Credits = [.. credits] });
        var (isAll, what) = (note.Amount == bill.Creditable(), $"Credit note {note.Number} took off {note.Amount.Written}.");
        // A refund of whole shillings can leave cents behind, which are no sale.
        if (isAll && (bill.MerchantAmount - note.Amount).RoundDownToPayable().IsZero)
        {
            BillHistory.Add(transaction, bill.Id, what, correction);
            states.Publish(transaction, "credited", await states.EndAsVoidAsync(transaction, invoice, correction));
            return null;
        }
        if (!(isAll ? bill.WrittenOff() : bill.Repriced(bill.MerchantAmount - note.Amount)).IsOk(out var after, out var refusal))
            return refusal;
        await corrections.SaveAsync(transaction, after, what, correction);
        invoice = (await transaction.ReadAsync<Invoice>(invoice.Id.RowKey))!;
        invoice = states.Save(transaction, invoice, states.Tell(transaction, invoice, MessageKind.CreditNote, invoice.Channel));
        states.Publish(transaction, "credited", invoice);
        return null;
    }
}
