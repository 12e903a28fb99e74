using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Functions.Adapters;

/// <summary>Takes in Flutterwave's webhook. It books nothing itself: it names a request, and Flutterwave is asked about that.</summary>
public sealed class FlutterwaveCallbacks(RequestFinder requests, RequestDriver driver, CaseQueue cases, Settings settings)
{
    public const string Path = "/webhooks/flutterwave/", HashHeader = "verif-hash", SignatureHeader = "flutterwave-signature";

    public static readonly Refusal Forged = new(RefusalKind.Unauthenticated, "invalid_signature", "The verif-hash is missing or wrong.");

    /// <summary>Version 3 sends the secret itself. Version 4 sends the body's HMAC under that secret.</summary>
    public bool IsGenuine(string hash, string signature, byte[] body) =>
        settings.Flutterwave.WebhookHash is { Length: > 0 } secret
        && (ConstantTime.Same(hash, secret)
            || ConstantTime.Same(signature, Convert.ToBase64String(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), body))));

    /// <summary>The same Flutterwave account may serve other systems, whose charges are passed over.</summary>
    public async Task ReceiveAsync(byte[] body)
    {
        if (!RequestReader.ParseJson(body).IsOk(out var parsed, out _)) return;
        JsonElement? root = parsed;
        var charge = root.At("data") ?? root;
        var id = FlutterwaveReply.Shorten(charge.Text("id"));
        if (root.Text("event") is { } name && name.StartsWith("chargeback", StringComparison.Ordinal))
        {
            // A dispute names its charge only by Flutterwave's own reference, and may yet be won.
            var news = FlutterwaveReply.Shorten($"{name} for {charge.Text("flw_ref")}");
            await cases.ReportAsync(Mode.Live, CaseReason.ChargeDisputed, $"Flutterwave reports {news}, dispute {id}.", body);
            return;
        }

        var reference = charge.Text("tx_ref") ?? charge.Text("txRef") ?? charge.Text("reference");
        if (reference is null || !IsOurShape(reference)) return;
        if (await requests.FindAsync(reference) is { Provider: ChargeProvider.Flutterwave, Simulated: null, Realm.IsLive: true } request)
        {
            await driver.CheckAsync(request, FlutterwaveApi.IsId(id) ? id : null);
        }
        else if (charge.Text("status")?.ToLowerInvariant() is "successful" or "succeeded")
        {
            await cases.ReportAsync(Mode.Live, CaseReason.UnknownChargeReference,
                $"Flutterwave reports transaction {id} as paid under {reference}, which Finova has no record of giving it.", body);
        }
    }

    private static bool IsOurShape(string reference) =>
        reference.StartsWith("FNR", StringComparison.Ordinal) && Base32.IsValid(reference[3..].ToLowerInvariant(), 20);
}
