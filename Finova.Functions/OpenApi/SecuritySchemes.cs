using Microsoft.OpenApi;

namespace Finova.Functions.OpenApi;

internal static class SecuritySchemes
{
    public const string ApiKey = "api_key", TipsToken = "tips_token";

    public static Dictionary<string, IOpenApiSecurityScheme> All() => new()
    {
        [ApiKey] = Bearer("`sk_test_...` or `sk_live_...`. The key decides the account and the mode."),
        [TipsToken] = Bearer("The live or the test token that the aggregator was given. The token decides the mode."),
    };

    private static OpenApiSecurityScheme Bearer(string description) => new() { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = description };
}
