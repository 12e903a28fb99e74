using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Functions.Api;
using Finova.Functions.Http;
using Finova.Functions.OpenApi;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Adapters;

internal static class SettlementCallbackRoutes
{
    public static void Map(RouteGroupBuilder root) =>
        root.MapPost(SettlementMachine.CallbackPath, (Call call, HttpRequest request, PayoutCallbacks callbacks) =>
            ReceiveAsync(call, request, callbacks).Ok())
            .WithMetadata(InboundCall.SettlementMachine).Named("reportPayout", "Tell Finova what became of a payout");

    private static async Task<Result<CallbackReply>> ReceiveAsync(Call call, HttpRequest request, PayoutCallbacks callbacks)
    {
        if (!(await call.ReadBytesAsync(Notification.MaxBytes)).IsOk(out var body, out var refusal)) return refusal;
        var received = await callbacks.ReceiveAsync(request.Headers[Signature.HeaderName], body);
        if (received.Refusal?.Kind != RefusalKind.Unauthenticated) call.Actor = "settlement_machine";
        return received;
    }
}
