using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>What staff have stopped, in both modes. Money that still arrives is booked.</summary>
/// <param name="EntityId">Null for the whole account.</param>
/// <param name="Note">For staff alone.</param>
public sealed record Pause(MerchantId? EntityId, bool Collections, bool Payouts, bool IsClosed, string Note, string By, DateTimeOffset At)
{
    public static readonly Refusal Suspended =
        Refusal.Forbidden("account_suspended", "Finova has paused collections here. Contact Finova to learn more.");

    public string Words => IsClosed ? "Closed"
        : Collections && Payouts ? "Collections and payouts are paused"
        : Collections ? "Collections are paused"
        : "Payouts are paused";
}

/// <param name="EntityId">Null for the whole account.</param>
public sealed record PauseView(MerchantId? EntityId, bool CollectionsPaused, bool PayoutsPaused, bool IsClosed)
{
    public static PauseView Of(MerchantId? entity, Pause? pause) =>
        new(entity, pause?.Collections == true, pause?.Payouts == true, pause?.IsClosed == true);
}

internal sealed class AccountEvents : IEventGroup
{
    public IEnumerable<EventType> Events => EventType.Of<PauseView>("account",
        ("paused", "Finova paused the collections or payouts of the account or of one entity, or closed it."),
        ("resumed", "Finova lifted a pause."));
}
