using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Functions.Adapters;

/// <summary>Asks whose name a wallet or a bank account is in, for the staff who review it.</summary>
public sealed class SelcomNames(SelcomGateway gateway)
{
    /// <summary>A page waits for it.</summary>
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(4);

    /// <summary>A refusal says why there is no name.</summary>
    public async Task<Result<string>> LookUpAsync(Destination? to, Currency currency)
    {
        if (!gateway.IsConfigured) return Refusal.BadValue("Selcom is not set up.");
        if (to is null || currency != Currency.Tzs)
            return Refusal.BadValue("Selcom looks up only wallets and accounts that are paid in TZS.");
        if (!SelcomCodes.Of(to).IsOk(out var code, out var refusal)) return refusal;
        // M-Pesa's own code has no look-up. The general code finds the wallet from the number.
        if (code == "VMCASHIN") code = "CASHIN";

        var transid = "FNL" + Guid.NewGuid().ToString("N")[..20].ToUpperInvariant();
        var reply = await (to.SettlementMethod == SettlementMethod.MobileMoney
            ? gateway.GetAsync("/v1/walletcashin/namelookup", Deadline,
                ("utilitycode", code), ("utilityref", to.Msisdn!.Digits), ("transid", transid))
            : gateway.GetAsync("/v1/qwiksend/lookup/", Deadline,
                ("bank", code), ("account", SelcomCodes.AccountOf(to)), ("transid", transid)));
        if (reply.ToCommand(transid: null) != SelcomOutcome.Success) return Refusal.BadValue(reply.Explanation);
        return reply.Json.Text("data", "name") is { } name ? name : Refusal.BadValue("Selcom's reply held no name.");
    }
}
