using System.Buffers;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Microsoft.Extensions.Logging;

namespace Finova.Functions.Adapters;

/// <summary>Beem Africa's SMS API. It has no idempotency key, so nothing is sent twice here: that is the caller's choice.</summary>
public sealed class BeemSms(ProviderHttp http, Settings settings, ILogger<BeemSms> log) : ISms, IMessageChannel
{
    private const string Accepted = "100", BadNumber = "101";
    private const int Gsm = 0, Unicode = 8;

    /// <summary>GSM 03.38, with its extension table.</summary>
    private static readonly SearchValues<char> GsmAlphabet = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789 \n\r!\"#$%&'()*+,-./:;<=>?@_"
        + "£¥¤§¡¿èéùìòàäöñüÇØøÅåÆæßÉÄÖÑÜΔΦΓΛΩΠΨΣΘΞ^{}\\[~]|€");

    public MessageChannel Channel => MessageChannel.Sms;

    public bool IsConfigured => settings.Beem.Url is not null;

    public async Task<Refusal?> SendAsync(PhoneNumber to, string text) =>
        !IsConfigured ? Refusal.Invalid("provider_not_configured", "This Finova has no SMS provider yet.")
        : await PostAsync(to.Digits, text) is { } failure ? Refusal.Invalid("provider_unavailable", failure.Reason)
        : null;

    public Task<MessageFailure?> SendAsync(OutgoingMessage message) => PostAsync(message.To.TrimStart('+'), message.Text);

    /// <summary>One curly apostrophe, as in Ng’ombe, would otherwise cut a part from 160 characters to 70.</summary>
    private static (int Encoding, string Text) Encode(string text)
    {
        var plain = string.Concat(text.Select(c => c switch
        {
            '‘' or '’' or 'ʼ' => '\'',
            '“' or '”' => '"',
            '–' or '—' => '-',
            '\u00a0' => ' ',
            _ => c,
        }));
        return plain.AsSpan().ContainsAnyExcept(GsmAlphabet) ? (Unicode, text) : (Gsm, plain);
    }

    private async Task<MessageFailure?> PostAsync(string digits, string text)
    {
        var (beem, (encoding, message)) = (settings.Beem, Encode(text));
        var recipients = new[] { new { RecipientId = 1, DestAddr = digits } };
        var request = new HttpRequestMessage(HttpMethod.Post, new Uri(beem.Url!, "/v1/send"))
        {
            Content = ProviderHttp.JsonBody(
                new { SourceAddr = beem.SenderName, Encoding = encoding, ScheduleTime = "", Message = message, Recipients = recipients }),
            Headers = { Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{beem.ApiKey}:{beem.SecretKey}"))) },
        };
        var reply = await http.SendAsync(request, TimeSpan.FromSeconds(10));
        var json = reply.Json;
        var (code, hasNoRecipient) = (json.Text("code"), json.Text("valid") == "0");
        if (reply.IsSuccess && code == Accepted && json.At("successful")?.ToString() == "True" && !hasNoRecipient) return null;
        // Its message may quote the number, so only the code is logged.
        log.LogError("Beem did not take an SMS: status {Status}, code {Code}.", reply.Status, code);
        return code == BadNumber || (code == Accepted && hasNoRecipient)
            ? new("The SMS provider cannot send to this number.", IsFinal: true)
            : new(json is null ? "The SMS provider is not answering." : "The SMS provider refused the message.");
    }
}
