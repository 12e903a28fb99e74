using System.Text.Json.Nodes;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Finova.Functions.OpenApi;

/// <summary>Adds to the <c>webhooks</c> section every event in the catalogue, as an endpoint is sent it.</summary>
internal static class EventWebhooks
{
    public static string OperationIdOf(EventType type) =>
        "on" + string.Concat(type.Name.Split('.', '_').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));

    public static async Task AddAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        foreach (var events in EventCatalogue.All.GroupBy(type => type.View))
        {
            var view = SchemaNames.Of(events.Key)!;
            document.AddComponent(view, await context.GetOrCreateSchemaAsync(events.Key, cancellationToken: cancellation));

            var body = await context.GetOrCreateSchemaAsync(typeof(EventBody), cancellationToken: cancellation);
            // This holds the name EventBody, under which the generator would merge the copies.
            body.Metadata = null;
            List<JsonNode> names = [.. events.Select(type => type.Name)];
            body.Properties!["event"] = new OpenApiSchema { Type = JsonSchemaType.String, Enum = names };
            body.Properties["object"] = new OpenApiSchemaReference(view, document);
            var name = SchemaNames.Claim(view + "Event", typeof(EventBody));
            document.AddComponent(name, body);

            foreach (var type in events)
            {
                // The callback URL gets one of these events too, in another form.
                var key = document.Webhooks!.ContainsKey(type.Name) ? $"endpoint.{type.Name}" : type.Name;
                var description = $"{type.Description}\n\nSent at least once to each webhook endpoint that subscribes to it.";
                document.Webhooks[key] = OutboundWebhooks.Delivery(
                    document, OperationIdOf(type), type.Name, description, new OpenApiSchemaReference(name, document));
            }
        }
    }
}
