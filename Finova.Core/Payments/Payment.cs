namespace Finova.Core.Payments;

/// <summary>Money that arrived for a bill. Its amount is always its merchant amount, its fee and its excess together.</summary>
/// <param name="Sequence">Its entry in the book.</param>
public sealed record Payment(
    ObjectId Id, ObjectId BillId, LipaNumber Number, MerchantId AppId, MerchantId EntityId, string Memo, Remittance Remittance,
    Money Amount, Money MerchantAmount, Money Fee, Money Excess, PaymentException? Exception, long Sequence, long WebhookId, string RequestId) : IListed
{
    public const string Kind = "pay";

    public Stamp Stamp => Id.Stamp;

    public PaymentView View(Realm realm) => new(
        Id, Remittance.Transid, Number, AppId, EntityId, Memo, Amount.Text, MerchantAmount.Text, Fee.Text, Excess.Text, Amount.Currency,
        Exception, Remittance.Channel, Remittance.Phone, Remittance.Reference, WebhookId, realm.IsLive, Stamp.At);
}

public sealed record PaymentView(
    ObjectId Id, string Transid, LipaNumber Alias, MerchantId AppId, MerchantId EntityId, string Memo,
    string Amount, string MerchantAmount, string Fee, string Excess, Currency Currency,
    PaymentException? Exception, string? Channel, PhoneNumber? Phone, string? Reference, long WebhookId, bool Livemode, DateTimeOffset CreatedAt);

public sealed record PaymentReply(PaymentView Payment);
