using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Finova.Functions.Payouts;

/// <summary>What the settlement machine is asked to pay.</summary>
public sealed record PayoutSubmission(
    string Reference, ObjectId PayoutId, PayoutKind Kind, string Amount, Currency Currency, MerchantId? AppId, MerchantId? EntityId,
    Destination Destination, string CallbackUrl);

/// <summary>The operator's own service, which moves the money. Its address is a setting, so it may be a private one.</summary>
public sealed class SettlementMachine(Settings settings, PublicUrl publicUrl, Clock clock) : IPayoutRail, IDisposable
{
    public const string CallbackPath = "/webhooks/settlement/";
    private const int MaxReplyBytes = 64 * 1024, MaxReasonLength = 300;

    private readonly HttpClient _http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, PooledConnectionLifetime = TimeSpan.FromMinutes(2) })
    {
        Timeout = ReceiverReply.Deadline,
        MaxResponseContentBufferSize = MaxReplyBytes,
    };

    public string Name => "settlement_machine";
    public bool IsConfigured => settings.SettlementMachine.Url is not null;

    public Task<RailAnswer> SubmitAsync(PayoutOrder order)
    {
        var body = Encoding.UTF8.GetBytes(Wire.Json(new PayoutSubmission(
            order.Reference, order.PayoutId, order.Kind, order.Amount.Text, order.Amount.Currency, order.AppId, order.EntityId,
            order.Destination, publicUrl.Of(CallbackPath))));
        var request = new HttpRequestMessage(HttpMethod.Post, settings.SettlementMachine.Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
            Headers = { { "Idempotency-Key", order.Reference } },
        };
        return CallAsync(request, body, (status, reply) => (int)status switch
        {
            >= 200 and < 300 => new RailAnswer.Has(new PayoutReport { Reference = order.Reference, Status = ReportedStatus.Pending }),
            400 or 422 => new RailAnswer.HasNot($"The settlement machine refused it: {Excerpt(reply)}"),
            _ => null,
        });
    }

    public Task<RailAnswer> QueryAsync(PayoutOrder order)
    {
        var url = new UriBuilder(settings.SettlementMachine.Url!);
        url.Path = $"{url.Path.TrimEnd('/')}/{order.Reference}";
        return CallAsync(new HttpRequestMessage(HttpMethod.Get, url.Uri), [], (status, reply) =>
            status == HttpStatusCode.NotFound ? new RailAnswer.HasNot("The settlement machine never got it.")
            : status == HttpStatusCode.OK && PayoutReport.Read(reply).IsOk(out var report, out _) && report.Reference == order.Reference
                ? new RailAnswer.Has(report)
            : null);
    }

    public void Dispose() => _http.Dispose();

    private static string Excerpt(byte[] reply) => string.Concat(Encoding.UTF8.GetString(reply).EnumerateRunes().Take(MaxReasonLength));

    /// <param name="understand">Gives null for a reply that the protocol does not define.</param>
    private async Task<RailAnswer> CallAsync(HttpRequestMessage request, byte[] body, Func<HttpStatusCode, byte[], RailAnswer?> understand)
    {
        using var _ = request;
        request.Headers.Add(Signature.HeaderName, Signature.Header(clock.RealNow, body, settings.SettlementMachine.Secrets));
        try
        {
            using var reply = await _http.SendAsync(request);
            return understand(reply.StatusCode, await reply.Content.ReadAsByteArrayAsync())
                ?? new RailAnswer.Unclear(
                    $"The settlement machine's reply, with status {(int)reply.StatusCode}, was not one that Finova understands.");
        }
        catch (Exception error) when (error is HttpRequestException or SocketException or OperationCanceledException or IOException)
        {
            return new RailAnswer.Unclear(error is OperationCanceledException
                ? "The settlement machine did not answer within 10 seconds."
                : "The call to the settlement machine broke off.");
        }
    }
}
