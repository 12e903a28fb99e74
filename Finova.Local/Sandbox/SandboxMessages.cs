using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Local.Sandbox;

internal sealed record SentMessage(string Channel, string To, string Text);

internal sealed record SentMessages(IReadOnlyList<SentMessage> Data);

/// <summary>
/// Stands in for the providers of SMS, WhatsApp and email. Messages are printed, and kept in the data folder so that all runners show the
/// same.
/// </summary>
internal sealed class SandboxMessages(DataFolder folder) : ISms
{
    private const string FileName = "messages.json";
    private const int Kept = 500;

    /// <summary>Newest first.</summary>
    public SentMessages Read() => folder.Read<SentMessages>(FileName) ?? new([]);

    public async Task<Refusal?> SendAsync(PhoneNumber to, string text)
    {
        await KeepAsync(MessageChannel.Sms, to.Value, text);
        return null;
    }

    public async Task KeepAsync(MessageChannel channel, string to, string text)
    {
        using var turn = await folder.LockAsync("messages");
        folder.Write(FileName, new SentMessages([new(channel.Name(), to, text), .. Read().Data.Take(Kept - 1)]));
        Console.WriteLine($"{(channel == MessageChannel.Sms ? "SMS" : channel)} to {to}: {text}");
    }
}
