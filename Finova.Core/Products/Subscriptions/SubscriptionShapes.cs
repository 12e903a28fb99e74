using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public sealed class NewSubscription : ContentFields
{
    public required MerchantId AppId { get; init; }
    public required MerchantId EntityId { get; init; }
    [MaxLength(MaxItems)] public required ItemFields[] Items { get; init; }

    [Description("A term is four months.")]
    public required BillingInterval Interval { get; init; }

    [Range(1, 52), Description("How many intervals make one period. The default is 1.")]
    public int? IntervalCount { get; init; }

    [Description("No period begins after this day.")]
    public DateOnly? EndsOn { get; init; }

    [Description("The day of the first invoice. The default is today.")]
    public DateOnly? StartsOn { get; init; }

    [Range(0, 365), Description("The default is 7.")]
    public int? DaysUntilDue { get; init; }

    [Description("How each invoice is sent. The default is `sms`.")]
    public MessageChannel? Channel { get; init; }

    [MaxLength(255), Description("Unique in your account and mode. A repeat gets 409 with the existing subscription.")]
    public string? ExternalId { get; init; }
}

public sealed class SubscriptionChanges : Request
{
    [NotClearable, MaxLength(ContentFields.MaxItems), Description("Replaces all of the lines, from the next period.")]
    public ItemFields[]? Items { get; init; }

    [Description("No period begins after this day.")]
    public DateOnly? EndsOn { get; init; }
}

public sealed class SubscriptionQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }
    public SubscriptionStatus? Status { get; init; }
    [MaxLength(255)] public string? ExternalId { get; init; }
}

/// <param name="PaidThrough">The last day that is paid for. Null until an invoice is paid.</param>
public sealed record SubscriptionView(
    ObjectId Id, SubscriptionStatus Status, MerchantId AppId, MerchantId EntityId, Contact Customer, ObjectId? CustomerId,
    IReadOnlyList<InvoiceItemView> Items, bool PricesIncludeTax, string Total, Currency Currency,
    BillingInterval Interval, int IntervalCount, DateOnly StartsOn, DateOnly? EndsOn,
    int DaysUntilDue, MessageChannel Channel, Language Language, string? Note,
    DateOnly? PaidThrough, DateOnly? NextInvoiceOn, ObjectId? LatestInvoiceId, DateTimeOffset? CanceledAt,
    string? ExternalId, Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt)
{
    public static SubscriptionView Of(Subscription one) => new(
        one.Id, one.Status, one.AppId, one.EntityId, one.Content.Customer, one.Content.CustomerId,
        InvoiceItemView.Of(one.Content.Sums), one.Content.Sums.PricesIncludeTax, one.Content.Sums.Total.Text,
        one.Content.Sums.Total.Currency,
        one.Interval, one.IntervalCount, one.StartsOn, one.EndsOn,
        one.DaysUntilDue, one.Channel, one.Content.Language, one.Content.Note,
        one.PeriodsPaid == 0 ? null : one.StartOf(one.PeriodsPaid).AddDays(-1),
        one.NextInvoiceOn, one.LatestInvoiceId, one.CanceledAt,
        one.ExternalId, one.Content.Metadata, one.Realm.IsLive, one.Stamp.At);

    public static SubscriptionReply ReplyOf(Subscription subscription) => new(Of(subscription));
}

public sealed record SubscriptionReply(SubscriptionView Subscription);
