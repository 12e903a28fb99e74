using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Functions.Adapters;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Adapters;

/// <summary>The adapter alone, against replies that TRA should not give.</summary>
public sealed class TraWireTests : IAsyncLifetime, IDisposable
{
    private const string Document = "<EFDMS><RCT><RCTNUM>7</RCTNUM></RCT></EFDMS>";
    private const string Accepted = "<EFDMS><RCTACK><RCTNUM>7</RCTNUM><ACKCODE>0</ACKCODE></RCTACK></EFDMS>";
    private const string NoAck = "TRA answered with status 200 and no acknowledgement.";
    private readonly ProviderHttp _http = new();
    private Receiver _server;

    private int TokensAskedFor => _server.Requests.Count(request => request.Path.EndsWith("/vfdtoken", StringComparison.Ordinal));

    public async Task InitializeAsync() => _server = await Receiver.StartAsync();

    public async Task DisposeAsync() => await _server.DisposeAsync();

    public void Dispose() => _http.Dispose();

    [Theory]
    [InlineData("<EFDMS><RCTACK><RCTNUM>6</RCTNUM><ACKCODE>0</ACKCODE></RCTACK></EFDMS>", "TRA acknowledged another document than 7.",
        false)]
    [InlineData("<EFDMS><RCTACK><ACKCODE>0</ACKCODE></RCTACK></EFDMS>", "TRA acknowledged another document than 7.", false)]
    [InlineData("<EFDMS><ZACK><RCTNUM>7</RCTNUM><ACKCODE>0</ACKCODE></ZACK></EFDMS>", NoAck, false)]
    [InlineData("<!DOCTYPE EFDMS [<!ENTITY n '7'>]><EFDMS><RCTACK><RCTNUM>&n;</RCTNUM><ACKCODE>0</ACKCODE></RCTACK></EFDMS>", NoAck, false)]
    [InlineData("<EFDMS><RCTACK><RCTNUM>7</RCTNUM><ACKCODE>0", NoAck, false)]
    [InlineData("", NoAck, false)]
    [InlineData("<EFDMS><RCTACK><ACKCODE>1</ACKCODE></RCTACK></EFDMS>", "TRA answered with code 1: the signature is not valid.", true)]
    [InlineData("<EFDMS><RCTACK><ACKCODE>3</ACKCODE></RCTACK></EFDMS>", "TRA answered with code 3: the TIN is not valid.", false)]
    [InlineData("<EFDMS><RCTACK><ACKCODE>2</ACKCODE><ACKMSG>Too\nlate</ACKMSG></RCTACK></EFDMS>", "TRA answered with code 2: Too late.",
        true)]
    public async Task Only_code_0_for_the_document_that_was_sent_is_success(string reply, string reason, bool isRefusal)
    {
        Answer(reply);
        Assert.Equal(new TraFailure(reason, isRefusal), await Upload(Gateway()));
    }

    [Theory]
    [InlineData(86399, 1)]
    [InlineData(30, 2)]
    public async Task A_token_is_kept_until_it_is_about_to_expire(int seconds, int tokens)
    {
        Answer(Accepted, token: $$"""{"access_token": "t", "expires_in": {{seconds}}}""");
        var tra = Gateway();

        Assert.Null(await Upload(tra));
        Assert.Null(await Upload(tra));

        Assert.Equal(tokens, TokensAskedFor);
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(2, "TRA did not accept the token that it had just given.")]
    public async Task A_401_renews_the_token_once(int refusals, string? reason)
    {
        Answer(Accepted, status: () => refusals-- > 0 ? 401 : 200);

        Assert.Equal(reason, (await Upload(Gateway()))?.Reason);

        Assert.Equal(2, TokensAskedFor);
    }

    [Theory]
    [InlineData("""{"access_token": "a\r\nb"}""")]
    [InlineData("<html>Maintenance</html>")]
    public async Task Without_a_usable_token_nothing_is_uploaded(string token)
    {
        Answer(Accepted, token);

        Assert.Equal("TRA answered with status 200 and no token.", (await Upload(Gateway())).Reason);

        Assert.Single(_server.Requests);
    }

    [Theory]
    [InlineData("upper", "1A2BFF")]
    [InlineData("lower", "1a2bff")]
    [InlineData("upper_spaced", "1A 2B FF")]
    [InlineData("lower_spaced", "1a 2b ff")]
    public async Task The_serial_number_is_spelt_as_the_setting_says(string form, string spelt)
    {
        await Gateway(form).RegisterAsync(Document, "1A2BFF");
        Assert.Equal(spelt, Encoding.ASCII.GetString(Convert.FromBase64String(Assert.Single(_server.Requests).Headers["Cert-Serial"])));
    }

    [Theory]
    [InlineData(500, "<Error><Message>An error has occurred.</Message></Error>", "provider_unavailable")]
    [InlineData(200, "<EFDMS><EFDMSRESP><ACKCODE>0</ACKCODE><REGID>TZ1</REGID></EFDMSRESP></EFDMS>", "provider_unavailable")]
    [InlineData(200, "<EFDMS><EFDMSRESP><ACKCODE>4</ACKCODE></EFDMSRESP></EFDMS>", "tra_refused")]
    public async Task A_registration_that_is_not_whole_is_refused(int status, string reply, string code)
    {
        Answer(reply, status: () => status);
        Assert.Equal(code, (await Gateway().RegisterAsync(Document, "1A")).Refusal.Code);
    }

    private static Task<TraFailure> Upload(TraGateway tra) => tra.UploadAsync(FiscalKind.Receipt, Document, "1A", new("user", "password"));

    private TraGateway Gateway(string form = "upper") =>
        new(new Settings { Tra = new() { Url = new(_server.Url), CertSerialForm = form } }, _http, new Clock(TimeProvider.System));

    private void Answer(string reply, string token = """{"access_token": "t", "expires_in": 86399}""", Func<int> status = null) =>
        _server.Script = (request, http) =>
        {
            if (request.Path.EndsWith("/vfdtoken", StringComparison.Ordinal)) return http.Response.WriteAsync(token);
            http.Response.StatusCode = status?.Invoke() ?? 200;
            return http.Response.WriteAsync(reply);
        };
}
