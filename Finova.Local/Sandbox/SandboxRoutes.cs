using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Local.Sandbox;

internal sealed class KycDecision : Request
{
    public required MerchantId EntityId { get; init; }
    public required KycStatus Status { get; init; }
}

internal sealed record ApprovalOutcome(string Title, ApprovalStatus Status, string? Problem);

/// <summary>What staff and the passing of time do in production. The deployed app does not contain this code.</summary>
internal static class SandboxRoutes
{
    public static void Map(IEndpointRouteBuilder root)
    {
        var routes = root.MapGroup("").AddEndpointFilter(Argument.RefuseBadAsync).ExcludeFromDescription();
        routes.MapPost("/sandbox/accounts/", async (Body<NoFields> _, SandboxAccounts accounts) =>
            new CreatedReply<SandboxKeys>(await accounts.OpenAsync("Sandbox merchant")));
        routes.MapPost("/sandbox/kyc/", SetKycAsync).RequireScope(Scope.EntitiesWrite);
        routes.MapPost("/sandbox/approvals/", (Body<NoFields> _, ApprovalActions approvals) => ApproveAllAsync(approvals));
        routes.MapPost("/sandbox/clock/", (Body<ClockMove> body, SandboxClock clock) => clock.MoveAsync(body.Value).Ok());
        routes.MapGet("/sandbox/messages/", (SandboxMessages messages) => new OkReply<SentMessages>(messages.Read()));
        routes.MapPost(DemoReceiver.Route, (HttpRequest request, Call call, DemoReceiver receiver) =>
            receiver.ReceiveAsync(request, call).Ok());
    }

    private static async Task<IResult> ApproveAllAsync(ApprovalActions approvals)
    {
        List<ApprovalOutcome> outcomes = [];
        foreach (var waiting in await approvals.WaitingAsync())
        {
            if ((await approvals.ApproveAsync(waiting.Stamp, new Author("sandbox", IsStaff: true))).IsOk(out var decided, out _))
                outcomes.Add(new(decided.Title, decided.Status, decided.Problem));
        }

        return new OkReply<Page<ApprovalOutcome>>(new Page<ApprovalOutcome>(outcomes, NextCursor: null));
    }

    private static async Task<IResult> SetKycAsync(Call call, Body<KycDecision> body, KycReviewActions review, EntityActions entities) =>
        (await review.DecideAsync(call.Caller.Account, body.Value.EntityId, body.Value.Status, call.Caller.Operation))
            .IsOk(out var entity, out var refusal)
            ? await entities.GetAsync(call.Caller, entity.AppId, entity.Id).Ok()
            : new Refused(refusal);
}
