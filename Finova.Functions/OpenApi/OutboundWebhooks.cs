using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Functions.Adapters;
using Finova.Functions.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Finova.Functions.OpenApi;

/// <summary>The document's <c>webhooks</c> section: the calls that Finova makes.</summary>
internal static class OutboundWebhooks
{
    public static async Task<Dictionary<string, IOpenApiPathItem>> DescribeAsync(
        OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        return new()
        {
            [PaymentReceived.EventName] = Delivery(
                document,
                "paymentReceived",
                "Money arrived for a Lipa Number",
                "Sent to the app's `callback_url`, at least once. `result` says only that money arrived: "
                + "the bill is paid when `status` is `paid`.",
                await SchemaAsync<PaymentReceived>()),
            ["settlement_machine.submit"] = Path(HttpMethod.Post, new OpenApiOperation
            {
                OperationId = "submitPayout",
                Summary = "Finova asks the operator's settlement machine to pay",
                Description = "Sent to `Finova__SettlementMachine__Url`. A reference may come many times, and must be paid at most once.",
                Security = SecuritySchemes.Requiring(SecuritySchemes.MachineSignature, document),
                Parameters = [SignatureHeader(), Header(IdempotencyGate.HeaderName, "The reference.")],
                RequestBody = new OpenApiRequestBody { Required = true, Content = Operations.Json(await SchemaAsync<PayoutSubmission>()) },
                Responses = new()
                {
                    ["2XX"] = Reply("Accepted, if within 10 seconds. The outcome follows by callback."),
                    ["400"] = Reply("Refused, and never to be paid."),
                    ["422"] = Reply("Refused, and never to be paid."),
                    ["default"] = Reply("The payout becomes `unknown`, and Finova queries."),
                },
            }),
            ["settlement_machine.query"] = Path(HttpMethod.Get, new OpenApiOperation
            {
                OperationId = "queryPayout",
                Summary = "Finova asks the settlement machine what became of a reference",
                Description = "Sent to `<Finova__SettlementMachine__Url>/<reference>`, signed over an empty body.",
                Security = SecuritySchemes.Requiring(SecuritySchemes.MachineSignature, document),
                Parameters = [SignatureHeader()],
                Responses = new()
                {
                    ["200"] = new OpenApiResponse
                    {
                        Description = "Its state.",
                        Content = RequestSchemas.BodyOf(typeof(PayoutReport), document, allowsOtherFields: true).Content
                    },
                    ["404"] = Reply("The machine never got it."),
                },
            }),
        };

        async Task<IOpenApiSchema> SchemaAsync<T>()
        {
            var name = SchemaNames.Of(typeof(T))!;
            document.AddComponent(name, await context.GetOrCreateSchemaAsync(typeof(T), cancellationToken: cancellation));
            return new OpenApiSchemaReference(name, document);
        }
    }

    /// <summary>A webhook to a merchant. All are signed and retried alike.</summary>
    public static OpenApiPathItem Delivery(
        OpenApiDocument document, string operationId, string summary, string description, IOpenApiSchema body) =>
        Path(HttpMethod.Post, new OpenApiOperation
        {
            OperationId = operationId,
            Summary = summary,
            Description = description,
            Security = SecuritySchemes.Requiring(SecuritySchemes.WebhookSignature, document),
            Parameters =
            [
                Header("X-Webhook-Id", "The same across attempts."),
                Header("X-Webhook-Timestamp", "Unix seconds, fresh for each attempt."),
                SignatureHeader(),
                Header("webhook-id", "For Standard Webhooks libraries."),
                Header("webhook-timestamp", "For Standard Webhooks libraries."),
                Header("webhook-signature", "For Standard Webhooks libraries."),
            ],
            RequestBody = new OpenApiRequestBody { Required = true, Content = Operations.Json(body) },
            Responses = new()
            {
                ["2XX"] = Reply("Delivered, if within 10 seconds."),
                ["default"] = Reply("Retried after 1, 2, 4, 8 and 16 minutes."),
            },
        });

    private static OpenApiPathItem Path(HttpMethod method, OpenApiOperation operation) =>
        new() { Operations = new() { [method] = operation } };

    private static OpenApiResponse Reply(string description) => new() { Description = description };

    private static OpenApiParameter SignatureHeader() =>
        Header(Signature.HeaderName,
            "`t=<seconds>,v1=<hex>`: HMAC-SHA256 of `<t>.` and the raw body. There are two `v1` values during a rotation.");

    private static OpenApiParameter Header(string name, string description) =>
        new()
        {
            Name = name,
            In = ParameterLocation.Header,
            Required = true,
            Description = description,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String }
        };
}
