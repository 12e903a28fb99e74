using System.Net;
using System.Threading.RateLimiting;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.Http;

namespace Finova.Functions.Http;

/// <summary>
/// Limits, for each address, what costs a password's hash or a call to a provider and needs no sign-in. It counts in this instance's
/// memory, so that a flood costs no storage request.
/// </summary>
public sealed class AddressRateLimit(Settings settings, Hosting hosting) : IDisposable
{
    public static readonly Refusal TooMany =
        new(RefusalKind.TooMany, "rate_limited", "Too many requests have come from your address. Try again in a minute.");

    private readonly PartitionedRateLimiter<string> _limiter = PartitionedRateLimiter.Create<string, string>(address =>
        RateLimitPartition.GetFixedWindowLimiter(address, _ =>
            new() { PermitLimit = settings.RateLimit.UnsignedPerMinute, Window = TimeSpan.FromMinutes(1) }));

    public bool Admits(HttpContext http)
    {
        using var lease = _limiter.AttemptAcquire(AddressOf(http));
        return lease.IsAcquired;
    }

    public void Dispose() => _limiter.Dispose();

    /// <summary>
    /// Azure's front end adds the caller's address to any that the caller claims, and the Functions host may add its own.
    /// </summary>
    private string AddressOf(HttpContext http)
    {
        var forwarded = hosting.IsLocal ? []
            : http.Request.Headers["X-Forwarded-For"].ToString().Split(',', StringSplitOptions.TrimEntries);
        var address = forwarded.Select(text => IPEndPoint.TryParse(text, out var one) ? one.Address : null)
            .LastOrDefault(one => one is not null && PublicAddress.Is(one)) ?? http.Connection.RemoteIpAddress ?? IPAddress.None;

        // One subscriber has a whole /64.
        if (address.IsIPv4MappedToIPv6) address = address.MapToIPv4();
        return Convert.ToHexString([.. address.GetAddressBytes().Take(8)]);
    }
}
