using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

internal sealed class RequestEvents : IEventGroup
{
    public int Position => 4;

    public IEnumerable<EventType> Events => EventType.Of<PaymentRequestView>("payment_request",
        ("incomplete", "A payment request lacks a phone number or an email."),
        ("pending", "A payment request is waiting for the customer."),
        ("processing", "The provider is working on a payment request, and has no outcome yet."),
        ("succeeded", "A payment request was paid. Its payment says whether that was late."),
        ("failed", "A payment request was declined, or could not be made. A card may still be tried again."),
        ("mispaid", "A payment request was paid with another amount, which was booked."),
        ("canceled", "A payment request was canceled, or expired."),
        ("refunded", "A payment request's money was refunded in full, or reversed."),
        ("exception", "A payment request was paid in another currency. Finova's staff have it."));
}
