using CsCheck;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Tests.Foundation;

namespace Finova.Tests.Merchants;

public sealed class SignatureTests
{
    private static readonly DateTimeOffset Now = DateTimeOffset.FromUnixTimeSeconds(1_715_000_000);
    private static readonly byte[] Body = """{"reference":"r1","status":"paid"}"""u8.ToArray();

    [Fact]
    public void A_header_passes_only_if_it_still_holds_the_time_and_the_whole_signature()
    {
        var header = Signature.Header(Now, Body, ["secret"]);
        Inputs.Text(header, Signature.Header(Now, Body, ["newer", "secret"]), "t=999999999999,v1=").AreReadOrRefused(
            text => Signature.Verify(text, Body, ["secret"], Now) ?? (Result<Done>)new Done(),
            (text, _) => Assert.All(header.Split(','), part => Assert.Contains(part, text)));
    }

    [Fact]
    public void Any_body_verifies_for_300_seconds_either_way_and_not_with_a_bit_changed_or_another_secret() =>
        Gen.Select(Gen.Byte.Array[1, 200], Gen.Int[-310, 310], Gen.Int[0, 1599]).ForAll(input =>
        {
            var (body, skew, bit) = input;
            var header = Signature.Header(Now, body, ["new", "old"]);
            Assert.Equal(Math.Abs(skew) <= 300, Signature.Verify(header, body, ["old"], Now.AddSeconds(skew)) is null);
            Assert.Equal("invalid_signature", Signature.Verify(header, body, ["other"], Now)?.Code);
            body[bit / 8 % body.Length] ^= (byte)(1 << (bit % 8));
            Assert.Equal("invalid_signature", Signature.Verify(header, body, ["new", "old"], Now)?.Code);
        });
}
