namespace Finova.Core.Events;

/// <param name="View">What its <c>object</c> is.</param>
public sealed record EventType(string Name, string Description, Type View);

public sealed record EventTypeView(string Name, string Description);

/// <summary>Every event that an endpoint can subscribe to, named <c>object.state</c>. A name is a promise: never change one.</summary>
public static class EventCatalogue
{
    public const string ExcessAccepted = "payment.excess_accepted", Refunded = "payment.refunded",
    RefundReturned = "payment.refund_returned", ChargedBack = "payment.charged_back";

    public static readonly IReadOnlyList<EventType> All =
    [
        new(PaymentReceived.EventName, "Money arrived for a bill. It may be a part payment, too much, or late.", typeof(PaymentView)),
        new(ExcessAccepted, "A payment's excess became a collection.", typeof(PaymentView)),
        new(Refunded, "A refund was made against a payment. The refund's own events say when it is paid.", typeof(PaymentView)),
        new(RefundReturned, "A refund was canceled or reversed, and no longer counts against its payment.", typeof(PaymentView)),
        new(ChargedBack, "A chargeback was recorded against a payment.", typeof(PaymentView)),
        .. OfPayout("settlement", typeof(SettlementView)),
        .. OfPayout("refund", typeof(RefundView)),
        .. Of<PaymentRequestView>("payment_request",
            ("incomplete", "A payment request lacks a phone number or an email."),
            ("pending", "A payment request is waiting for the customer."),
            ("processing", "The provider is working on a payment request, and has no outcome yet."),
            ("succeeded", "A payment request was paid. Its payment says whether that was late."),
            ("failed", "A payment request was declined, or could not be made. A card may still be tried again."),
            ("mispaid", "A payment request was paid with another amount, which was booked."),
            ("canceled", "A payment request was canceled, or expired."),
            ("refunded", "A payment request's money was refunded in full, or reversed."),
            ("exception", "A payment request was paid in another currency. Finova's staff have it.")),
        .. Of<InvoiceView>("invoice",
            ("draft", "A draft invoice was made."),
            ("sent", "An invoice got its number and its Lipa Number."),
            ("partially_paid", "Part of an invoice was paid. It stays sent."),
            ("overdue", "An invoice's due day has passed. It stays sent."),
            ("paid", "An invoice was paid in full. It has its fiscal receipt, if TRA answered in time."),
            ("fiscal_pending", "TRA does not have a paid invoice's receipt yet. Finova keeps trying."),
            ("fiscal_issued", "TRA has an invoice's receipt."),
            ("voided", "An invoice was voided. Money that still comes is late.")),
        .. Of<SubscriptionView>("subscription",
            ("active", "A subscription began, or no longer has an overdue invoice."),
            ("extended", "One of a subscription's invoices was paid, and paid_through moved by one period."),
            ("past_due", "One of a subscription's invoices is overdue."),
            ("canceled", "A subscription will issue no more invoices.")),
        .. Of<TransferView>("transfer",
            ("awaiting_funds", "A transfer waits for its sender to pay its bill."),
            ("processing", "A transfer has its money, and recipients are being paid."),
            ("paid", "Every recipient of a transfer was paid."),
            ("partially_paid", "Some recipients of a transfer were paid, and the money of the rest was returned."),
            ("failed", "A transfer has a recipient to correct and retry, or to cancel."),
            ("canceled", "A transfer paid nobody, and its money is being returned.")),
        .. OfPayout("recipient", typeof(RecipientView)),
        .. Of<CustomerView>("customer",
            ("pending", "A customer was created, or their identity changed."),
            ("approved", "A customer passed KYC review, and can send live transfers."),
            ("rejected", "A customer did not pass KYC review. Their kyc_reason says why.")),
        new("entity.pending", "An entity was created or changed, and awaits KYC review.", typeof(EntityView)),
        new("entity.approved", "An entity passed KYC review, and can take live money.", typeof(EntityView)),
        new("entity.rejected", "An entity did not pass KYC review. Its kyc_reason says why.", typeof(EntityView)),
    ];

    public static Page<EventTypeView> Page() =>
        new([.. All.Select(type => new EventTypeView(type.Name, type.Description))], NextCursor: null);

    private static IEnumerable<EventType> Of<TView>(string kind, params (string State, string Description)[] states) =>
        states.Select(one => new EventType($"{kind}.{one.State}", one.Description, typeof(TView)));

    private static EventType[] OfPayout(string kind, Type view) =>
    [
        new($"{kind}.pending", $"A {kind} was made, or is being tried again after a failure.", view),
        new($"{kind}.submitted", $"The provider accepted a {kind}.", view),
        new($"{kind}.unknown", $"The provider gave no clear answer about a {kind}. It may yet be paid.", view),
        new($"{kind}.paid", $"A {kind} reached its destination.", view),
        new($"{kind}.failed", $"A {kind} was not paid. Retry it or cancel it.", view),
        new($"{kind}.canceled", $"A {kind} was canceled, and its money is back.", view),
        new($"{kind}.reversed", $"A {kind} came back from its destination.", view),
    ];
}
