using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>The details that a request can be given later.</summary>
public class PaymentRequestChanges : Request
{
    [Description("Needed for `mobile_money`.")]
    public PhoneNumber? Phone { get; init; }

    [Description("Needed for `card` and `bank_transfer`.")]
    public Email? Email { get; init; }

    [MaxLength(40), Description("The customer's wallet, such as `MPESA` or `MTN`. Without it the provider works it out.")]
    public string? MobileProvider { get; init; }

    public Metadata? Metadata { get; init; }
}

public sealed class NewPaymentRequest : PaymentRequestChanges, IBillChoice
{
    public required RequestChannel Channel { get; init; }

    [Description("By default Selcom for a Tanzanian wallet, and Flutterwave for the rest.")]
    public ChargeProvider? Provider { get; init; }

    [Description("An existing bill. The request is for what is due on it.")]
    public LipaNumber? Alias { get; init; }

    [Description("With a payer account's `alias`: how much to ask for.")]
    public Amount? Amount { get; init; }

    [Description("An invoice that has been sent, in place of `alias`.")]
    public ObjectId? InvoiceId { get; init; }

    public MerchantId? AppId { get; init; }
    public MerchantId? EntityId { get; init; }

    [Description("For a new bill: what the entity gets. The fee goes on top.")]
    public Amount? MerchantAmount { get; init; }

    public Currency? Currency { get; init; }

    [Description("For a new bill: what the customer is paying for.")]
    public string? Name { get; init; }

    [MaxLength(500), Description("For a new bill: your own reference.")]
    public string? Memo { get; init; }

    [Description("Gets this request's events, signed with the app's secret.")]
    public ReceiverUrl? WebhookUrl { get; init; }

    [Description("Where the customer's browser is sent after the provider's page. Arriving there proves nothing.")]
    public ReceiverUrl? ReturnUrl { get; init; }

    [Description("At most 24 hours away. The default is an hour, or 24 for a bank transfer. It is never after its bill's.")]
    public DateTimeOffset? ExpiresAt { get; init; }

    [MaxLength(255), Description("Unique in your account and mode. A repeat gets 409 with the existing request.")]
    public string? ExternalId { get; init; }

    internal bool NamesABill => Alias is not null || InvoiceId is not null;

    protected internal override void Check(Problems problems)
    {
        (string Name, object? Value, bool IsRequired)[] ofNewBill =
        [
            (nameof(AppId), AppId, true), (nameof(EntityId), EntityId, true), (nameof(MerchantAmount), MerchantAmount, true),
            (nameof(Currency), Currency, true), (nameof(Name), Name, false), (nameof(Memo), Memo, false),
        ];
        foreach (var (name, value, isRequired) in ofNewBill)
        {
            if (NamesABill && value is not null) problems.Add(name, "does not go with an existing bill");
            if (!NamesABill && isRequired && value is null && !problems.Has(nameof(Alias)) && !problems.Has(nameof(InvoiceId)))
                problems.Add(name, "is required, unless the request names an existing bill");
        }
        if (MerchantAmount is not null) problems.Take(nameof(MerchantAmount), MerchantAmount.MovingIn(Currency ?? Currency.Tzs));
    }
}

public sealed class PaymentRequestQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }
    public LipaNumber? Alias { get; init; }
    public RequestStatus? Status { get; init; }
    [MaxLength(255)] public string? ExternalId { get; init; }
}

public sealed record PaymentRequestView(
    ObjectId Id, RequestStatus Status, RequestReason? Reason, string? Error, NextAction? NextAction,
    RequestChannel Channel, ChargeProvider Provider, string Amount, Currency Currency,
    LipaNumber Alias, ObjectId? InvoiceId, MerchantId AppId, MerchantId EntityId, PhoneNumber? Phone, Email? Email, string? MobileProvider,
    string Reference, string? ProviderReference, ObjectId? PaymentId, ReceiverUrl? WebhookUrl, ReceiverUrl? ReturnUrl,
    DateTimeOffset ExpiresAt, string? ExternalId, Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt)
{
    public static PaymentRequestView Of(PaymentRequest request) => new(
        request.Id, request.Status, request.Reason, request.Error, NextActionOf(request),
        request.Channel, request.Provider, request.Amount.Text, request.Amount.Currency,
        request.Number, request.InvoiceId, request.AppId, request.EntityId, request.Phone, request.Email, request.MobileProvider,
        request.Reference, request.ProviderReference, request.PaymentId, request.WebhookUrl, request.ReturnUrl,
        request.ExpiresAt, request.ExternalId, request.Metadata, request.Realm.IsLive, request.Stamp.At);

    public static PaymentRequestReply ReplyOf(PaymentRequest request) => new(Of(request));

    private static NextAction? NextActionOf(PaymentRequest request) => request.Status switch
    {
        RequestStatus.Incomplete => new(NextActionType.SupplyDetails, Missing: [request.MissingField!]),
        RequestStatus.Pending =>
            request.NextAction ?? (request.Channel == RequestChannel.MobileMoney ? new(NextActionType.ApproveOnPhone) : null),
        RequestStatus.Failed when request.Channel == RequestChannel.Card => request.NextAction,
        _ => null,
    };
}

public sealed record PaymentRequestReply(PaymentRequestView PaymentRequest);
