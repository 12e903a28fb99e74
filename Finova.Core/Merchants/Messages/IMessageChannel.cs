using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public enum MessageChannel { Sms, Whatsapp, Email, None }

public enum MessageKind { Invoice, Reminder, Receipt, LipaNumber, PartPayment, CreditNote, Void }

public enum Language { Sw, En }

/// <param name="To">A phone number in E.164, or an email address.</param>
/// <param name="Subject">For email.</param>
/// <param name="Values">For WhatsApp, which sends an approved template of the message's kind and not <paramref name="Text"/>.</param>
public sealed record OutgoingMessage(
    MessageChannel Channel, string To, MessageKind Kind, Language Language, string Subject, string Text, IReadOnlyList<string> Values)
{
    /// <summary>A header cannot hold a line break, and WhatsApp refuses one, or a run of spaces, in a value.</summary>
    public static string OneLine(string text) => string.Join(' ',
        string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)).Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
}

/// <param name="Reason">A sentence for the merchant.</param>
/// <param name="IsFinal">Trying again cannot help, as when the address does not exist.</param>
public sealed record MessageFailure(string Reason, bool IsFinal = false)
{
    private static readonly int[] RetryMinutes = [1, 5, 15, 60, 240];

    /// <summary>Null if there is to be no further try.</summary>
    public TimeSpan? WaitAfter(int earlierAttempts) =>
        IsFinal || earlierAttempts >= RetryMinutes.Length ? null : TimeSpan.FromMinutes(RetryMinutes[earlierAttempts]);
}

/// <summary>Carries messages to customers.</summary>
public interface IMessageChannel
{
    MessageChannel Channel { get; }

    bool IsConfigured { get; }

    /// <summary>
    /// Gives null once the provider has accepted it. It ends within 14 seconds, and never throws for anything that the provider does.
    /// </summary>
    Task<MessageFailure?> SendAsync(OutgoingMessage message);
}
