using System.ComponentModel.DataAnnotations;
using System.Net;
using Finova.Core.Foundation;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Pages;

/// <summary>No request is sent. The addresses are only values in a context made in memory.</summary>
public sealed class AddressLimitTests
{
    [Theory]
    [InlineData(null, "41.59.0.1", null, "41.59.0.2", null)]
    [InlineData("Client-IP", "127.0.0.1", "1.1.1.1, 41.59.0.1:5000", "127.0.0.1", "1.1.1.1, 41.59.0.2:5000")]
    public async Task One_address_uses_up_only_its_own_count(string? header, string peer, string? named, string otherPeer,
        string? otherNamed)
    {
        using var limit = Limit(header);

        bool[] admitted =
        [
            await limit.AdmitsAsync(From(peer, named)), await limit.AdmitsAsync(From(peer, named)),
            await limit.AdmitsAsync(From(otherPeer, otherNamed)),
        ];

        Assert.Equal([true, false, true], admitted);
    }

    [Theory, InlineData("127.0.0.1"), InlineData("10.0.0.4")]
    public async Task Callers_behind_one_of_Azures_proxies_share_no_count_but_a_flood_is_turned_away(string peer)
    {
        using var limit = Limit(null);

        var flood = Enumerable.Range(0, 1000).Select(_ => limit.AdmitsAsync(From(peer, null))).ToList();

        Assert.All(await Task.WhenAll(flood[..21]), Assert.True);
        Assert.False(await flood[^1]);
    }

    private static AddressRateLimit Limit(string header) =>
        new(new Settings { RateLimit = new() { UnsignedPerMinute = 1, AddressHeader = header } }, Hosting.Deployed);

    private static DefaultHttpContext From(string peer, string named) =>
        new() { Connection = { RemoteIpAddress = IPAddress.Parse(peer) }, Request = { Headers = { ["Client-IP"] = named } } };
}
