using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

internal sealed class PaymentEvents : IEventGroup
{
    public const string Received = "received", ExcessAccepted = "excess_accepted", Refunded = "refunded";
    public const string RefundReturned = "refund_returned", ChargedBack = "charged_back";

    public int Position => 1;

    public IEnumerable<EventType> Events => EventType.Of<PaymentView>("payment",
        (Received, "Money arrived for a bill. It may be a part payment, too much, or late."),
        (ExcessAccepted, "A payment's excess became a collection."),
        (Refunded, "A refund was made against a payment. The refund's own events say when it is paid."),
        (RefundReturned, "A refund was canceled or reversed, and no longer counts against its payment."),
        (ChargedBack, "A chargeback was recorded against a payment."));

    public static void Publish(Transaction transaction, Realm realm, string what, Payment payment) =>
        transaction.Publish(realm, payment.AppId, $"payment.{what}", payment.View(realm));
}
