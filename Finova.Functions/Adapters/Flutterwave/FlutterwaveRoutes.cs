using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Api;
using Finova.Functions.Http;
using Finova.Functions.OpenApi;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Adapters;

internal static class FlutterwaveRoutes
{
    public static void Map(RouteGroupBuilder root) =>
        root.MapPost(FlutterwaveCallbacks.Path, (Call call, HttpRequest request, FlutterwaveCallbacks callbacks) =>
            ReceiveAsync(call, request.Headers, callbacks).Ok())
            .WithMetadata(InboundCall.Flutterwave).Named("notifyFlutterwaveCharge", "Have Finova ask Flutterwave about a charge");

    private static async Task<Result<CallbackReply>> ReceiveAsync(Call call, IHeaderDictionary headers, FlutterwaveCallbacks callbacks)
    {
        if (!(await call.ReadBytesAsync(Notification.MaxBytes)).IsOk(out var body, out var refusal)) return refusal;
        if (!callbacks.IsGenuine($"{headers[FlutterwaveCallbacks.HashHeader]}", $"{headers[FlutterwaveCallbacks.SignatureHeader]}", body))
            return FlutterwaveCallbacks.Forged;
        (call.Actor, call.Mode) = ("flutterwave", Mode.Live);
        await callbacks.ReceiveAsync(body);
        return new CallbackReply(true);
    }
}
