using System.Threading.RateLimiting;
using Finova.Core.Foundation;

namespace Finova.Functions.Http;

/// <summary>Counts in this instance's memory. A count in storage would cost more than most of the requests it guards.</summary>
public sealed class KeyRateLimit(Settings settings) : IDisposable
{
    private readonly PartitionedRateLimiter<string> _limiter = PartitionedRateLimiter.Create<string, string>(keyId =>
        RateLimitPartition.GetFixedWindowLimiter(keyId, _ =>
            new() { PermitLimit = settings.RateLimit.PerSecond, Window = TimeSpan.FromSeconds(1) }));

    public bool Admits(string keyId)
    {
        using var lease = _limiter.AttemptAcquire(keyId);
        return lease.IsAcquired;
    }

    public void Dispose() => _limiter.Dispose();
}
