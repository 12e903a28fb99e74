using Finova.Core.Merchants;
using Finova.Functions.Adapters;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;
using Receiver = Finova.Tests.Support.Receiver;

namespace Finova.Tests.Adapters;

/// <summary>Beem and WhatsApp, each against a loopback server that gives their documented replies.</summary>
public sealed class PhoneChannelTests : IAsyncLifetime
{
    private const string SmsTaken = """{"successful": true, "request_id": 67, "code": 100, "valid": 1, "invalid": 0, "duplicates": 0}""";
    private const string TemplateTaken = """
        {"messaging_product": "whatsapp", "contacts": [{"input": "+255712000001", "wa_id": "255712000001"}],
         "messages": [{"id": "wamid.HBgM", "message_status": "accepted"}]}
        """;

    private static readonly ProviderHttp Http = new();
    private static readonly OutgoingMessage Reminder = new(
        MessageChannel.Sms, "+255712000001", MessageKind.Reminder, Language.Sw, "Ankara", "Lipa", ["Ng’ombe \"A\"\n&    <B>", "INV-1"]);

    private Receiver _provider;

    private BeemSms Beem => new(
        Http, new() { Beem = new() { Url = new(_provider.Url), ApiKey = "key", SecretKey = "secret" } }, NullLogger<BeemSms>.Instance);

    private WhatsAppTemplates WhatsApp => new(
        Http, new() { WhatsApp = new() { Url = new(new Uri(_provider.Url), "/v23.0"), PhoneNumberId = "1065", AccessToken = "token" } },
        NullLogger<WhatsAppTemplates>.Instance);

    public async Task InitializeAsync() => _provider = await Receiver.StartAsync();

    public Task DisposeAsync() => _provider.DisposeAsync().AsTask();

    [Theory]
    [InlineData("Café & <B>: €5 [ok]", 0, "Café & <B>: €5 [ok]"), InlineData("Ng’ombe — “ada”", 0, "Ng'ombe - \"ada\"")]
    [InlineData("Ng’ombe 🎓", 8, "Ng’ombe 🎓"), InlineData("مدرسة", 8, "مدرسة"), InlineData("a`b", 8, "a`b")]
    public async Task An_SMS_is_Unicode_only_when_the_GSM_alphabet_cannot_hold_it(string text, int encoding, string message)
    {
        Answer(200, SmsTaken);

        Assert.Null(await Beem.SendAsync(Reminder with { Text = text }));

        var sent = Assert.Single(_provider.Requests);
        Assert.Equal(("/v1/send", "Basic a2V5OnNlY3JldA=="), (sent.Path, sent.Headers["Authorization"]));
        sent.Json.Has(new { source_addr = "INFO", encoding, message });
        Assert.Equal("255712000001", sent.Json["recipients.0.dest_addr"]);
    }

    [Theory]
    [InlineData(400, """{"code": 101, "message": "Invalid phone number"}""", true)]
    [InlineData(200, """{"successful": true, "code": 100, "valid": 0, "invalid": 1}""", true)]
    [InlineData(400, """{"code": 102, "message": "Insufficient balance", "valid": 0}""", false)]
    [InlineData(401, """{"code": 120, "message": "Invalid Authentication Parameters"}""", false)]
    public async Task Only_a_bad_number_is_final_at_Beem(int status, string body, bool isFinal)
    {
        Answer(status, body);

        Assert.Equal(isFinal, (await Beem.SendAsync(Reminder)).IsFinal);
    }

    [Theory]
    [InlineData(MessageKind.Reminder, Language.Sw, "finova_reminder", "sw")]
    [InlineData(MessageKind.Receipt, Language.En, "finova_receipt", "en")]
    public async Task WhatsApp_gets_the_template_of_the_kind_with_each_value_on_one_line(
        MessageKind kind, Language language, string name, string code)
    {
        Answer(200, TemplateTaken);

        Assert.Null(await WhatsApp.SendAsync(Reminder with { Kind = kind, Language = language }));

        var sent = Assert.Single(_provider.Requests);
        Assert.Equal(("POST", "/v23.0/1065/messages", "Bearer token"), (sent.Method, sent.Path, sent.Headers["Authorization"]));
        var parameters = new[] { new { type = "text", text = "Ng’ombe \"A\" & <B>" }, new { type = "text", text = "INV-1" } };
        sent.Json.Has(new
        {
            messaging_product = "whatsapp",
            recipient_type = "individual",
            to = "+255712000001",
            type = "template",
            template = new { name, language = new { code }, components = new[] { new { type = "body", parameters } } },
        });
    }

    [Theory]
    [InlineData(400, 131026, true, "WhatsApp cannot deliver to this number.")]
    [InlineData(404, 132001, true, "WhatsApp has no approved template finova_reminder in the language sw.")]
    [InlineData(400, 132000, true, "WhatsApp's template finova_reminder does not fit this message's values.")]
    [InlineData(400, 131008, true, "WhatsApp's template finova_reminder does not fit this message's values.")]
    [InlineData(400, 131009, true, "WhatsApp's template finova_reminder does not fit this message's values.")]
    [InlineData(400, 132005, true, "This message is too long for WhatsApp.")]
    [InlineData(400, 132007, true, "WhatsApp's policy does not allow this message.")]
    [InlineData(400, 132015, false, "WhatsApp refused the message."), InlineData(401, 190, false, "WhatsApp refused the message.")]
    [InlineData(400, 130429, false, "WhatsApp refused the message.")]
    public async Task A_bad_number_or_template_is_final_at_WhatsApp_and_a_pause_or_an_old_token_is_not(
        int status, int code, bool isFinal, string reason)
    {
        Answer(status, $"{JsonData.Of(new { error = new { message = "No", type = "OAuthException", code, fbtrace_id = "Az8" } })}");

        Assert.Equal(new(reason, isFinal), await WhatsApp.SendAsync(Reminder));
    }

    [Theory, InlineData("down"), InlineData("slow"), InlineData("html 200"), InlineData("html 502")]
    public async Task A_provider_in_trouble_is_a_passing_failure(string trouble)
    {
        if (trouble == "down") _provider.Script = (_, http) => Task.Run(http.Abort);
        else if (trouble == "slow") _provider.Hang();
        else Answer(trouble == "html 200" ? 200 : 502, "<html><h1>Back soon</h1></html>");

        var failures = await Task.WhenAll(Beem.SendAsync(Reminder), WhatsApp.SendAsync(Reminder));

        Assert.Equal([new("The SMS provider is not answering."), new("WhatsApp is not answering.")], failures);
        Assert.Equal(2, _provider.Requests.Count);
    }

    private void Answer(int status, string body) => _provider.Script = (_, http) =>
    {
        http.Response.StatusCode = status;
        return http.Response.WriteAsync(body);
    };
}
