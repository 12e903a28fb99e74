using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace Finova.Functions.Messages;

/// <summary>Beem Africa's SMS API. It has no idempotency key, so nothing is sent twice here: that is the caller's choice.</summary>
public sealed class BeemSms(Settings settings, ILogger<BeemSms> log) : ISms, IDisposable
{
    private const int Accepted = 100;

    private readonly HttpClient _http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, PooledConnectionLifetime = TimeSpan.FromMinutes(2) })
    {
        Timeout = TimeSpan.FromSeconds(10),
        MaxResponseContentBufferSize = 64 * 1024,
    };

    public async Task<Refusal?> SendAsync(PhoneNumber to, string text)
    {
        if (settings.Beem is not { Url: { } url } beem)
            return Refusal.Invalid("provider_not_configured", "This Finova has no SMS provider yet.");
        var body = new
        {
            SourceAddr = beem.SenderName,
            Encoding = 0,
            ScheduleTime = "",
            Message = text,
            Recipients = new[] { new { RecipientId = 1, DestAddr = to.Digits } }
        };
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(url, "/v1/send"))
        {
            Content = new StringContent(Wire.Json(body), new MediaTypeHeaderValue("application/json")),
            Headers = { Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{beem.ApiKey}:{beem.SecretKey}"))) },
        };
        try
        {
            using var reply = await _http.SendAsync(request);
            var answer = JsonSerializer.Deserialize<Answer>(await reply.Content.ReadAsStringAsync(), JsonSerializerOptions.Web);
            if (reply.IsSuccessStatusCode && answer is { Successful: true, Code: Accepted, Valid: not 0 }) return null;
            // Its message may quote the number, so only the code is logged.
            log.LogError("Beem refused an SMS with status {Status} and code {Code}.", (int)reply.StatusCode, answer?.Code);
            return Refusal.Invalid("provider_unavailable", "The SMS provider refused the message.");
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException or IOException or System.Net.Sockets.SocketException or JsonException or InvalidOperationException)
        {
            log.LogError("Beem gave no usable answer: {Error}.", error.GetType().Name);
            return Refusal.Invalid("provider_unavailable", "The SMS provider is not answering.");
        }
    }

    public void Dispose() => _http.Dispose();

    private sealed record Answer(bool Successful, int? Code, int? Valid);
}
