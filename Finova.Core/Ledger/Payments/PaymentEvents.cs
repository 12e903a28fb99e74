using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

internal sealed class PaymentEvents : IEventGroup
{
    public const string Received = "received", ExcessAccepted = "excess_accepted", Refunded = "refunded";
    public const string RefundReturned = "refund_returned", ChargedBack = "charged_back";
    public const string Applied = "applied", Moved = "moved", Reversed = "reversed", ChargebackReversed = "chargeback_reversed";

    public int Position => 1;

    public IEnumerable<EventType> Events => EventType.Of<PaymentView>("payment",
        (Received, "Money arrived for a bill. It may be a part payment, too much, or late."),
        (ExcessAccepted, "A payment's excess became a collection."),
        (Refunded, "A refund was made against a payment. The refund's own events say when it is paid."),
        (RefundReturned, "A refund was canceled or reversed, and no longer counts against its payment."),
        (ChargedBack, "A chargeback was recorded against a payment."),
        (ChargebackReversed, "Finova's staff reversed a chargeback of a payment."),
        (Applied, "Money from another payment was put on a bill. No new money arrived."),
        (Moved, "A payment was taken off its bill. A payment.applied says where it went."),
        (Reversed, "A manual payment was undone."));

    public static void Publish(Transaction transaction, Realm realm, string what, Payment payment) =>
        transaction.Publish(realm, payment.AppId, $"payment.{what}", payment.View(realm));
}
