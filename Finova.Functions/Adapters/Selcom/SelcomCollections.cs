using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Functions.Adapters;

/// <summary>Money in: live Lipa Numbers, the USSD push, and the status query that serves both.</summary>
public sealed partial class SelcomCollections(SelcomGateway gateway, Settings settings) : IAggregator, IChargeProvider
{
    public ChargeProvider Name => ChargeProvider.Selcom;

    public bool IsConfigured => gateway.IsConfigured;

    public TimeSpan PollEvery => TimeSpan.FromMinutes(3);

    public bool Offers(RequestChannel channel, Currency currency) => channel == RequestChannel.MobileMoney && currency == Currency.Tzs;

    public async Task<Result<LipaNumber>> CreateAliasAsync(string name, string memo)
    {
        var reply = await gateway.PostAsync("/v1/checkout/create-till-alias", SelcomGateway.QueryDeadline,
            ("vendor", settings.Selcom.Vendor), ("name", name), ("memo", memo));
        var isMade = reply.ToCommand(transid: null) == SelcomOutcome.Success;
        if (isMade && LipaNumber.Parse(reply.Json.Text("data", "till_alias") ?? "").IsOk(out var number, out _)) return number;
        return Refusal.Invalid("provider_unavailable",
            $"No Lipa Number was issued; try again later. {(isMade ? "Selcom's reply held no valid number." : reply.Explanation)}");
    }

    public async Task<ChargeState> QueryAsync(string transid, string? reference) => StateOf(await AskAsync(transid, reference), transid);

    public async Task<ChargeAnswer> StartAsync(PaymentRequest request)
    {
        var reply = await gateway.PostAsync("/v1/wallet/pushussd", SelcomGateway.MoneyDeadline,
            ("transid", request.Reference), ("utilityref", request.Number.Value), ("amount", request.Amount),
            ("vendor", settings.Selcom.Vendor), ("msisdn", request.Phone!.Digits));
        return reply.ToCommand(request.Reference) switch
        {
            SelcomOutcome.Unclear => new(ChargeState.Unclear, reply.Explanation),
            SelcomOutcome.Failed => new(ChargeState.Failed, reply.Explanation),
            // Even a success means only that the prompt is on its way.
            _ => new(ChargeState.Pending) { ProviderReference = reply.Reference },
        };
    }

    public async Task<ChargeAnswer> QueryAsync(PaymentRequest request, string? transactionId)
    {
        var reply = await AskAsync(request.Reference, request.ProviderReference);
        var state = StateOf(reply, request.Reference);
        if (state != ChargeState.Succeeded) return new(state, reply.Explanation);

        var line = AmountLine().Match(reply.Message);
        var (inText, currencyInText) = (line.Groups["amount"], line.Groups["currency"]);
        var given = reply.Json.Text("data", "amount") ?? reply.Json.Text("amount") ?? (inText.Success ? inText.Value : request.Amount.Text);
        var currency = reply.Json.Text("data", "currency") ?? (currencyInText.Success ? currencyInText.Value : Currency.Tzs.Code);
        if (!WrittenAmount.Parse(given).IsOk(out var amount, out _) || amount.Value == 0)
            return new(ChargeState.Unclear, "Selcom's reply has an amount that cannot be read.");
        return new(state)
        {
            ProviderReference = reply.Reference,
            Charge = new(request.Reference, request.Reference, amount, currency.ToUpperInvariant()),
        };
    }

    private static ChargeState StateOf(SelcomReply reply, string transid) => reply.ToQuery(transid) switch
    {
        SelcomOutcome.Success => IsContradicted(reply) ? ChargeState.Unclear : ChargeState.Succeeded,
        SelcomOutcome.InProgress when reply.Code == "111" => ChargeState.Pending,
        SelcomOutcome.InProgress or SelcomOutcome.Ambiguous => ChargeState.Processing,
        // Selcom may have no record of a payment until the customer approves it.
        SelcomOutcome.NotFound => ChargeState.Pending,
        SelcomOutcome.Failed => ChargeState.Failed,
        _ => ChargeState.Unclear,
    };

    /// <summary>Selcom's sample has a status of its own in the message, so 000 might mean only that the query worked.</summary>
    private static bool IsContradicted(SelcomReply reply) =>
        UnpaidStatus().IsMatch($"{reply.Message}|{reply.Json.Text("data", "payment_status")}");

    private Task<SelcomReply> AskAsync(string transid, string? reference) =>
        gateway.GetAsync("/v1/c2b/query-status", SelcomGateway.QueryDeadline, ("transid", transid), ("reference", reference));

    [GeneratedRegex(@"\b(Amt|Amount):? *((?-i:(?!TSH)(?<currency>[A-Z]{3}))|TShs?\.?)? *(?<amount>[0-9]([0-9,.]*[0-9])?)",
        RegexOptions.IgnoreCase)]
    private static partial Regex AmountLine();

    [GeneratedRegex(@"\|\s*(PENDING|IN ?PROGRESS|INCOMPLETE|UNCONFIRMED|AMBIG|FAIL|(USER)?CANCEL|REJECT|REVERS)")]
    private static partial Regex UnpaidStatus();
}
