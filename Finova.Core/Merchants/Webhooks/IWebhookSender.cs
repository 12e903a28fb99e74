namespace Finova.Core.Merchants;

public interface IWebhookSender
{
    /// <summary>
    /// POSTs JSON. The whole exchange ends within <see cref="ReceiverReply.Deadline"/>, follows no redirect, and never
    /// throws for anything that the receiver or the network does.
    /// </summary>
    Task<ReceiverReply> PostAsync(Uri url, IReadOnlyList<KeyValuePair<string, string>> headers, byte[] body);
}

/// <param name="StatusCode">Null if no status line came.</param>
/// <param name="Body">The first <see cref="MaxBodyBytes"/> of the reply, as text.</param>
/// <param name="Error">A sentence on why the exchange did not finish, or null if it did.</param>
public sealed record ReceiverReply(int? StatusCode, string Body, string? Error)
{
    public const int MaxBodyBytes = 2048;
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(10);

    public bool IsSuccess => Error is null && StatusCode is >= 200 and < 300;
}
