using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>Where a host shows the messages that were only simulated.</summary>
public sealed record SimulatedMessages(Func<OutgoingMessage, Task> KeepAsync);

/// <summary>
/// Chooses who carries a message. Test mode never reaches a real provider, and the deployed app never simulates a live one.
/// </summary>
[Service]
public sealed class Messenger(IEnumerable<IMessageChannel> real, Budgets budgets, Hosting hosting, SimulatedMessages? simulated = null)
{
    /// <summary>Every channel answers within this.</summary>
    public static readonly TimeSpan LongestSend = TimeSpan.FromSeconds(15);

    public Refusal? WhyNot(Realm realm, MessageChannel channel, Email? customerEmail) =>
        channel == MessageChannel.Email && customerEmail is null
            ? Refusal.BadField("channel", "cannot be email, since the customer has none")
            : WhyNot(realm, channel);

    public Refusal? WhyNot(Realm realm, MessageChannel channel) =>
        channel != MessageChannel.None && realm.IsLive && !hosting.IsLocal && Configured(channel) is null
            ? Refusal.Invalid("provider_not_configured", $"This Finova has no provider for {channel.Name()} yet.")
            : null;

    /// <summary>Gives null once it is sent. The caller claims its job first, so that no other worker sends it too.</summary>
    public async Task<MessageFailure?> SendAsync(Realm realm, OutgoingMessage message)
    {
        if (realm.IsLive && message.Channel == MessageChannel.Sms && await budgets.SpendAsync(realm.Account, BudgetKind.Sms) is { } usedUp)
            return new(usedUp.Message, IsFinal: true);
        if (realm.IsLive && Configured(message.Channel) is { } channel) return await channel.SendAsync(message);
        if (WhyNot(realm, message.Channel) is { } refusal) return new(refusal.Message, IsFinal: true);
        if (message.To.EndsWith("712000806", StringComparison.Ordinal) || message.To == "fail@example.com")
            return new("The simulator could not reach this address.");
        if (simulated is not null) await simulated.KeepAsync(message);
        return null;
    }

    private IMessageChannel? Configured(MessageChannel channel) => real.FirstOrDefault(one => one.Channel == channel && one.IsConfigured);
}
