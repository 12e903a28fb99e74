using Azure.Core;
using Azure.Core.Pipeline;

namespace Finova.Functions.Adapters;

/// <summary>
/// Repeats a request that failed quickly, but not one that was slow to fail. A service that is merely busy so gets one
/// long wait, and not several copies of the same write.
/// </summary>
internal sealed class BriefRetryPolicy() : RetryPolicy(MaxRetries, DelayStrategy.CreateExponentialDelayStrategy(FirstDelay))
{
    public const int MaxRetries = 3;
    public static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(50);
    public static readonly TimeSpan Window = TimeSpan.FromSeconds(1);
    public static readonly TimeSpan TryTimeout = TimeSpan.FromSeconds(4);

    /// <summary>Azure may work on a table query for five seconds before it answers with a short page, and a token to go on from.</summary>
    private static readonly TimeSpan QueryTimeout = TimeSpan.FromSeconds(8);

    /// <summary>All the time that Azure allows a table write.</summary>
    private static readonly TimeSpan PatientTimeout = TimeSpan.FromSeconds(30);

    private const string SendOnce = "Finova.SendOnce", Patient = "Finova.Patient";

    /// <summary>Requests made before this is disposed of are not repeated.</summary>
    public static IDisposable WithoutRetries() => Marking(SendOnce);

    /// <summary>Requests made before this is disposed of are waited for as long as Azure may work on them.</summary>
    public static IDisposable Patiently() => Marking(Patient);

    protected override ValueTask OnSendingRequestAsync(HttpMessage message)
    {
        // A query's path ends with its table's name and empty brackets, whether or not it has a filter.
        var isQuery = message.Request.Method == RequestMethod.Get && message.Request.Uri.Path.EndsWith("()", StringComparison.Ordinal);
        if (isQuery) message.NetworkTimeout = QueryTimeout;
        if (message.TryGetProperty(Patient, out _)) message.NetworkTimeout = PatientTimeout;
        return default;
    }

    protected override bool ShouldRetry(HttpMessage message, Exception? exception) =>
        MayRepeat(message) && base.ShouldRetry(message, exception);

    protected override async ValueTask<bool> ShouldRetryAsync(HttpMessage message, Exception? exception) =>
        MayRepeat(message) && await base.ShouldRetryAsync(message, exception);

    private static IDisposable Marking(string property) =>
        HttpPipeline.CreateHttpMessagePropertiesScope(new Dictionary<string, object?> { [property] = true });

    private static bool MayRepeat(HttpMessage message) =>
        !message.TryGetProperty(SendOnce, out _) && DateTimeOffset.UtcNow - message.ProcessingContext.StartTime < Window;
}
