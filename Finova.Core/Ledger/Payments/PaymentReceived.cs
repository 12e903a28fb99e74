using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>
/// What an app's callback URL is sent. <c>result</c> says only that money arrived: the bill is paid when <c>status</c> is <c>paid</c>.
/// </summary>
/// <param name="Amount">Without decimals if it is whole.</param>
/// <param name="Phone">Without the plus.</param>
public sealed record PaymentReceived(
    long WebhookId, string Transid, string Amount, Currency Currency, string? Phone, MerchantId AppId, string Memo, LipaNumber Utilityref,
    string Result, DateTimeOffset ReceivedAt, string Event, bool Livemode, MerchantId EntityId, ObjectId PaymentId,
    BillStatus Status, string AmountDue, PaymentException? Exception, string? ExternalId, Metadata Metadata, bool IsManual,
    ObjectId? InvoiceId, ObjectId? TransferId, ObjectId? SourcePaymentId)
{
    public const string EventName = "payment.received";

    public static PaymentReceived Of(Payment payment, Bill bill, Realm realm) => new(
        payment.WebhookId, payment.Remittance.Transid, payment.Amount.ShortText, payment.Amount.Currency, payment.Remittance.Phone?.Digits,
        bill.AppId, bill.Memo, bill.Number, "SUCCESS", payment.Stamp.At, EventName, realm.IsLive, bill.EntityId, payment.Id,
        bill.StatusAt(payment.Stamp.At), bill.AmountDue.Text, payment.Exception, bill.ExternalId, bill.Metadata, payment.IsManual,
        bill.InvoiceId, bill.TransferId, payment.SourcePaymentId);
}
