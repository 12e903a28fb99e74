using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

internal sealed class InvoiceEvents : IEventGroup
{
    public int Position => 5;

    public IEnumerable<EventType> Events => EventType.Of<InvoiceView>("invoice",
        ("draft", "A draft invoice was made."),
        ("sent", "An invoice got its number and its Lipa Number, or was paid and now owes again."),
        ("partially_paid", "Part of an invoice was paid. It stays sent."),
        ("credited", "A credit note took an amount off an invoice."),
        ("deferred", "An invoice was given more time."),
        ("overdue", "An invoice's due day has passed. It stays sent."),
        ("paid", "An invoice was paid in full. It has its fiscal receipt, if TRA answered in time."),
        ("fiscal_pending", "TRA does not have a paid invoice's receipt yet. Finova keeps trying."),
        ("fiscal_issued", "TRA has an invoice's receipt."),
        ("voided", "An invoice was voided. Money that still comes is late."));
}
