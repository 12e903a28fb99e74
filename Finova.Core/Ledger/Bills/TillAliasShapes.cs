using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public sealed class NewTillAlias : Request
{
    public required MerchantId AppId { get; init; }
    public required MerchantId EntityId { get; init; }
    public required string Name { get; init; }

    [MaxLength(500), Description("Your own reference, such as an invoice number. It comes back in the webhook.")]
    public required string Memo { get; init; }

    [Description("What the entity gets. The fee goes on top.")]
    public required Amount MerchantAmount { get; init; }

    public required Currency Currency { get; init; }
    public DateTimeOffset? ExpiresAt { get; init; }

    [MaxLength(255), Description("Unique in your account and mode. A repeat gets 409 with the existing Lipa Number.")]
    public string? ExternalId { get; init; }

    public Metadata? Metadata { get; init; }

    protected internal override void Check(Problems problems)
    {
        if (MerchantAmount is not null) problems.Take(nameof(MerchantAmount), MerchantAmount.MovingIn(Currency ?? Currency.Tzs));
    }
}

public sealed class TillAliasQuery : PageQuery
{
    public MerchantId? AppId { get; init; }
    public MerchantId? EntityId { get; init; }
    public BillStatus? Status { get; init; }
    [MaxLength(255)] public string? ExternalId { get; init; }
}

public sealed record TillAliasView(
    LipaNumber Alias, MerchantId AppId, MerchantId EntityId, string Name, string Memo, string ExpectedTotal, Currency Currency,
    bool IsActive, string MerchantAmount, string Fee, string FeeWaived, string AmountPaid, string AmountDue, BillStatus Status, string Qr,
    DateTimeOffset? ExpiresAt, string? ExternalId, Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt)
{
    public static TillAliasView Of(Bill bill, Realm realm, DateTimeOffset now, LipaNumberSettings settings) => new(
        bill.Number, bill.AppId, bill.EntityId, bill.Name, bill.Memo, bill.Total.Text, bill.Currency, bill.IsActiveAt(now),
        bill.MerchantAmount.Text, (bill.Total - bill.MerchantAmount).Text, bill.FeeWaived.Text, bill.AmountPaid.Text, bill.AmountDue.Text,
        bill.StatusAt(now), TanQr.For(bill.Number, bill.PayeeName, bill.AmountDue, settings),
        bill.ExpiresAt, bill.ExternalId, bill.Metadata, realm.IsLive, bill.Stamp.At);
}

public sealed record TillAliasReply(TillAliasView TillAlias);
