using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

internal sealed class TransferEvents : IEventGroup
{
    public int Position => 7;

    public IEnumerable<EventType> Events => EventType.Of<TransferView>("transfer",
        ("awaiting_funds", "A transfer waits for its sender to pay its bill."),
        ("processing", "A transfer has its money, and recipients are being paid."),
        ("paid", "Every recipient of a transfer was paid."),
        ("partially_paid", "Some recipients of a transfer were paid, and the money of the rest was returned."),
        ("failed", "A transfer has a recipient to correct and retry, or to cancel."),
        ("canceled", "A transfer paid nobody, and its money is being returned."))
        .Concat(PayoutEvents.Of<RecipientView>("recipient"));
}
