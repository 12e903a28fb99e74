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

    public Metadata? Metadata { get; init; }
}

public sealed record ChargebackView(
    ObjectId Id, MerchantId EntityId, string Amount, string FromReserve, string FromAvailable, Currency Currency, string Reason,
    string? Transid, ObjectId? PaymentId, Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt);

public sealed record ChargebackReply(ChargebackView Chargeback);
