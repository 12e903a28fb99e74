using System.Text.Json;
using System.Threading.Channels;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Http;

namespace Finova.Local.Sandbox;

/// <summary>Plays the merchant's server for the demo app: checks each webhook's signature, and says what came.</summary>
internal sealed class DemoReceiver(Demo demo, SecretCache secrets, Clock clock)
{
    public const string Route = "/sandbox/receiver/";

    // Lines wait here for the console, so that a terminal that is paused or unread holds up no delivery.
    private readonly Channel<string> _news = Channel.CreateBounded<string>(100);

    public ChannelReader<string> News => _news.Reader;

    public void ForgetNews()
    {
        while (News.Count > 0) News.TryRead(out _);
    }

    public async Task<Result<Done>> ReceiveAsync(HttpRequest request, Call call)
    {
        if (!(await call.ReadBytesAsync(Call.MaxJsonBytes)).IsOk(out var body, out var refusal))
            return refusal;

        var app = await demo.AppAsync();
        string[] names = [.. app.Callback.SecretNamesAt(clock.Now), .. app.TestCallback?.SecretNamesAt(clock.Now) ?? []];
        var valid = await Task.WhenAll(names.Select(secrets.ReadAsync));
        if (Signature.Verify(request.Headers[Signature.HeaderName], body, valid, clock.RealNow) is { } forged)
            return forged;

        var payload = JsonSerializer.Deserialize<Payload>(body, Wire.Options)!;
        _news.Writer.TryWrite(
            $"Webhook {payload.WebhookId} reached the built-in receiver, signature verified: " +
            $"{payload.Amount} {payload.Currency} for Lipa Number {payload.Utilityref}, now {payload.Status}.");
        return new Done();
    }

    private sealed record Payload(long WebhookId, string Amount, string Currency, string Utilityref, string Status);
}
