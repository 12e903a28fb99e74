using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text;

namespace Finova.Core.Intake;

public sealed class NewTestPayment : Request
{
    public required LipaNumber Alias { get; init; }

    [Description("By default what is due, or the whole total if the bill is already paid.")]
    public Amount? Amount { get; init; }

    [MaxLength(255), Description("Send one twice to see a duplicate dropped.")]
    public string? Transid { get; init; }

    [Description("The payer. The default is +255787000001.")]
    public PhoneNumber? Phone { get; init; }
}

/// <summary>The notification that was sent. Like a real one, it is booked a moment after the reply.</summary>
public sealed record TestPaymentView(string Transid, LipaNumber Alias, string Amount, Currency Currency, bool Livemode);

public sealed record TestPaymentReply(TestPaymentView Payment);

/// <summary>Pays a test Lipa Number through the same intake as the aggregator.</summary>
public sealed class TestPayments(TipsIntake intake, BillFinder bills, Writer writer)
{
    public async Task<Result<TestPaymentReply>> PayAsync(Caller caller, NewTestPayment request, string requestId)
    {
        if (caller.Realm.IsLive) return Refusal.Forbidden("test_key_required", "Only a test key can make a test payment.");
        if (!(await bills.FindAsync(caller.Realm, request.Alias)).IsOk(out var bill, out var refusal)) return refusal;
        var due = (bill.AmountDue.IsZero ? bill.Total : bill.AmountDue).RoundUpToPayable();
        if (!(request.Amount ?? new Amount(Math.Min(due.Major, Amount.Max))).PayableIn(bill.Currency).IsOk(out var amount, out refusal))
            return Refusal.BadField("amount", refusal.Message);

        var planned = new TestPaymentView(request.Transid ?? $"TEST-{caller.Operation.Text("transid", 12).ToUpperInvariant()}", bill.Number, amount.Text, bill.Currency, false);
        // What is due changes once the payment is booked, so a later try must send what the first one did.
        var sent = (await writer.WriteOnceAsync(bill.Id.BookIn(caller.Realm).Partition, caller.Operation, _ => Task.FromResult<Result<TestPaymentView>>(planned))).Value;
        var body = Wire.Json(new { sent.Transid, Utilityref = sent.Alias, sent.Amount, sent.Currency, Msisdn = request.Phone?.Digits ?? "255787000001", Operator = "TEST" });
        return (await intake.NotifyAsync(Mode.Test, Encoding.UTF8.GetBytes(body), requestId, caller.Account)).Map(_ => new TestPaymentReply(sent));
    }
}
