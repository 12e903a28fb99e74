using System.Collections.Concurrent;
using System.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Xml.Linq;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace Finova.Tests.Adapters;

/// <summary>TRA's VFD API on loopback, written from its documents and sharing no code with the adapter.</summary>
public sealed class TraStandIn : IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, TraSeller> _sellers = new();
    private int _lastSeller;

    public Receiver Server { get; private init; }

    /// <summary>Calls that broke the protocol.</summary>
    public ConcurrentQueue<Exception> Faults { get; } = new();

    public static async Task<TraStandIn> StartAsync()
    {
        var tra = new TraStandIn { Server = await Receiver.StartAsync() };
        tra.Server.Script = tra.AnswerAsync;
        return tra;
    }

    public static string Ack(string name, int code, string fields = "") => $"""
        <?xml version="1.0" encoding="UTF-8"?>
        <EFDMS><{name}>{fields}<ACKCODE>{code}</ACKCODE><ACKMSG>{(code == 0 ? "Success" : "Failed")}</ACKMSG></{name}></EFDMS>
        """;

    public static Task Down(Received request, HttpContext http, Func<string> answer)
    {
        http.Response.StatusCode = 503;
        return http.Response.WriteAsync("<html><h1>Service Unavailable</h1></html>");
    }

    public TraSeller NewSeller(long firstCounter = 1)
    {
        var seller = new TraSeller(Interlocked.Increment(ref _lastSeller), firstCounter);
        return _sellers[seller.CertKey] = seller;
    }

    public ValueTask DisposeAsync() => Server.DisposeAsync();

    /// <summary>The signature covers the element's bytes as they came, its own tags included.</summary>
    private static int CodeFor(TraSeller seller, Received request, string name)
    {
        var (bytes, root) = (request.Bytes, XDocument.Parse(request.Text).Root);
        Assert.Equal("application/xml", request.Headers["Content-Type"]);
        Assert.Equal(["EFDMS", name, "EFDMSSIGNATURE"], root.Elements().Prepend(root).Select(element => element.Name.LocalName));
        var start = bytes.AsSpan().IndexOf(Encoding.UTF8.GetBytes($"<{name}>"));
        var end = bytes.AsSpan().IndexOf(Encoding.UTF8.GetBytes($"</{name}>")) + name.Length + 3;
        var signature = Convert.FromBase64String(root.Element("EFDMSSIGNATURE").Value);
        using var key = seller.Certificate.GetRSAPublicKey();
        return root.Element(name).Element("TIN").Value != seller.Tin ? 6
            : Encoding.ASCII.GetString(Convert.FromBase64String(request.Headers["Cert-Serial"])) != seller.Certificate.SerialNumber ? 8
            : key.VerifyData(bytes[start..end], signature, HashAlgorithmName.SHA1, RSASignaturePadding.Pkcs1) ? 0 : 1;
    }

    private async Task AnswerAsync(Received request, HttpContext http)
    {
        try
        {
            Assert.Equal("POST", request.Method);
            await (request.Path switch
            {
                "/hook/api/vfdRegReq" => http.Response.WriteAsync(Register(request)),
                "/hook/vfdtoken" => GiveToken(request, http),
                "/hook/api/efdmsRctInfo" => Upload(request, http, "vfdrct", "RCT", "RCTACK", "RCTNUM"),
                "/hook/api/efdmszreport" => Upload(request, http, "vfdzreport", "ZREPORT", "ZACK", "ZNUMBER"),
                _ => throw new InvalidOperationException($"TRA has no {request.Path}."),
            });
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            Faults.Enqueue(fault);
            http.Response.StatusCode = 500;
        }
    }

    private string Register(Received request)
    {
        var data = XDocument.Parse(request.Text).Root.Element("REGDATA");
        Assert.Equal(["TIN", "CERTKEY"], data.Elements().Select(element => element.Name.LocalName));
        var code = request.Headers.GetValueOrDefault("Client") != "webapi" ? 7
            : _sellers.TryGetValue(data.Element("CERTKEY").Value, out var known) ? CodeFor(known, request, "REGDATA") : 6;
        if (code != 0) return Ack("EFDMSRESP", code);
        var seller = _sellers[data.Element("CERTKEY").Value];
        return Ack("EFDMSRESP", 0, $"""
            <REGID>{seller.RegId}</REGID><SERIAL>{seller.CertKey}</SERIAL><UIN>09VFDWEBAPI-{seller.Tin}</UIN><TIN>{seller.Tin}</TIN>
            <VRN>40005334W</VRN><MOBILE>0712111222</MOBILE><ADDRESS>P.O. Box 1</ADDRESS><STREET>Uhuru</STREET><CITY>ARUSHA</CITY>
            <COUNTRY>TANZANIA</COUNTRY><NAME>ST MARY'S &amp; SONS</NAME><RECEIPTCODE>MFT7AB</RECEIPTCODE><REGION>Arusha</REGION>
            <ROUTINGKEY>vfdrct</ROUTINGKEY><GC>{seller.NextCounter}</GC><TAXOFFICE>Tax Office Arusha</TAXOFFICE>
            <USERNAME>{seller.Username}</USERNAME><PASSWORD>{SecurityElement.Escape(seller.Password)}</PASSWORD><TOKENPATH>vfdtoken</TOKENPATH>
            <TAXCODES><CODEA>18</CODEA><CODEB>0</CODEB><CODEC>0</CODEC><CODED>0</CODED></TAXCODES>
            """);
    }

    private Task GiveToken(Received request, HttpContext http)
    {
        var form = QueryHelpers.ParseQuery(request.Text);
        Assert.Equal(("application/x-www-form-urlencoded", "password"), (request.Headers["Content-Type"], $"{form["grant_type"]}"));
        if (_sellers.Values.SingleOrDefault(one => one.Username == form["username"] && one.Password == form["password"]) is not { } seller)
        {
            http.Response.StatusCode = 400;
            return http.Response.WriteAsync("""{"error": "invalid_grant"}""");
        }
        seller.Token = $"token-{Guid.NewGuid():N}";
        seller.TokensGiven++;
        return http.Response.WriteAsync($"{JsonData.Of(new { access_token = seller.Token, token_type = "bearer", expires_in = 86399 })}");
    }

    private Task Upload(Received request, HttpContext http, string routingKey, string name, string ackName, string numberName)
    {
        var document = XDocument.Parse(request.Text).Root.Element(name);
        var seller = _sellers[document.Element("EFDSERIAL").Value];
        Assert.Equal(routingKey, request.Headers["Routing-Key"]);
        seller.Uploads.Enqueue(request);
        if (request.Headers["Authorization"] != $"bearer {seller.Token}")
        {
            http.Response.StatusCode = 401;
            return Task.CompletedTask;
        }
        return seller.Network is { } network ? network(request, http, Answer) : http.Response.WriteAsync(Answer());

        string Answer()
        {
            var code = CodeFor(seller, request, name);
            if (code == 0) seller.Record(document);
            return Ack(ackName, code, $"{document.Element(numberName)}{document.Element("DATE")}{document.Element("TIME")}");
        }
    }
}
