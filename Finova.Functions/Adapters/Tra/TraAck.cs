using System.Xml;
using System.Xml.Linq;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Functions.Adapters;

/// <summary>The element of a reply that holds <c>ACKCODE</c>: <c>EFDMSRESP</c>, <c>RCTACK</c> or <c>ZACK</c>.</summary>
internal sealed class TraAck(XElement element)
{
    private const int MaxTextLength = 200;

    public string? Code => this["ACKCODE"];

    public bool IsAccepted => Code == "0";

    /// <summary>These codes are about the seller or its certificate, so any other document would get them too.</summary>
    public bool BlamesSeller => Code is "3" or "4" or "6" or "7" or "8";

    /// <summary>TRA's own <c>ACKMSG</c> is used only for a code that is not documented.</summary>
    public string Sentence => $"TRA answered with code {Code}: " + Code switch
    {
        "1" => "the signature is not valid.",
        "3" => "the TIN is not valid.",
        "4" => "the registration is waiting for TRA's approval.",
        "5" => "TRA had an error of its own.",
        "6" => "the certificate key is unknown, or belongs to another TIN.",
        "7" => "the Client header is not valid.",
        "8" => "this is not the certificate that TRA issued for the device.",
        _ => $"{this["ACKMSG"]?.TrimEnd('.') ?? "it gave no reason"}.",
    };

    /// <summary>A child's text on one line, or null if it is absent or empty.</summary>
    public string? this[string name] => Exact(name) is { } text && OutgoingMessage.OneLine(text) is not "" and var line
        ? line.AtMost(MaxTextLength)
        : null;

    /// <summary>Null unless the reply is XML with such an element, and that has a code.</summary>
    public static TraAck? Read(ProviderReply reply, string name)
    {
        try
        {
            using var reader = XmlReader.Create(
                new MemoryStream(reply.Body), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });
            return XDocument.Load(reader).Element("EFDMS")?.Element(name) is { } found && new TraAck(found) is { Code: not null } ack
                ? ack
                : null;
        }
        catch (XmlException)
        {
            return null;
        }
    }

    /// <summary>Its own text only, since reading all that is below an element recurses as deep as the reply is nested.</summary>
    public string? Exact(string name) => element.Element(name)?.Nodes().OfType<XText>().FirstOrDefault()?.Value;
}
