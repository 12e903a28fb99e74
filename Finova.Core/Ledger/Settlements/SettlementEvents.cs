using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

internal sealed class SettlementEvents : IEventGroup
{
    public int Position => 2;

    public IEnumerable<EventType> Events => PayoutEvents.Of<SettlementView>("settlement");
}
