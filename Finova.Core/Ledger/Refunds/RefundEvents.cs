using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

internal sealed class RefundEvents : IEventGroup
{
    public int Position => 3;

    public IEnumerable<EventType> Events => PayoutEvents.Of<RefundView>("refund");
}
