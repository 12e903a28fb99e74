using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class TransferRoutes
{
    public static void Map(RouteGroupBuilder v1)
    {
        v1.MapGet("/info/currencies/", (RateTable rates) => rates.ListAsync().Ok())
            .RequireScope(Scope.TransfersRead).Named("listCurrencyPairs", "List the currency pairs and their rates");

        var transfers = v1.MapGroup("/transfers");
        transfers.MapPost(
            "/calculate/", (Call call, Body<NewQuote> body, QuoteActions quoting) => quoting.QuoteAsync(call.Realm, body.Value).Ok())
            .RequireScope(Scope.TransfersRead).Named("calculateTransfer", "Quote what a transfer would cost now");
        transfers.MapPost("/", (Call call, Body<NewTransfer> body, TransferActions transferring) =>
                transferring.CreateAsync(call.Caller, body.Value).Created())
            .RequireScope(Scope.TransfersWrite).Named("createTransfer", "Send money from one sender to up to 1,000 recipients");
        transfers.MapGet(
            "/", (Call call, Query<TransferQuery> query, TransferFinder finder) => finder.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.TransfersRead).Named("listTransfers", "List transfers, each with its first 15 recipients");
        transfers.MapGet("/{id}/", (Call call, Id<ObjectId> id, TransferFinder finder) => finder.GetAsync(call.Realm, id.Value).Ok())
            .RequireScope(Scope.TransfersRead).Named("getTransfer", "Get a transfer with all of its recipients");
        transfers.MapPost("/{id}/cancel/", (Call call, Id<ObjectId> id, Body<NoFields> _, RecipientActions actions) =>
                actions.CancelAsync(call.Caller, id.Value).Ok())
            .RequireScope(Scope.TransfersWrite).Named("cancelTransfer", "Cancel all of a transfer that has not left, and return its money");

        var recipient = transfers.MapGroup("/{id}/recipients/{recipient_id}");
        recipient.MapGet("/", (Call call, Id<ObjectId> id, Id<ObjectId> recipient_id, TransferFinder finder) =>
                finder.GetRecipientAsync(call.Realm, id.Value, recipient_id.Value).Ok())
            .RequireScope(Scope.TransfersRead).Named("getRecipient", "Get one recipient with its attempts");
        recipient.MapPatch(
            "/", (Call call, Id<ObjectId> id, Id<ObjectId> recipient_id, Body<RecipientChanges> body, RecipientActions actions) =>
                actions.CorrectAsync(call.Caller, id.Value, recipient_id.Value, body.Value).Ok(RecipientView.ReplyOf))
            .RequireScope(Scope.TransfersWrite).Named("updateRecipient", "Correct a failed recipient");
        recipient.MapPost(
            "/retry-submission/", (Call call, Id<ObjectId> id, Id<ObjectId> recipient_id, Body<NoFields> _, RecipientActions actions) =>
                actions.RetryAsync(call.Caller, id.Value, recipient_id.Value).Ok(RecipientView.ReplyOf))
            .RequireScope(Scope.TransfersWrite).Named("retryRecipient", "Try a failed or unknown recipient again");
        recipient.MapPost("/cancel/", (Call call, Id<ObjectId> id, Id<ObjectId> recipient_id, Body<NoFields> _, RecipientActions actions) =>
                actions.CancelAsync(call.Caller, id.Value, recipient_id.Value).Ok(RecipientView.ReplyOf))
            .RequireScope(Scope.TransfersWrite).Named("cancelRecipient", "Return a failed or unsent recipient's money");
    }
}
