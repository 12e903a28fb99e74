using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Functions.Web.Pay;

/// <summary>
/// The page of an invoice or of a payer account. Its code is all that admits anyone, so it sets no cookie and its forms need no token.
/// </summary>
internal static class PayRoutes
{
    /// <summary>It has no <c>form-action</c>, since the card form ends at the provider.</summary>
    private const string Policy =
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; frame-ancestors 'none'";

    private const int MaxFormBytes = 4096;

    public static void Map(IEndpointRouteBuilder root)
    {
        Map<PayScreen>(root.MapGroup("/pay"), async visit =>
            await PayState.LoadAsync(visit) is { } state ? (state.Offer, state.Version) : default);
        Map<PayerScreen>(root.MapGroup("/account"), async visit =>
            await PayerState.LoadAsync(visit) is { } state ? (state.Offer, state.Version) : default);
    }

    private static void Map<TScreen>(IEndpointRouteBuilder pages, Func<Visit,
        Task<(PayOffer? Offer, string? Version)>> load) where TScreen : Screen
    {
        pages.MapGet("/{id}", http => Html.WriteAsync<TScreen>(Begin(http), null));
        pages.MapGet("/{id}/state", async http => await Results.Text((await load(Begin(http))).Version ?? "").ExecuteAsync(http));
        pages.MapPost("/{id}/push", async http =>
            await AskAsync<TScreen>(Begin(http), (await load(Begin(http))).Offer, RequestChannel.MobileMoney));
        pages.MapPost("/{id}/card", async http =>
            await AskAsync<TScreen>(Begin(http), (await load(Begin(http))).Offer, RequestChannel.Card));
    }

    private static Visit Begin(HttpContext http)
    {
        http.Response.Headers.ContentSecurityPolicy = Policy;
        http.Response.Headers["Referrer-Policy"] = "no-referrer";
        http.Response.Headers["X-Robots-Tag"] = "noindex";
        var visit = http.RequestServices.GetRequiredService<Visit>();
        visit.Http = http;
        return visit;
    }

    private static async Task AskAsync<TScreen>(Visit visit, PayOffer? offer, RequestChannel channel) where TScreen : Screen
    {
        if ((await Http.Call.Of(visit.Http).ReadBytesAsync(MaxFormBytes)).IsOk(out var body, out _))
        {
            visit.Typed = new FormCollection(
                Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(System.Text.Encoding.UTF8.GetString(body)));
        }

        if (offer is null)
        {
            await Html.WriteAsync<TScreen>(visit, Refusal.InvalidState("This cannot be paid."));
            return;
        }

        var (payments, back) = (visit.Get<PayPageActions>(), offer.PagePath + PayState.QueryOf(offer.Language, request: null));
        var asked = channel == RequestChannel.Card
            ? await visit.SubmitAsync((Card form) => payments.AskAsync(offer.Realm, offer.Bill, form.Amount, null, form.Email, back))
            : await visit.SubmitAsync((Push form) => payments.AskAsync(offer.Realm, offer.Bill, form.Amount, form.Phone, null, back));
        if (!asked.IsOk(out var request, out var refusal)) await Html.WriteAsync<TScreen>(visit, refusal);
        else if (request is { Status: RequestStatus.Pending, NextAction.Url: { } provider }) visit.Redirect(new Uri(provider).AbsoluteUri);
        else visit.Redirect(offer.PagePath + PayState.QueryOf(offer.Language, request));
    }

    private class Asking : Request
    {
        public Amount? Amount { get; init; }
    }

    private sealed class Push : Asking
    {
        public required PhoneNumber Phone { get; init; }
    }

    private sealed class Card : Asking
    {
        public required Email Email { get; init; }
    }
}
