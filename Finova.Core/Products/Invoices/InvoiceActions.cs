using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>What a merchant does with an invoice: draft it, change it, send it, void it.</summary>
[Service]
public sealed class InvoiceActions(
    Writer writer, BillActions issuer, ExternalIds externalIds, InvoiceContents contents, InvoiceFinder invoices, PaymentFinder payments,
    PayoutFinder payouts,
    InvoiceStates states,
    Messenger messenger, Stamps stamps)
{
    public async Task<Result<InvoiceReply>> CreateAsync(Caller caller, NewInvoice request)
    {
        var (realm, book) = (caller.Realm, BookId.Of(caller.Realm, request.EntityId));
        if (await writer.EarlierResultAsync<Invoice>(book.Partition, caller.Operation) is { } earlier) return invoices.ReplyOf(earlier);
        if (!(await issuer.PayeeAsync(realm, request.AppId, request.EntityId)).IsOk(out var entity, out var refusal)
            || !(await contents.ReadAsync(realm, request, request.Items, entity.PayoutCurrency)).IsOk(out var layOver, out refusal)
            || !layOver(null).IsOk(out var content, out refusal))
        {
            return refusal;
        }
        var wanted = new ObjectId(Invoice.Kind, book.Key, stamps.Next());
        if (!(await externalIds.ReserveAsync<Invoice>(caller, request.ExternalId, wanted, Taken, IsVoided)).IsOk(out var id, out refusal))
            return refusal;

        var draft = new Invoice(id, realm, entity.AppId, entity.Id, entity.Facts.Name, await invoices.NewShortCodeAsync(realm, id), content)
        {
            DueOn = request.DueOn,
            ExternalId = request.ExternalId,
        };
        var created = await writer.WriteOnceAsync<Invoice>(book.Partition, caller.Operation, async transaction =>
            await ExternalIds.GuardAsync<Invoice>(transaction, id, Taken) is { } taken ? taken : states.Save(transaction, null, draft));
        return created.Map(invoices.ReplyOf);

        static bool IsVoided(Invoice holder) => holder.Status == InvoiceStatus.Voided;

        Refusal Taken(Invoice existing) => ExternalIds.Taken("invoice", $"Invoice {existing.Id}", invoices.ReplyOf(existing).Invoice);
    }

    public async Task<Result<InvoiceReply>> UpdateAsync(Caller caller, ObjectId id, InvoiceChanges changes)
    {
        if (!(await invoices.FindAsync(caller.Realm, id)).IsOk(out var found, out var refusal)
            || !(await contents.ReadAsync(caller.Realm, changes, changes.Items, found.Sums.Total.Currency))
                .IsOk(out var layOver, out refusal))
        {
            return refusal;
        }
        return await ChangeAsync(caller, found, (transaction, invoice) => Task.FromResult(invoice.Status != InvoiceStatus.Draft
            ? Refusal.InvalidState($"This invoice is {invoice.Status.Name()}, and only a draft can be changed.")
            : layOver(invoice.Content).Map(content => states.Save(transaction, invoice,
                invoice with { Content = content, DueOn = changes.Or(nameof(changes.DueOn), changes.DueOn, invoice.DueOn) }))));
    }

    /// <summary>A draft gets its number and its bill. One that is already sent has its link sent again.</summary>
    public async Task<Result<InvoiceReply>> SendAsync(Caller caller, ObjectId id, MessageChannel channel)
    {
        if (!(await invoices.FindAsync(caller.Realm, id)).IsOk(out var found, out var refusal)) return refusal;
        if (await writer.EarlierResultAsync<Invoice>(found.Book.Partition, caller.Operation) is { } earlier)
            return invoices.ReplyOf(earlier);
        var (content, bill) = (found.Content, (Bill?)null);
        if (found.Status == InvoiceStatus.Draft && !(await contents.RefreshAsync(caller.Realm, content)).IsOk(out content, out refusal))
            return refusal;
        if (messenger.WhyNot(caller.Realm, channel, content.Customer.Email) is { } unreachable) return unreachable;
        if (found.Status == InvoiceStatus.Draft && !(await DrawUpAsync(found with { Content = content })).IsOk(out bill, out refusal))
            return refusal;

        return await ChangeAsync(caller, found, async (transaction, invoice) => invoice.Status switch
        {
            InvoiceStatus.Draft when Stored.Json(invoice) != Stored.Json(found) =>
                Refusal.InvalidState("This draft was changed while it was being sent. Look at it, and send it again."),
            InvoiceStatus.Draft =>
                await states.IssueAsync(transaction, invoice, invoice with { Content = content, Channel = channel }, bill!),
            // Another request has just sent this draft, and its message serves both.
            InvoiceStatus.Sent when bill is not null => invoice,
            InvoiceStatus.Sent => states.Resend(transaction, invoice, channel),
            _ => Refusal.InvalidState($"This invoice is {invoice.Status.Name()}, so it cannot be sent."),
        });
    }

    public async Task<Result<InvoiceReply>> DeferAsync(Caller caller, ObjectId id, InvoiceDeferral request)
    {
        if (!(await invoices.FindAsync(caller.Realm, id)).IsOk(out var found, out var refusal)) return refusal;
        return await ChangeAsync(caller, found, async (transaction, invoice) =>
        {
            if (invoice.Status != InvoiceStatus.Sent)
                return Refusal.InvalidState("Only an invoice that is sent and unpaid can be given more time. A draft can be edited.");
            if (request.DueOn < EastAfrica.DayOf(transaction.Now)) return Refusal.BadField("due_on", "must not be in the past");
            BillHistory.Add(transaction, invoice.Bill!.Id, $"Due day set to {request.DueOn:d MMM yyyy}.",
                Correction.Of(caller, request.Reason));
            return await states.DeferAsync(transaction, invoice, request.DueOn);
        });
    }

    public async Task<Result<InvoiceReply>> VoidAsync(Caller caller, ObjectId id, string reason)
    {
        if (!(await invoices.FindAsync(caller.Realm, id)).IsOk(out var found, out var refusal)) return refusal;
        var query = new PaymentQuery { Alias = found.Bill?.Alias, Limit = 100 };
        var returned = found.Bill is null ? 0
            : await Lists.AllAsync(query, () => payments.PageAsync(caller.Realm, query)).CountAsync(HasGoneBackAsync);
        return await ChangeAsync(caller, found, (transaction, invoice) =>
            states.VoidAsync(transaction, invoice, Correction.Of(caller, reason), returned));

        // A refund that is still in transit could be canceled.
        async ValueTask<bool> HasGoneBackAsync(Payment payment, CancellationToken _) =>
            payment.Refundable.IsZero
            && (await payouts.RefundsOfAsync(caller.Realm, payment.Id)).All(refund => refund.HeldIn != LedgerAccount.InTransit);
    }

    /// <summary>The bill for a draft. Its memo is the invoice's number, which only the transaction that sends it knows.</summary>
    internal async Task<Result<Bill>> DrawUpAsync(Invoice draft) =>
        (await issuer.PayeeAsync(draft.Realm, draft.AppId, draft.EntityId)).IsOk(out var entity, out var refusal)
            ? await issuer.DrawUpAsync(draft.Realm, entity,
                new BillDraft(
                    draft.Content.Customer.Name, Memo: "", draft.Sums.Total, draft.Content.Metadata, draft.ExternalId,
                    draft.Content.FeeBearer))
            : refusal;

    private async Task<Result<InvoiceReply>> ChangeAsync(
        Caller caller, Invoice found, Func<Transaction, Invoice, Task<Result<Invoice>>> change) =>
        (await writer.WriteOnceAsync(found.Book.Partition, caller.Operation, async transaction =>
            await change(transaction, (await transaction.ReadAsync<Invoice>(found.Id.RowKey))!))).Map(invoices.ReplyOf);
}
