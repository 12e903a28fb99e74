using StandardWebhooks;
using StandardWebhooks.Diagnostics;
using Stripe;

namespace Finova.Tests.Support;

/// <summary>Verifies a delivery with the two public libraries that merchants already have.</summary>
public static class Signatures
{
    public static void AssertSignedWith(this Received request, string secret)
    {
        VerifyAsStripe(request, secret);
        VerifyAsStandard(request, secret);
    }

    public static void AssertNotSignedWith(this Received request, string secret)
    {
        Assert.Throws<StripeException>(() => VerifyAsStripe(request, secret));
        Assert.Throws<WebhookVerificationException>(() => VerifyAsStandard(request, secret));
    }

    private static void VerifyAsStripe(Received request, string secret) =>
        EventUtility.ValidateSignature(request.Text, request.Headers["X-Webhook-Signature"], secret);

    private static void VerifyAsStandard(Received request, string secret)
    {
        var headers = new Microsoft.AspNetCore.Http.HeaderDictionary();
        foreach (var (name, value) in request.Headers)
            headers[name] = value;
        new StandardWebhook(secret).Verify(request.Text, headers);
    }
}
