using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Xml.Linq;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Functions.Adapters;

/// <summary>TRA's VFD API. Tokens are kept in memory only, so each instance asks for its own.</summary>
public sealed class TraGateway(Settings settings, ProviderHttp http, Clock clock) : ITra
{
    private const int RenewEarlySeconds = 60, LongestTokenSeconds = 86_400;
    private static readonly string[] AddressParts = ["ADDRESS", "STREET", "MOBILE", "CITY", "COUNTRY"];
    private readonly ConcurrentDictionary<TraLogin, (string Text, DateTimeOffset Until)> _tokens = new();

    public bool IsConfigured => settings.Tra.Url is not null;

    private TimeSpan Deadline => ITra.Deadline(clock);

    public async Task<Result<(TraRegistration Registration, TraLogin Login)>> RegisterAsync(string document, string certificateSerial)
    {
        var reply = await http.SendAsync(XmlPost("/api/vfdRegReq", document, certificateSerial, ("Client", "webapi")), Deadline);
        var ack = TraAck.Read(reply, "EFDMSRESP");
        if (ack is { IsAccepted: false }) return Refusal.Invalid("tra_refused", ack.Sentence);
        if (ack is null || !reply.IsSuccess) return Unavailable(Trouble(reply));
        if (ack["REGID"] is not { } regId || ack["RECEIPTCODE"] is not { } receiptCode
            || ack.Exact("USERNAME") is not { } username || ack.Exact("PASSWORD") is not { } password
            || !int.TryParse(ack["GC"], NumberStyles.None, CultureInfo.InvariantCulture, out var counter))
        {
            return Unavailable("TRA's answer lacks part of the registration.");
        }
        var vrn = "NOT REGISTERED".Equals(ack["VRN"], StringComparison.OrdinalIgnoreCase) ? null : ack["VRN"];
        var seller = new TraRegistration(
            regId, ack["UIN"] ?? "", vrn, ack["NAME"] ?? "", [.. AddressParts.Select(part => ack[part]).OfType<string>()],
            ack["TAXOFFICE"] ?? "", receiptCode, counter);
        return (seller, new TraLogin(username, password));
    }

    public async Task<TraFailure?> UploadAsync(FiscalKind kind, string document, string certificateSerial, TraLogin login)
    {
        var (path, routingKey, ackName, numberName) = kind == FiscalKind.Receipt
            ? ("/api/efdmsRctInfo", "vfdrct", "RCTACK", "RCTNUM")
            : ("/api/efdmszreport", "vfdzreport", "ZACK", "ZNUMBER");
        var until = clock.RealNow + (2 * Deadline);
        for (var tries = 0; tries < 2; tries++)
        {
            if (!(await TokenAsync(login, until)).IsOk(out var token, out var refusal)) return new(refusal.Message);
            var reply = await http.SendAsync(
                XmlPost(path, document, certificateSerial, ("Routing-Key", routingKey), ("Authorization", $"bearer {token}")), Left(until));
            if (reply.Status != 401)
                return Judge(reply, ackName, numberName, XDocument.Parse(document).Descendants(numberName).First().Value);
            _tokens.TryRemove(login, out _);
        }
        return new("TRA did not accept the token that it had just given.");
    }

    private static TraFailure? Judge(ProviderReply reply, string ackName, string numberName, string number) =>
        TraAck.Read(reply, ackName) switch
        {
            { IsAccepted: false } ack => new(ack.Sentence, IsRefusal: !ack.BlamesSeller),
            { } ack when reply.IsSuccess => ack[numberName] == number ? null : new($"TRA acknowledged another document than {number}."),
            _ => new(Trouble(reply)),
        };

    private static string Trouble(ProviderReply reply) =>
        $"TRA {reply.Failure ?? $"answered with status {reply.Status} and no acknowledgement"}.";

    private static Refusal Unavailable(string sentence) => Refusal.Invalid("provider_unavailable", sentence);

    /// <summary>In whole seconds, since a time-out's sentence shows it.</summary>
    private TimeSpan Left(DateTimeOffset until) =>
        TimeSpan.FromSeconds(Math.Min(Deadline.TotalSeconds, Math.Ceiling(clock.Until(until).TotalSeconds)));

    private async Task<Result<string>> TokenAsync(TraLogin login, DateTimeOffset until)
    {
        if (_tokens.TryGetValue(login, out var known) && known.Until > clock.RealNow) return known.Text;
        var form = new FormUrlEncodedContent(
            [new("username", login.Username), new("password", login.Password), new("grant_type", "password")]);
        var reply = await http.SendAsync(
            new(HttpMethod.Post, ProviderHttp.Under(settings.Tra.Url!, "/vfdtoken")) { Content = form }, Left(until));
        if (reply.Status is 400 or 401) return Unavailable("TRA did not accept the device's login. Register it again.");
        // It goes into a header, where anything but visible ASCII would throw.
        if (!reply.IsSuccess || reply.Json.At("access_token")?.ToString() is not { Length: > 0 } token
            || !token.All(c => c is > ' ' and <= '~'))
        {
            return Unavailable($"TRA {reply.Failure ?? $"answered with status {reply.Status} and no token"}.");
        }

        var seconds = int.TryParse(reply.Json.Text("expires_in"), CultureInfo.InvariantCulture, out var given)
            ? given
            : LongestTokenSeconds;
        _tokens[login] = (token, clock.RealNow.AddSeconds(Math.Clamp(seconds, 0, LongestTokenSeconds) - RenewEarlySeconds));
        return token;
    }

    private HttpRequestMessage XmlPost(string path, string document, string serial, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, ProviderHttp.Under(settings.Tra.Url!, path))
        {
            Content = new ByteArrayContent(Encoding.UTF8.GetBytes(document)) { Headers = { ContentType = new("application/xml") } },
        };
        request.Headers.Add("Cert-Serial", Convert.ToBase64String(Encoding.ASCII.GetBytes(InForm(serial))));
        foreach (var (name, value) in headers) request.Headers.TryAddWithoutValidation(name, value);
        return request;
    }

    private string InForm(string serial)
    {
        var form = settings.Tra.CertSerialForm;
        var hex = form.StartsWith("lower", StringComparison.Ordinal) ? serial.ToLowerInvariant() : serial.ToUpperInvariant();
        return form.EndsWith("_spaced", StringComparison.Ordinal) ? string.Join(' ', hex.Chunk(2).Select(pair => new string(pair))) : hex;
    }
}
