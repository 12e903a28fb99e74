using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Functions.Web.Pay;

/// <summary>An invoice's page. Its code is all that admits anyone, so it sets no cookie and its forms need no token.</summary>
internal static class PayRoutes
{
    /// <summary>It has no <c>form-action</c>, since the card form ends at the provider.</summary>
    private const string Policy =
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; frame-ancestors 'none'";

    private const int MaxFormBytes = 4096;

    public static void Map(IEndpointRouteBuilder pay)
    {
        pay.MapGet("/{id}", http => Html.WriteAsync<PayScreen>(Begin(http), null));
        pay.MapGet("/{id}/state", async http =>
            await Results.Text((await PayState.LoadAsync(Begin(http)))?.Version ?? "").ExecuteAsync(http));
        pay.MapPost("/{id}/push", http => AskAsync(Begin(http), RequestChannel.MobileMoney));
        pay.MapPost("/{id}/card", http => AskAsync(Begin(http), RequestChannel.Card));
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

    private static async Task AskAsync(Visit visit, RequestChannel channel)
    {
        if ((await Http.Call.Of(visit.Http).ReadBytesAsync(MaxFormBytes)).IsOk(out var body, out _))
        {
            visit.Typed = new FormCollection(
                Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(System.Text.Encoding.UTF8.GetString(body)));
        }

        if (await PayState.LoadAsync(visit) is not { } state)
        {
            await Html.WriteAsync<PayScreen>(visit, null);
            return;
        }
        var payments = visit.Get<PayPageActions>();
        var asked = channel == RequestChannel.Card
            ? await visit.SubmitAsync((Card form) => payments.AskAsync(state.Invoice, null, form.Email, state.Path))
            : await visit.SubmitAsync((Push form) => payments.AskAsync(state.Invoice, form.Phone, null, state.Path));
        if (!asked.IsOk(out var request, out var refusal)) await Html.WriteAsync<PayScreen>(visit, refusal);
        else if (request is { Status: RequestStatus.Pending, NextAction.Url: { } provider }) visit.Redirect(new Uri(provider).AbsoluteUri);
        else visit.Redirect($"{state.Path}&{PayState.RequestParameter}={request.Id}");
    }

    private sealed class Push : Request
    {
        public required PhoneNumber Phone { get; init; }
    }

    private sealed class Card : Request
    {
        public required Email Email { get; init; }
    }
}
