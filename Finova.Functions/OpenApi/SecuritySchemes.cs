using Finova.Core.Merchants;
using Finova.Functions.Adapters;
using Microsoft.OpenApi;

namespace Finova.Functions.OpenApi;

internal static class SecuritySchemes
{
    public const string ApiKey = "api_key", TipsToken = "tips_token", MachineSignature = "machine_signature";
    public const string FlutterwaveHash = "flutterwave_hash", WebhookSignature = "webhook_signature";

    public static Dictionary<string, IOpenApiSecurityScheme> All() => new()
    {
        [ApiKey] = Bearer("`sk_test_...` or `sk_live_...`. The key decides the account and the mode."),
        [TipsToken] = Bearer("The live or the test token that the aggregator was given. The token decides the mode."),
        [MachineSignature] = Signed("the settlement machine's secret"),
        [WebhookSignature] = Signed("the secret of the app or the endpoint"),
        [FlutterwaveHash] = new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.ApiKey,
            In = ParameterLocation.Header,
            Name = FlutterwaveCallbacks.HashHeader,
            Description =
                "The secret hash in Flutterwave's dashboard. Or `flutterwave-signature`: the body's HMAC-SHA256 under it, in base64.",
        },
    };

    public static List<OpenApiSecurityRequirement> Requiring(string scheme, OpenApiDocument document) =>
        [new() { [new OpenApiSecuritySchemeReference(scheme, document)] = [] }];

    private static OpenApiSecurityScheme Signed(string secret) => new()
    {
        Type = SecuritySchemeType.ApiKey,
        In = ParameterLocation.Header,
        Name = Signature.HeaderName,
        Description = $"`t=<seconds>,v1=<hex>`: HMAC-SHA256 of `<t>.` and the raw body, keyed with {secret}.",
    };

    private static OpenApiSecurityScheme Bearer(string description) =>
        new() { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = description };
}
