using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

internal sealed class BillEvents : IEventGroup
{
    public const string Updated = "till_alias.updated";

    public int Position => 20;

    public IEnumerable<EventType> Events => EventType.Of<TillAliasView>("till_alias",
        ("updated", "A bill was changed, closed or reactivated, or money was taken off it or put back."));
}
