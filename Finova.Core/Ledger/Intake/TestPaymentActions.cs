using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public sealed class NewTestPayment : Request
{
    public required LipaNumber Alias { get; init; }

    [Description("By default what is due, or the whole total if the bill is already paid.")]
    public Amount? Amount { get; init; }

    [MaxLength(255), Description("One that has been used books nothing, and the reply shows the payment that it first made.")]
    public string? Transid { get; init; }

    [Description("The payer. The default is +255787000001.")]
    public PhoneNumber? Phone { get; init; }
}

/// <summary>Pays a test Lipa Number through the same intake as the aggregator.</summary>
[Service]
public sealed class TestPaymentActions(Inbox inbox, BookingDriver booking, BillFinder bills, PaymentFinder payments, Writer writer,
    Stamps stamps)
{
    public async Task<Result<PaymentReply>> PayAsync(Caller caller, NewTestPayment request, string requestId)
    {
        if (caller.Realm.IsLive) return Refusal.Forbidden("test_key_required", "Only a test key can make a test payment.");
        if (!(await bills.FindAsync(caller.Realm, request.Alias)).IsOk(out var bill, out var refusal)) return refusal;
        if (bill.IsStanding && request.Amount is null) return Refusal.BadField("amount", "is required for a payer account's number");
        var due = (bill.AmountDue.IsZero ? bill.Total : bill.AmountDue).RoundUpToPayable();
        if (!(request.Amount ?? new Amount(Math.Min(due.Major, Amount.Max))).PayableIn(bill.Currency).IsOk(out var amount, out refusal))
            return Refusal.BadField("amount", refusal.Message);

        var planned = new Plan(request.Transid?.Trim() ?? $"TEST-{caller.Operation.Text("transid", 12).ToUpperInvariant()}", amount);
        // What is due changes once the payment is booked, so a later try must send what the first one did.
        var plan = (await writer.WriteOnceAsync(bill.Id.BookIn(caller.Realm).Partition, caller.Operation, _ =>
            Task.FromResult<Result<Plan>>(planned))).Value;
        var body = Wire.Json(new
        {
            plan.Transid,
            Utilityref = bill.Number,
            Amount = plan.Amount.Text,
            bill.Currency,
            Msisdn = request.Phone?.Digits ?? "255787000001",
            Operator = "TEST",
        });
        var notification = new Notification(
            stamps.Next(), Mode.Test, NotificationStep.Notification, Encoding.UTF8.GetBytes(body), requestId, caller.Account);
        await inbox.StoreAsync(notification);
        // The queue trigger will find it booked. Booking it here as well lets the reply show the payment.
        var claim = await booking.BookAsync(notification, orchestrations: null);
        var booked = await payments.WithTransidAsync(caller.Realm, plan.Transid);
        return (booked.FirstOrDefault(one => one.Id == claim?.PaymentId) ?? booked.FirstOrDefault()) is { } payment
            ? new PaymentReply(payment.View(caller.Realm))
            : Refusal.BadField("transid", "cannot be booked");
    }

    private sealed record Plan(string Transid, Money Amount);
}
