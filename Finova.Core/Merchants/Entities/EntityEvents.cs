namespace Finova.Core.Merchants;

internal sealed class EntityEvents : IEventGroup
{
    public int Position => 9;

    public IEnumerable<EventType> Events => EventType.Of<EntityView>("entity",
        ("pending", "An entity was created or changed, and awaits KYC review."),
        ("approved", "An entity passed KYC review, and can take live money."),
        ("rejected", "An entity did not pass KYC review. Its kyc_reason says why."));
}
