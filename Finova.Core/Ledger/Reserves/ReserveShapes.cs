using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public sealed record HoldView(string Amount, DateOnly ReleaseOn);

public sealed record ReserveView(MerchantId EntityId, string Balance, Currency Currency, IReadOnlyList<HoldView> Holds, bool Livemode);

public sealed record ReserveReply(ReserveView Reserve);

public sealed class NewChargeback : Request
{
    public required MerchantId EntityId { get; init; }
    public required Amount Amount { get; init; }
    [MaxLength(500)] public required string Reason { get; init; }

    [MaxLength(255), Description("The payment that was charged back. What is charged back cannot also be refunded.")]
    public string? Transid { get; init; }

    [Description("With `transid`: whether what was not excess is owed again. By default, only on a `partial` bill.")]
    public bool? Reopen { get; init; }

    public Metadata? Metadata { get; init; }
}

public sealed class ChargebackQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }
}

public sealed record ChargebackView(
    ObjectId Id, MerchantId EntityId, string Amount, string FromExcess, string FromReserve, string FromAvailable, Currency Currency,
    string Reason, string? Transid, ObjectId? PaymentId, bool IsReversed, Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt)
{
    public static ChargebackView Of(Chargeback one, MerchantId entity, Realm realm) => new(
        one.Id, entity, one.Amount.Text, one.FromExcess.Text, one.FromReserve.Text, (one.Amount - one.FromExcess - one.FromReserve).Text,
        one.Amount.Currency, one.Reason, one.Transid, one.PaymentId, one.IsReversed, one.Metadata, realm.IsLive, one.Stamp.At);
}

public sealed record ChargebackReply(ChargebackView Chargeback);
