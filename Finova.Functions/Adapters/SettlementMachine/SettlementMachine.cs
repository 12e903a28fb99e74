using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Functions.Adapters;

/// <summary>What the settlement machine is asked to pay.</summary>
public sealed record PayoutSubmission(
    string Reference, ObjectId PayoutId, PayoutKind Kind, string Amount, Currency Currency, MerchantId? AppId, MerchantId? EntityId,
    Destination Destination, string CallbackUrl);

/// <summary>The operator's own service, which moves the money. Its address is a setting, so it may be a private one.</summary>
public sealed class SettlementMachine(ProviderHttp http, Settings settings, PublicUrl publicUrl, Clock clock) : IPayoutRail
{
    public const string CallbackPath = "/webhooks/settlement/";
    private const int MaxReasonLength = 300;

    public string Name => PayoutSettings.Machine;

    public bool IsConfigured => settings.SettlementMachine.Url is not null;

    public async Task<RailAnswer> SubmitAsync(PayoutOrder order)
    {
        var body = Encoding.UTF8.GetBytes(Wire.Json(new PayoutSubmission(
            order.Reference, order.PayoutId, order.Kind, order.Amount.Text, order.Amount.Currency, order.AppId, order.EntityId,
            order.Destination!, publicUrl.Of(CallbackPath))));
        var reply = await CallAsync(body, new(HttpMethod.Post, settings.SettlementMachine.Url)
        {
            Content = ProviderHttp.JsonBody(body),
            Headers = { { "Idempotency-Key", order.Reference } },
        });
        return reply.Status switch
        {
            >= 200 and < 300 => new RailAnswer.Has(new PayoutReport { Reference = order.Reference, Status = ReportedStatus.Pending }),
            400 or 422 => new RailAnswer.HasNot(
                $"The settlement machine refused it: {reply.Text.AtMost(MaxReasonLength)}"),
            _ => Unclear(reply),
        };
    }

    public async Task<RailAnswer> QueryAsync(PayoutOrder order)
    {
        var url = new UriBuilder(settings.SettlementMachine.Url!);
        url.Path = $"{url.Path.TrimEnd('/')}/{order.Reference}";
        var reply = await CallAsync([], new(HttpMethod.Get, url.Uri));
        return reply.Status == 404 ? new RailAnswer.HasNot("The settlement machine never got it.")
            : reply.Status == 200 && PayoutReport.Read(reply.Body).IsOk(out var report, out _) && report.Reference == order.Reference
                ? new RailAnswer.Has(report)
                : Unclear(reply);
    }

    private static RailAnswer.Unclear Unclear(ProviderReply reply) => new(reply.Failure is { } failure
        ? $"The settlement machine {failure}."
        : $"The settlement machine's reply, with status {reply.Status}, was not one that Finova understands.");

    private Task<ProviderReply> CallAsync(byte[] body, HttpRequestMessage request)
    {
        request.Headers.Add(Signature.HeaderName, Signature.Header(clock.RealNow, body, settings.SettlementMachine.Secrets));
        return http.SendAsync(request, ReceiverReply.Deadline);
    }
}
