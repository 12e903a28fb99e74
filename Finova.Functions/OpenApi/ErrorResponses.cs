using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Http;
using Microsoft.OpenApi;

namespace Finova.Functions.OpenApi;

/// <summary>The errors that operations share, each described once, and the codes that belong to one operation.</summary>
internal static class ErrorResponses
{
    private const string SampleRequestId = "req_1mabph7avdn0870recv89";

    private static readonly Dictionary<RefusalKind, (string Description, Refusal Example)> Shared = new()
    {
        [RefusalKind.Invalid] = ("The request is invalid, or breaks a rule.", Refusal.BadField("colour", "is not a known field")),
        [RefusalKind.Unauthenticated] = ("The key, token or signature is missing, wrong or revoked.", KeyAuthenticator.Invalid),
        [RefusalKind.Forbidden] = ("The key lacks the scope or is of the wrong mode, or KYC does not allow it.",
            Refusal.Forbidden("insufficient_scope", "This route needs a key with the scope till_alias:create.")),
        [RefusalKind.NotFound] = ("It is absent, or another account's.", Refusal.NotFound("entity")),
        [RefusalKind.Conflict] = ("The idempotency key was used for another request, or an id is taken.",
            new(RefusalKind.Conflict, "idempotency_key_reused", "This Idempotency-Key was used with another route or body.")),
        [RefusalKind.TooLarge] = ("The body is too large.",
            new(RefusalKind.TooLarge, "body_too_large", "The body must be at most 256 KiB.")),
        [RefusalKind.TooMany] = ("The key is over its rate limit. Wait for `Retry-After` seconds.",
            new(RefusalKind.TooMany, "rate_limited", "This key has made too many requests in one second. Wait, and send it again.")),
        [RefusalKind.NotStored] = ("It was not stored. Send it again.",
            new(RefusalKind.NotStored, "not_stored", "Finova's storage did not answer. Send the request again.")),
    };

    private static readonly Dictionary<string, string[]> OwnCodes = new()
    {
        ["createApiKey"] = ["live_key_required"],
        ["revokeApiKey"] = ["live_key_required"],
        ["createApp"] = ["app_id_taken"],
        ["updateApp"] = ["live_key_required"],
        ["rotateWebhookSecret"] = ["live_key_required"],
        ["createEntity"] = ["entity_id_taken", "below_floor"],
        ["updateEntity"] = ["live_key_required", "below_floor"],
        ["createTillAlias"] =
            ["entity_not_approved", "external_id_taken", "provider_not_configured", "provider_unavailable", "numbers_exhausted"],
        ["createPaymentRequest"] =
        [
            "entity_not_approved", "external_id_taken", "invalid_state", "provider_not_configured", "provider_unavailable",
            "too_many_pushes",
        ],
        ["updatePaymentRequest"] = ["invalid_state", "too_many_pushes"],
        ["cancelPaymentRequest"] = ["invalid_state"],
        ["createManualPayment"] = ["invalid_state"],
        ["createImport"] =
        [
            "entity_not_approved", "unreadable_file", "missing_columns", "ambiguous_columns", "file_too_large", "too_many_rows",
            "provider_not_configured",
        ],
        ["deactivateTillAlias"] = ["invalid_state"],
        ["acceptExcess"] = ["invalid_state"],
        ["createTestPayment"] = ["test_key_required"],
        ["createInvoice"] = ["entity_not_approved", "external_id_taken"],
        ["updateInvoice"] = ["invalid_state"],
        ["sendInvoice"] = ["entity_not_approved", "invalid_state", "provider_not_configured", "provider_unavailable", "numbers_exhausted"],
        ["voidInvoice"] = ["invalid_state"],
        ["retryFiscalReceipt"] = ["invalid_state"],
        ["registerFiscalDevice"] =
        [
            "entity_not_approved", "invalid_state", "wrong_pfx_password", "certificate_expired", "invalid_certificate",
            "provider_not_configured", "provider_unavailable", "tra_refused",
        ],
        ["createSubscription"] = ["entity_not_approved", "external_id_taken", "provider_not_configured"],
        ["cancelSubscription"] = ["invalid_state"],
        ["calculateTransfer"] = ["unknown_currency_pair", "stale_rate"],
        ["createTransfer"] =
        [
            "entity_not_approved", "transfers_not_enabled", "sender_not_approved", "daily_limit_exceeded", "insufficient_funds",
            "unknown_currency_pair", "stale_rate", "external_id_taken",
        ],
        ["cancelTransfer"] = ["invalid_state"],
        ["updateRecipient"] = ["invalid_state", "transfers_not_enabled", "sender_not_approved"],
        ["retryRecipient"] = ["invalid_state", "entity_not_approved", "transfers_not_enabled", "sender_not_approved"],
        ["cancelRecipient"] = ["invalid_state"],
        ["createWebhookEndpoint"] = ["too_many_endpoints"],
        ["createSettlement"] = ["entity_not_approved", "nothing_to_settle", "below_minimum"],
        ["retrySettlement"] = ["entity_not_approved", "invalid_state"],
        ["cancelSettlement"] = ["invalid_state"],
        ["createChargeback"] = ["exceeds_payment"],
        ["createRefund"] = ["entity_not_approved", "exceeds_payment", "insufficient_funds", "invalid_state"],
        ["retryRefund"] = ["entity_not_approved", "invalid_state"],
        ["cancelRefund"] = ["invalid_state"],
        ["reportPayout"] = ["invalid_signature"],
        ["notifyFlutterwaveCharge"] = ["invalid_signature"],
        ["notifyTipsPayment"] = ["invalid_token"],
        ["lookUpTipsNumber"] = ["invalid_token"],
        ["validateTipsPayment"] = ["invalid_token"],
        ["confirmTipsPayment"] = ["invalid_token"],
    };

    public static IEnumerable<RefusalKind> Kinds => Shared.Keys;

    /// <summary>A sentence for the operation's description, or null if it has only the shared errors.</summary>
    public static string? OwnCodesOf(string operationId) => OwnCodes.TryGetValue(operationId, out var codes)
        ? $"Error codes besides the usual ones: {string.Join(", ", codes.Select(code => $"`{code}`"))}."
        : null;

    public static Dictionary<string, IOpenApiResponse> All(OpenApiDocument document) =>
        Shared.ToDictionary(error => $"{error.Key}", IOpenApiResponse (error) =>
        {
            var (description, refusal) = error.Value;
            var content = Operations.Json(new OpenApiSchemaReference("Error", document));
            content.Values.Single().Example = JsonSerializer.SerializeToNode(
                new ErrorReply(refusal.Message, refusal.Code, SampleRequestId, refusal.Detail, refusal.Fields), Wire.Options);
            return new OpenApiResponse { Description = description, Content = content };
        });
}
