using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>An invoice as the owner of its bill.</summary>
[Service]
public sealed class InvoiceBills(IStore store, InvoiceStates states) : IBillOwner
{
    public string IdKind => Invoice.Kind;

    public Refusal WhyNotClosed => Refusal.InvalidState("This Lipa Number is an invoice's. Void the invoice instead.");

    public Refusal WhyNotChanged => Refusal.InvalidState(
        "This Lipa Number is an invoice's. Give the invoice a credit note or more time, or void it and send another.");

    public async Task<Result<ObjectId>> FindBillAsync(Realm realm, ObjectId id)
    {
        if (!(await store.FindAsync<Invoice>(realm, Invoice.Kind, id, InvoiceFinder.Absent)).IsOk(out var invoice, out var absent))
            return absent;
        return invoice.Bill is { } bill ? bill.Id : Refusal.InvalidState($"This invoice is {invoice.Status.Name()}, so it cannot be paid.");
    }

    public Task FollowPaymentAsync(Transaction transaction, Bill bill, Payment payment) =>
        states.FollowBillAsync(transaction, bill, payment);

    public Task FollowCorrectionAsync(Transaction transaction, Bill bill, Payment? payment) =>
        states.FollowBillAsync(transaction, bill, payment);
}
