using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Microsoft.Extensions.Logging;

namespace Finova.Functions.Adapters;

/// <summary>WhatsApp's Cloud API. Only an approved template may open a conversation, so it sends values and no text.</summary>
public sealed class WhatsAppTemplates(ProviderHttp http, Settings settings, ILogger<WhatsAppTemplates> log) : IMessageChannel
{
    public MessageChannel Channel => MessageChannel.Whatsapp;

    public bool IsConfigured => settings.WhatsApp.Url is not null;

    public async Task<MessageFailure?> SendAsync(OutgoingMessage message)
    {
        var account = settings.WhatsApp;
        var (name, language) = (account.TemplatePrefix + message.Kind.Name(), message.Language.Name());
        var parameters = message.Values.Select(value => new { Type = "text", Text = OutgoingMessage.OneLine(value) });
        var request = new HttpRequestMessage(HttpMethod.Post, ProviderHttp.Under(account.Url!, $"/{account.PhoneNumberId}/messages"))
        {
            Content = ProviderHttp.JsonBody(new
            {
                MessagingProduct = "whatsapp",
                RecipientType = "individual",
                // Without its plus sign, a number is taken to be in the sender's own country.
                message.To,
                Type = "template",
                Template = new { name, Language = new { Code = language }, Components = new[] { new { Type = "body", parameters } } },
            }),
            Headers = { Authorization = new("Bearer", account.AccessToken) },
        };
        var reply = await http.SendAsync(request, TimeSpan.FromSeconds(10));
        var json = reply.Json;
        if (reply.IsSuccess && json.Text("messages", "id") is not null) return null;
        var code = json.Text("error", "code");
        // Its message may quote the number, so only the code is logged.
        log.LogError("WhatsApp did not take a {Template} message: status {Status}, code {Code}.", name, reply.Status, code);
        return code switch
        {
            "131026" => new("WhatsApp cannot deliver to this number.", IsFinal: true),
            "132001" or "132016" => new($"WhatsApp has no approved template {name} in the language {language}.", IsFinal: true),
            "132000" or "132008" or "132012" or "131008" or "131009" =>
                new($"WhatsApp's template {name} does not fit this message's values.", IsFinal: true),
            "132005" => new("This message is too long for WhatsApp.", IsFinal: true),
            "132007" => new("WhatsApp's policy does not allow this message.", IsFinal: true),
            null => new("WhatsApp is not answering."),
            _ => new("WhatsApp refused the message."),
        };
    }
}
