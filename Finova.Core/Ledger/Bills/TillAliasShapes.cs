using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

public sealed class NewTillAlias : Request
{
    public required MerchantId AppId { get; init; }
    public required MerchantId EntityId { get; init; }
    public required string Name { get; init; }

    [MaxLength(500), Description("Your own reference, such as an invoice number. It comes back in the webhook.")]
    public required string Memo { get; init; }

    [Description("What the entity bills. The fee goes on top, unless the entity bears it.")]
    public required Amount MerchantAmount { get; init; }

    public required Currency Currency { get; init; }
    [Description("By default, its entity's.")]
    public FeeBearer? FeeBearer { get; init; }

    public DateTimeOffset? ExpiresAt { get; init; }

    [MaxLength(255), Description("Unique in your account and mode. A repeat gets 409 with the existing Lipa Number.")]
    public string? ExternalId { get; init; }

    [Description("Where reminders go. By default, its customer's.")]
    public PhoneNumber? Phone { get; init; }

    [Description("After this day it is overdue, and can still be paid.")]
    public DateOnly? DueOn { get; init; }

    [Description("Who owes it. Their payer account then covers it.")]
    public ObjectId? CustomerId { get; init; }

    public Metadata? Metadata { get; init; }

    protected internal override void Check(Problems problems)
    {
        if (MerchantAmount is not null) problems.Take(nameof(MerchantAmount), MerchantAmount.MovingIn(Currency ?? Currency.Tzs));
    }
}

public sealed class TillAliasChanges : Request
{
    [NotClearable, Description("It is priced by the bill's own fee terms. Raising a paid bill opens it again.")]
    public Amount? MerchantAmount { get; init; }

    [NotClearable] public string? Name { get; init; }

    [NotClearable, MaxLength(500)] public string? Memo { get; init; }

    public DateTimeOffset? ExpiresAt { get; init; }

    [Description("Where reminders go. By default, its customer's.")]
    public PhoneNumber? Phone { get; init; }

    [Description("After this day it is overdue, and can still be paid.")]
    public DateOnly? DueOn { get; init; }

    [Description("Who owes it. Their payer account then covers it.")]
    public ObjectId? CustomerId { get; init; }

    public Metadata? Metadata { get; init; }

    [MaxLength(500), Description("For the bill's history.")]
    public string? Reason { get; init; }
}

public enum BillFilter { Unpaid, Partial, Paid, Closed, Open }

public sealed class TillAliasQuery : PageQuery
{
    public MerchantId? AppId { get; init; }
    public MerchantId? EntityId { get; init; }
    [Description("`open` is both `unpaid` and `partial`.")]
    public BillFilter? Status { get; init; }
    [MaxLength(255)] public string? ExternalId { get; init; }
}

public sealed record TillAliasView(
    LipaNumber Alias, MerchantId AppId, MerchantId EntityId, string Name, string Memo, string ExpectedTotal, Currency Currency,
    bool IsActive, string MerchantAmount, string Fee, string FeeWaived, string AmountPaid, string AmountDue, string? AmountReturned,
    FeeBearer FeeBearer, BillStatus Status, string Qr,
    PhoneNumber? Phone, DateOnly? DueOn, int DaysOverdue, ObjectId? CustomerId,
    DateTimeOffset? ExpiresAt, string? ExternalId, Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt)
{
    public static TillAliasView Of(Bill bill, Realm realm, DateTimeOffset now, LipaNumberSettings settings) => new(
        bill.Number, bill.AppId, bill.EntityId, bill.Name, bill.Memo, bill.Total.Text, bill.Currency, bill.IsActiveAt(now),
        bill.MerchantAmount.Text, bill.Fee.Text, bill.FeeWaived.Text, bill.AmountPaid.Text, bill.AmountDue.Text,
        bill.AmountReturned?.Text, bill.FeeBearer, bill.StatusAt(now), TanQr.For(bill.Number, bill.PayeeName, bill.AmountDue, settings),
        bill.Phone, bill.DueOn, bill.DaysOverdueAt(now), bill.CustomerId,
        bill.ExpiresAt, bill.ExternalId, bill.Metadata, realm.IsLive, bill.Stamp.At);
}

public sealed record TillAliasReply(TillAliasView TillAlias);
