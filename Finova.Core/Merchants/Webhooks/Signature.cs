using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>Signs in two schemes at once, Stripe's and Standard Webhooks', so that the libraries for either accept a delivery.</summary>
public static class Signature
{
    public const string HeaderName = "X-Webhook-Signature";
    public const int ToleranceSeconds = 300;

    public static KeyValuePair<string, string>[] Headers(long webhookId, DateTimeOffset at, byte[] body, IReadOnlyList<string> secrets)
    {
        var (id, t) = (webhookId.ToString(CultureInfo.InvariantCulture), Seconds(at));
        var standard = secrets.Select(secret =>
            "v1," + Convert.ToBase64String(Hmac(Convert.FromBase64String(secret[SigningSecret.Prefix.Length..]), $"{id}.{t}.", body)))
                .ToList();
        // The .NET StandardWebhooks package (1.1.2) never tries the last of several signatures, so the last is sent twice.
        if (standard.Count > 1) standard.Add(standard[^1]);
        return
        [
            new("X-Webhook-Id", id), new("X-Webhook-Timestamp", t), new(HeaderName, Header(at, body, secrets)),
            new("webhook-id", id), new("webhook-timestamp", t), new("webhook-signature", string.Join(' ', standard)),
        ];
    }

    public static string Header(DateTimeOffset at, byte[] body, IEnumerable<string> secrets) =>
        $"t={Seconds(at)}" + string.Concat(secrets.Select(secret => $",v1={V1(secret, Seconds(at), body)}"));

    /// <summary>Gives null if any <c>v1</c> is right for any of the secrets, and <c>t</c> is close to now.</summary>
    public static Refusal? Verify(string? header, byte[] body, IEnumerable<string> secrets, DateTimeOffset now)
    {
        var parts = (header ?? "").Split(',', 20, StringSplitOptions.TrimEntries).Select(part => part.Split('=', 2))
            .Where(pair => pair.Length == 2)
            .ToLookup(pair => pair[0], pair => pair[1]);
        if (parts["t"].ToList() is not [{ Length: <= 12 } t]
            || !long.TryParse(t, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds))
        {
            return Bad($"{HeaderName} is missing, or is not t=<seconds>,v1=<hex>.");
        }

        if (!secrets.Select(secret => V1(secret, t, body)).Any(expected => parts["v1"].Any(given => ConstantTime.Same(given, expected))))
            return Bad("The signature does not match the body.");
        return Math.Abs(now.ToUnixTimeSeconds() - seconds) > ToleranceSeconds
            ? Bad($"The signature's t is more than {ToleranceSeconds} seconds away.")
            : null;
    }

    private static Refusal Bad(string message) => new(RefusalKind.Unauthenticated, "invalid_signature", message);

    private static string Seconds(DateTimeOffset at) => at.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);

    private static string V1(string secret, string t, byte[] body) =>
        Convert.ToHexStringLower(Hmac(Encoding.UTF8.GetBytes(secret), $"{t}.", body));

    private static byte[] Hmac(byte[] key, string prefix, byte[] body) =>
        HMACSHA256.HashData(key, (byte[])[.. Encoding.ASCII.GetBytes(prefix), .. body]);
}
