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

    private readonly PartitionedRateLimiter<string> _byAddress = PartitionedRateLimiter.Create<string, string>(address =>
        RateLimitPartition.GetFixedWindowLimiter(address, _ =>
            new() { PermitLimit = settings.RateLimit.UnsignedPerMinute, Window = TimeSpan.FromMinutes(1) }));

    /// <summary>One count for all callers of unknown address would let anyone lock the rest out. They wait in line instead.</summary>
    private readonly TokenBucketRateLimiter _unknown =
        new(new() { TokenLimit = 20, TokensPerPeriod = 5, ReplenishmentPeriod = TimeSpan.FromSeconds(1), QueueLimit = 100 });

    public async Task<bool> AdmitsAsync(HttpContext http)
    {
        using var lease = AddressOf(http) is { } address ? _byAddress.AttemptAcquire(address) : await _unknown.AcquireAsync();
        return lease.IsAcquired;
    }

    public void Dispose()
    {
        _byAddress.Dispose();
        _unknown.Dispose();
    }

    /// <summary>
    /// The Functions host replaces <c>X-Forwarded-For</c>, and its peer may be one of Azure's own proxies. A proxy adds to the end of a
    /// header, so only the last entry is not the caller's own claim.
    /// </summary>
    private string? AddressOf(HttpContext http)
    {
        var address = settings.RateLimit.AddressHeader is not { Length: > 0 } header ? http.Connection.RemoteIpAddress
            : IPEndPoint.TryParse(http.Request.Headers[header].ToString().Split(',')[^1].Trim(), out var named) ? named.Address
            : null;
        if (address is { IsIPv4MappedToIPv6: true }) address = address.MapToIPv4();
        if (address is null || !(hosting.IsLocal || PublicAddress.Is(address))) return null;

        // One subscriber has a whole /64.
        return Convert.ToHexString([.. address.GetAddressBytes().Take(8)]);
    }
}
