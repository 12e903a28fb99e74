using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

internal sealed class CustomerEvents : IEventGroup
{
    public int Position => 8;

    public IEnumerable<EventType> Events => EventType.Of<CustomerView>("customer",
        ("pending", "A customer was created, or their identity changed."),
        ("approved", "A customer passed KYC review, and can send live transfers."),
        ("rejected", "A customer did not pass KYC review. Their kyc_reason says why."));
}
