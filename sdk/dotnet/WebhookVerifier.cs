using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Finova.Payments;

/// <summary>Checks that a webhook came from Finova.</summary>
public sealed class WebhookVerifier
{
    public const string SignatureHeader = "X-Webhook-Signature";
    public const int ToleranceSeconds = 300;

    private const int MaxHeaderParts = 20;
    private const string NeedsRawBody = "Pass the raw body as bytes, not a parsed object: JSON that is written again has other bytes.";
    private readonly byte[][] _keys;

    /// <summary>Takes one <c>whsec_...</c> secret, or several while you change over.</summary>
    public WebhookVerifier(params string[] secrets)
    {
        // Anyone can sign with an empty secret, which is what an unset variable tends to give.
        if (secrets is null or [] || secrets.Any(string.IsNullOrWhiteSpace))
            throw new ArgumentException("Give at least one webhook secret, and none that is empty.", nameof(secrets));
        _keys = [.. secrets.Select(secret => Encoding.UTF8.GetBytes(secret.Trim()))];
    }

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <exception cref="WebhookVerificationException">Its code names the check that failed.</exception>
    public WebhookEvent Verify(byte[] rawBody, string? signatureHeader)
    {
        ArgumentNullException.ThrowIfNull(rawBody);
        var parts = (signatureHeader ?? "").Split(',', MaxHeaderParts, StringSplitOptions.TrimEntries)
            .Select(part => part.Split('=', 2)).Where(pair => pair.Length == 2).ToLookup(pair => pair[0], pair => pair[1]);
        if (parts["t"].ToList() is not [{ Length: > 0 and <= 12 } t] || !t.All(char.IsAsciiDigit) || !parts.Contains("v1"))
            throw Failed("malformed_header", $"The {SignatureHeader} header is missing, or is not t=<seconds>,v1=<hex>.");

        byte[] signed = [.. Encoding.UTF8.GetBytes($"{t}."), .. rawBody];
        var expected = _keys.Select(key => Encoding.UTF8.GetBytes(Convert.ToHexStringLower(HMACSHA256.HashData(key, signed))));
        if (!expected.Any(ours => parts["v1"].Any(given => CryptographicOperations.FixedTimeEquals(ours, Encoding.UTF8.GetBytes(given)))))
            throw Failed("signature_mismatch", "No signature matches. Check the secret, and that the body is raw.");

        var age = Clock.GetUtcNow().ToUnixTimeSeconds() - long.Parse(t, CultureInfo.InvariantCulture);
        if (age > ToleranceSeconds)
            throw Failed("timestamp_too_old", $"The timestamp is {age} seconds old: a replay, or a fast clock here.");
        if (age < -ToleranceSeconds)
            throw Failed("timestamp_in_future", $"The timestamp is {-age} seconds ahead. Check the clock here.");
        return new(Wire.ObjectIn(rawBody) ?? throw Failed("invalid_body", "The signature is right, but the body is not a JSON object."));
    }

    /// <inheritdoc cref="Verify(byte[], string)"/>
    public WebhookEvent Verify(string rawBody, string? signatureHeader) => Verify(Encoding.UTF8.GetBytes(rawBody), signatureHeader);

    /// <summary>Turns the commonest mistake into a compiler error that says what to do.</summary>
    [Obsolete(NeedsRawBody, error: true)]
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822", Justification = "It stands beside the real overloads.")]
    public WebhookEvent Verify(object parsedBody, string? signatureHeader) => throw new ArgumentException(NeedsRawBody, nameof(parsedBody));

    private static WebhookVerificationException Failed(string code, string message) => new(code, message);
}
