using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Dashboard;

/// <summary>The webhook log, and the endpoints that have subscribed to events.</summary>
internal static class WebhookRoutes
{
    public static void Map(IEndpointRouteBuilder webhooks)
    {
        var writing = Access.With(Scope.WebhooksWrite);
        webhooks.MapScreen<WebhooksScreen>("/", Access.With(Scope.WebhooksRead));
        webhooks.MapScreen<WebhookScreen>("/{id}", Access.With(Scope.WebhooksRead));
        webhooks.MapForm<WebhookScreen>("/{id}/resend", writing, visit => visit.Get<WebhookActions>()
            .ResendAsync(visit.Caller, WebhookScreen.IdOf(visit)).Then(MoneyRoutes.Parent(visit), "It is being sent again."));

        webhooks.MapScreen<EndpointsScreen>("/endpoints", Access.With(Scope.WebhooksRead));
        webhooks.MapForm<EndpointsScreen>("/endpoints", writing, visit => visit
            .SubmitAsync((NewWebhookEndpoint form) => visit.Get<EndpointActions>().CreateAsync(visit.Caller, form))
            .Then(ShowSecret));
        webhooks.MapForm<EndpointsScreen>("/endpoints/{id}/status", writing, visit => visit
            .SubmitAsync((WebhookEndpointChanges form) => visit.Get<EndpointActions>().UpdateAsync(visit.Caller, visit.Route("id"), form))
            .Then(EndpointsScreen.Here,
                "The endpoint is saved. To get the events that it missed, resend failed webhooks on its app's page."));
        webhooks.MapForm<EndpointsScreen>("/endpoints/{id}/rotate", writing, visit => visit.Get<EndpointActions>()
            .RotateSecretAsync(visit.Caller, visit.Route("id"), new SecretRotation()).Then(ShowSecret),
            confirm: SetupRoutes.Rotation(async visit => $"The endpoint {await UrlOfAsync(visit)} gets a new signing secret."));
        webhooks.MapForm<EndpointsScreen>("/endpoints/{id}/delete", writing, visit => visit.Get<EndpointActions>()
            .DeleteAsync(visit.Caller, visit.Route("id")).Then(EndpointsScreen.Here, "The endpoint is deleted."),
            confirm: new("Delete this endpoint?", "Its secret goes with it. To stop its webhooks for a while, disable it instead.")
            {
                DescribeAsync = async visit => $"{await UrlOfAsync(visit)} gets no more webhooks, not even those that are waiting.",
            });
    }

    private static async Task<ReceiverUrl> UrlOfAsync(Visit visit) =>
        Visit.Take(await visit.Get<EndpointActions>().GetAsync(visit.Realm, visit.Route("id"))).WebhookEndpoint.Url;

    private static Outcome ShowSecret(WebhookEndpointReply reply) =>
        new(EndpointsScreen.Here, $"This secret signs the endpoint's webhooks. {SetupRoutes.ShownOnce}", reply.WebhookSecret);
}
