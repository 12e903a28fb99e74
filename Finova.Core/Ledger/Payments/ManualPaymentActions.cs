using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public enum ManualMethod { Cash, Cheque, BankDeposit, Other }

public sealed class NewManualPayment : Request, IBillChoice
{
    [Description("Give this or `invoice_id`.")]
    public LipaNumber? Alias { get; init; }

    public ObjectId? InvoiceId { get; init; }

    [Description("What the entity took. It counts against the `merchant_amount` still owed, and that part of the fee is waived.")]
    public required Amount Amount { get; init; }

    public required ManualMethod Method { get; init; }

    [MaxLength(255), Description("Your receipt's or the cheque's number.")]
    public string? Reference { get; init; }

    [Description("The day that the entity got it, if that was before today.")]
    public DateOnly? PaidOn { get; init; }

    public Metadata? Metadata { get; init; }
}

/// <summary>Records money that an entity took itself. It is journalled, and adds nothing to what Finova owes.</summary>
[Service]
public sealed class ManualPaymentActions(
    Writer writer, BillFinder bills, BillOwners owners, PaymentRecorder payments, Transids transids, Stamps stamps)
{
    public async Task<Result<PaymentReply>> RecordAsync(Caller caller, NewManualPayment request, string requestId)
    {
        if (!(await bills.FindAsync(caller.Realm, request)).IsOk(out var found, out var refusal)) return refusal;
        if (!request.Amount.MovingIn(found.Currency).IsOk(out var amount, out refusal)) return Refusal.BadField("amount", refusal.Message);
        if (owners.Of(found.OwnerId)?.WhyNoCash is { } owned) return owned;
        var book = found.Id.BookIn(caller.Realm);
        var remittance = new Remittance(
            $"MANUAL-{caller.Operation.Text("transid", 16).ToUpperInvariant()}", found.Number.Value, request.Amount, found.Currency.Code,
            RemittanceResult.Success, Phone: null, request.Method.Name(), request.Reference);
        var claim = await transids.ClaimOwnAsync(new TransidClaim(stamps.Next(), remittance, new BillAddress(book, found.Id), requestId));

        var recorded = await writer.WriteOnceAsync<Payment>(book.Partition, caller.Operation, async transaction =>
        {
            var bill = (await transaction.ReadAsync<Bill>(found.Id.RowKey))!;
            if (bill.WhyNotPayableAt(transaction.Now) is { } closed) return closed;
            if (request.PaidOn > EastAfrica.DayOf(transaction.Now)) return Refusal.BadField("paid_on", "must not be in the future");
            // A part payment can leave cents owing, and cash has none.
            return amount > bill.OwedInCash.RoundUpToPayable()
                ? Refusal.BadField(
                    "amount", $"must be at most {bill.OwedInCash.RoundUpToPayable().Written}, which is what is owed without the fee")
                : await payments.RecordManualAsync(transaction, book, bill, claim, request);
        });
        return recorded.Map(payment => new PaymentReply(payment.View(caller.Realm)));
    }
}
