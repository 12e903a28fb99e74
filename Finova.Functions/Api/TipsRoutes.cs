using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Http;
using Finova.Functions.OpenApi;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class TipsRoutes
{
    public static void Map(RouteGroupBuilder tips)
    {
        tips.WithMetadata(InboundCall.Tips);
        tips.MapPost("/", Notify).Named("notifyTipsPayment", "Tell Finova of a payment");
        tips.MapPost("/lookup/", (Call call, TipsIntake intake) => AnswerAsync(call, intake, intake.LookUpAsync).Ok())
            .Named("lookUpTipsNumber", "Step 1 of 3: ask whose a number is, and what is due");
        tips.MapPost("/validation/", (Call call, TipsIntake intake) =>
                AnswerAsync(call, intake, (mode, body) => intake.ValidateAsync(mode, body, call.RequestId)).Ok())
            .Named("validateTipsPayment", "Step 2 of 3: ask whether a payment may go ahead");
        tips.MapPost("/notification/", Notify).Named("confirmTipsPayment", "Step 3 of 3: tell Finova of the payment");
    }

    private static Task<OkReply<TipsReply>> Notify(Call call, TipsIntake intake) =>
        AnswerAsync(call, intake, (mode, body) => intake.NotifyAsync(mode, body, call.RequestId)).Ok();

    private static async Task<Result<TipsReply>> AnswerAsync(
        Call call, TipsIntake intake, Func<Mode, byte[], Task<Result<TipsReply>>> answer)
    {
        if (!intake.Authenticate(call.BearerToken).IsOk(out var mode, out var refusal)) return refusal;
        (call.Actor, call.Mode) = ("tips", mode);
        return (await call.ReadBytesAsync(Notification.MaxBytes)).IsOk(out var body, out refusal) ? await answer(mode, body) : refusal;
    }
}
