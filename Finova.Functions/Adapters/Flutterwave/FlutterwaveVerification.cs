using System.Globalization;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Functions.Adapters;

/// <summary>Asks what became of a charge. Nothing else from Flutterwave is believed.</summary>
internal static class FlutterwaveVerification
{
    /// <summary>A reference can have several transactions, and asking by reference shows only one. So an id is tried first.</summary>
    public static async Task<ChargeAnswer> AskAsync(FlutterwaveApi api, string reference, string? transactionId)
    {
        if (FlutterwaveApi.IsId(transactionId))
        {
            var byId = await api.GetAsync($"/transactions/{transactionId}/verify");
            var isNotOurs = byId.IsRefusal || byId.IsNoTransaction
                || (byId.Worked && byId.Data.Text("tx_ref") is { } other && other != reference);
            if (!isNotOurs) return Read(byId, reference);
        }
        var reply = await api.GetAsync($"/transactions/verify_by_reference?tx_ref={reference}");
        // There is no transaction until the customer tries to pay.
        return reply.IsNoTransaction ? new(ChargeState.Pending) : Read(reply, reference);
    }

    private static ChargeAnswer Read(FlutterwaveReply reply, string reference)
    {
        var (data, unclear) = (reply.Data, new ChargeAnswer(ChargeState.Unclear, reply.Trouble));
        if (!reply.Worked || data.Text("tx_ref") != reference) return unclear;
        var answer = (data.Text("status")?.ToLowerInvariant(), ChargeOf(data)) switch
        {
            ("successful", { } charge) => new(ChargeState.Succeeded) { Charge = charge },
            ("reversed", { } charge) => new(ChargeState.Reversed) { Charge = charge },
            ("failed" or "cancelled", _) => new(ChargeState.Failed, FlutterwaveReply.Shorten(data.Text("processor_response"))),
            ("pending" or "success-pending-validation", _) => new(ChargeState.Pending),
            _ => unclear,
        };
        return answer with { ProviderReference = FlutterwaveReply.Shorten(data.Text("flw_ref")) };
    }

    private static ConfirmedCharge? ChargeOf(JsonElement? data)
    {
        var id = data.Text("id");
        if (!FlutterwaveApi.IsId(id) || data.Text("currency") is not { Length: 3 } currency
            || !decimal.TryParse(data.Text("amount"), NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
            || amount is <= 0 or > Amount.Max || decimal.Round(amount, 2) != amount)
        {
            return null;
        }
        var type = data.Text("payment_type") ?? "";
        var isRefundable = type == "card" || type.StartsWith("mobilemoney", StringComparison.Ordinal);
        return new(
            data.Text("tx_ref")!, $"FLW-{id}", new Amount(amount), currency.ToUpperInvariant(),
            isRefundable ? new(FlutterwaveRefunds.RailName, id!) : null)
        { Cost = CostOf(data, amount) };
    }

    /// <summary>What is settled says it best. Failing that, it is the fee, less any that the customer paid on top.</summary>
    private static Amount? CostOf(JsonElement? data, decimal amount)
    {
        var cost = (amount - Number("amount_settled")) ?? (Number("app_fee") - ((Number("charged_amount") ?? amount) - amount));
        return cost is > 0 and var kept && kept < amount ? new Amount(decimal.Round(kept, 2)) : null;

        decimal? Number(string name) =>
            decimal.TryParse(data.Text(name), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && value is > 0 and <= Amount.Max
                ? value
                : null;
    }
}
