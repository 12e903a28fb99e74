using Finova.Core.Foundation;
using Finova.Core.Products;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Checkout;

/// <summary>The pages that a customer meets on the way to and from a provider. The request's reference is all that admits them.</summary>
internal static class CheckoutRoutes
{
    public static void Map(IEndpointRouteBuilder checkout)
    {
        checkout.MapScreen<SimulatorScreen>("/{id}", Access.Anyone);
        checkout.MapForm<SimulatorScreen>("/{id}", Access.Anyone, async visit =>
        {
            var request = await FindAsync(visit, isSimulated: true);
            return await visit.SubmitAsync(async (Choice form) =>
                    (Result<PaymentRequest>)await visit.Get<RequestDriver>().SimulateAsync(request, form.Outcome))
                .Then(_ => new Outcome(request.ReturnPath));
        });
        checkout.MapScreen<ReturnScreen>("/{id}/return", Access.Anyone);
    }

    internal static async Task<PaymentRequest> FindAsync(Visit visit, bool isSimulated = false) => Visit.Take<PaymentRequest>(
        await visit.Get<RequestFinder>().FindAsync(visit.Route("id")) is { } request && (!isSimulated || request.Simulated is not null)
            ? request
            : Refusal.NotFound("payment"));

    private sealed class Choice : Request
    {
        public required SimulatedOutcome Outcome { get; init; }
    }
}
