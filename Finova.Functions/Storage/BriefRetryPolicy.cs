using Azure.Core;
using Azure.Core.Pipeline;

namespace Finova.Functions.Storage;

/// <summary>
/// Repeats a request that failed quickly, but not one that was slow to fail. A write so ends within five seconds, and a
/// service that is merely busy gets one long wait instead of several copies of the same write.
/// </summary>
internal sealed class BriefRetryPolicy() : RetryPolicy(MaxRetries, DelayStrategy.CreateExponentialDelayStrategy(FirstDelay))
{
    public const int MaxRetries = 3;
    public static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(50);
    public static readonly TimeSpan Window = TimeSpan.FromSeconds(1);
    public static readonly TimeSpan TryTimeout = TimeSpan.FromSeconds(4);

    /// <summary>Azure may work on a table query for five seconds before it answers with a short page, and a token to go on from.</summary>
    private static readonly TimeSpan QueryTimeout = TimeSpan.FromSeconds(8);

    private const string SendOnce = "Finova.SendOnce";

    /// <summary>Requests made before this is disposed of are not repeated.</summary>
    public static IDisposable WithoutRetries() =>
        HttpPipeline.CreateHttpMessagePropertiesScope(new Dictionary<string, object?> { [SendOnce] = true });

    protected override ValueTask OnSendingRequestAsync(HttpMessage message)
    {
        if (message.Request.Uri.Query.Contains("filter=", StringComparison.Ordinal)) message.NetworkTimeout = QueryTimeout;
        return default;
    }

    protected override bool ShouldRetry(HttpMessage message, Exception? exception) =>
        MayRepeat(message) && base.ShouldRetry(message, exception);

    protected override async ValueTask<bool> ShouldRetryAsync(HttpMessage message, Exception? exception) =>
        MayRepeat(message) && await base.ShouldRetryAsync(message, exception);

    private static bool MayRepeat(HttpMessage message) =>
        !message.TryGetProperty(SendOnce, out _) && DateTimeOffset.UtcNow - message.ProcessingContext.StartTime < Window;
}
