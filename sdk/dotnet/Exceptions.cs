using System.Text.Json.Nodes;

namespace Finova.Payments;

public abstract class FinovaException(string code, string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Match on this: it is stable, and the message is not.</summary>
    public string Code { get; } = code;
}

/// <summary>The delivery cannot be trusted. The code names the check that failed.</summary>
public sealed class WebhookVerificationException(string code, string message) : FinovaException(code, message);

/// <summary>No reply came, so the request may have taken effect. Send it again with <see cref="IdempotencyKey"/>.</summary>
public sealed class ApiConnectionException(string message, Exception cause) : FinovaException("connection_failed", message, cause)
{
    public string? IdempotencyKey { get; init; }
}

/// <summary>Finova refused the request, or kept failing.</summary>
public sealed class ApiException(string code, string message) : FinovaException(code, message)
{
    public int Status { get; init; }
    public string? RequestId { get; init; }
    public IReadOnlyDictionary<string, string> Fields { get; init; } = new Dictionary<string, string>();
    public JsonObject Body { get; init; } = [];
    public TimeSpan? RetryAfter { get; init; }
    public string? IdempotencyKey { get; init; }

    public override string Message => $"{base.Message} ({Status} {Code}, request {RequestId})";
}
