using System.Net;
using System.Net.Sockets;

namespace Finova.Core.Merchants;

/// <summary>Keeps a merchant's callback URL from reaching into the network that Finova runs in.</summary>
public static class PublicAddress
{
    private static readonly IPNetwork[] SpecialV4 = Networks(
        "0.0.0.0/8", // this network
        "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", // private
        "100.64.0.0/10", // carrier-grade NAT
        "127.0.0.0/8", // loopback
        "168.63.129.16/32", // Azure's platform address, which only looks public
        "169.254.0.0/16", // link-local, with the instance metadata service
        "192.0.0.0/24", // protocol assignments
        "192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24", // documentation
        "192.31.196.0/24", "192.175.48.0/24", // AS112
        "192.52.193.0/24", "192.88.99.0/24", // multicast and 6to4 relays
        "198.18.0.0/15", // benchmarking
        "224.0.0.0/4", // multicast
        "240.0.0.0/4"); // reserved, and broadcast

    /// <summary>Loopback, link-local, unique-local, multicast, IPv4-compatible and NAT64 addresses all lie outside it.</summary>
    private static readonly IPNetwork GlobalV6 = IPNetwork.Parse("2000::/3");

    private static readonly IPNetwork[] SpecialV6 = Networks(
        "2001::/23", // protocol assignments, with Teredo
        "2001:db8::/32", "3fff::/20", // documentation
        "2002::/16", // 6to4
        "2620:4f:8000::/48"); // AS112

    /// <summary>An IPv4 address wrapped in IPv6 is never public, whatever it wraps: no real receiver needs to be named so.</summary>
    public static bool Is(IPAddress address) => address.AddressFamily is AddressFamily.InterNetwork
        ? !SpecialV4.Any(network => network.Contains(address))
        : !address.IsIPv4MappedToIPv6 && GlobalV6.Contains(address) && !SpecialV6.Any(network => network.Contains(address));

    private static IPNetwork[] Networks(params string[] ranges) => [.. ranges.Select(range => IPNetwork.Parse(range))];
}
