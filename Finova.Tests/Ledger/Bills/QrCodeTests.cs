using System.Text;
using System.Xml.Linq;
using Finova.Tests.Support;
using StbImageSharp;
using ZXing;

namespace Finova.Tests.Ledger;

public sealed class QrCodeTests : MerchantTest
{
    [Theory, InlineData("St Marys Primary"), InlineData("Shule ya Msingi ya Ng’ombe é 🎓 Dar es Salaam")]
    public async Task The_qr_text_is_a_TANQR_code_for_the_total(string name)
    {
        await Api.Patch(Merchant.EntityPath, new { name }).Is(200);
        var alias = await School.Issue(new { name });

        var qr = (await School.Bill(alias))["qr"];

        var tags = Tags(qr);
        Assert.Equal(["01", "12", "834", "502500", "TZ"], new[] { "00", "01", "53", "54", "58" }.Select(tag => tags[tag]));
        Assert.Equal(("tz.go.bot.tips", alias), (Tags(tags["26"])["00"], Tags(tags["26"])["02"]));
        Assert.Matches("^[0-9]{5} [0-9]{4} [0-9]{5}$", $"{Tags(tags["26"])["01"]} {tags["52"]} {tags["61"]}");
        Assert.Matches("^[ -~]{1,25}$", tags["59"]);
        Assert.Matches("^[ -~]{1,15}$", tags["60"]);
        Assert.Equal("29B1", Crc("123456789"));
        Assert.EndsWith($"6304{Crc(qr[..^4])}", qr);
    }

    [Fact]
    public async Task The_PNG_scans_as_the_qr_text()
    {
        var alias = await School.Issue();

        var reply = await Api.Get($"/v1/till-aliases/{alias}/qr.png");

        Assert.Equal((200, "image/png"), (reply.Status, reply.MediaType));
        var image = ImageResult.FromMemory(reply.Bytes, ColorComponents.Grey);
        var pixels = new RGBLuminanceSource(image.Data, image.Width, image.Height, RGBLuminanceSource.BitmapFormat.Gray8);
        var scanned = new BarcodeReaderGeneric { Options = { PureBarcode = true, PossibleFormats = [BarcodeFormat.QR_CODE] } }
            .Decode(pixels);
        Assert.Equal((await School.Bill(alias))["qr"], scanned?.Text);
    }

    [Fact]
    public async Task The_SVG_is_a_drawing_that_differs_for_each_number()
    {
        var first = await Api.Get($"/v1/till-aliases/{await School.Issue()}/qr.svg");
        var second = await Api.Get($"/v1/till-aliases/{await School.Issue()}/qr.svg");

        Assert.Equal((200, "image/svg+xml"), (first.Status, first.MediaType));
        Assert.Equal("{http://www.w3.org/2000/svg}svg", XDocument.Parse(first.Text).Root.Name);
        Assert.NotEqual(first.Text, second.Text);
    }

    private static Dictionary<string, string> Tags(string text)
    {
        var tags = new Dictionary<string, string>();
        for (var at = 0; at < text.Length;)
        {
            var length = ((text[at + 2] - '0') * 10) + text[at + 3] - '0';
            tags.Add(text.Substring(at, 2), text.Substring(at + 4, length));
            at += 4 + length;
        }
        return tags;
    }

    /// <summary>CRC-16/CCITT-FALSE.</summary>
    private static string Crc(string text)
    {
        var crc = 0xFFFF;
        foreach (var octet in Encoding.UTF8.GetBytes(text))
        {
            crc ^= octet << 8;
            for (var bit = 0; bit < 8; bit++)
                crc = ((crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021)) & 0xFFFF;
        }
        return $"{crc:X4}";
    }
}
