using System.Net;
using Finova.Core.Merchants;

namespace Finova.Tests.Adapters;

public sealed class PublicAddressTests
{
    [Theory]
    [InlineData("0.0.0.0 0.255.255.255 127.0.0.1 127.255.255.255 :: ::1")]
    [InlineData("10.0.0.0 10.255.255.255 172.16.0.0 172.31.255.255 192.168.0.0 192.168.255.255 100.64.0.0 100.127.255.255")]
    [InlineData("169.254.169.254 168.63.129.16 192.0.0.192 fd00:ec2::254")]
    [InlineData("192.0.2.1 198.51.100.1 203.0.113.1 198.18.0.0 198.19.255.255 192.88.99.1 192.31.196.1 192.52.193.1 192.175.48.1")]
    [InlineData("224.0.0.1 239.255.255.255 240.0.0.0 255.255.255.255 ff02::1")]
    [InlineData("fc00::1 fe80::1 fe80::1%1 fec0::1 100::1 5f00::1 2001:db8::1 3fff:fff::1 2001:2::1 2001:1ff::1 2620:4f:8000::1")]
    [InlineData("::ffff:127.0.0.1 ::ffff:168.63.129.16 ::10.0.0.1 ::ffff:0:10.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:7f00:1:: 2001::1")]
    public void A_special_purpose_address_is_not_public(string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.False(PublicAddress.Is(IPAddress.Parse(address))));

    [Theory]
    [InlineData("1.0.0.0 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 126.255.255.255 128.0.0.0 168.63.129.15 168.63.129.17")]
    [InlineData("169.253.255.255 169.255.0.0 172.15.255.255 172.32.0.0 192.0.1.0 192.169.0.0 198.17.255.255 198.20.0.0 223.255.255.255")]
    [InlineData("2001:200::1 2001:db9::1 2003::1 2c0f:f000::1")]
    public void The_neighbours_of_the_special_ranges_are_public(string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.True(PublicAddress.Is(IPAddress.Parse(address))));
}
