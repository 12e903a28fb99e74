using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Functions.Adapters;

/// <summary>Turns the free text of a destination into Selcom's codes.</summary>
public static partial class SelcomCodes
{
    /// <summary>Selcom finds the wallet from the number.</summary>
    private const string AnyWallet = "CASHIN";

    /// <summary>Dropped only from the end of a name: without its first word, Tanzania Commercial Bank could be any of several.</summary>
    private static readonly string[] Endings = ["BANK", "LIMITED", "LTD", "PLC", "PUBLIC", "TANZANIA", "TZ", "T", "OF"];

    private static readonly Dictionary<string, string> Wallets = Index(
        "VMCASHIN|M-Pesa|MPESATZ|Vodacom|Vodacom M-Pesa|Voda",
        "AMCASHIN|Airtel|Airtel Money",
        "TPCASHIN|Tigo|Tigo Pesa|TIGOPESATZ|Mixx|Mixx by Yas|Yas",
        "EZCASHIN|EzyPesa|Zantel|ZANTELEZPESA",
        "HPCASHIN|HaloPesa|HALOPESATZ|Halotel",
        "TTCASHIN|TTCL|TTCL Pesa|T-Pesa|TTCLMOBILE");

    private static readonly Dictionary<string, string> Banks = Index(
        "ABSA", "AKIBA|Akiba Commercial", "AMANABANK|Amana", "AZANIA|Azania Bancorp", "BANCABC|Access", "BOA|Bank of Africa",
        "BANKOFBARODA|Baroda", "BANKOFINDIA", "CHINADASHENG", "CITIBANK|Citi", "CRDBBANK|CRDB", "DCBBANK|DCB|DCB Commercial",
        "DTB|Diamond Trust", "ECOBANK", "EQUITYBANK|Equity", "EXIMBANK|Exim", "FINCA|FINCA Microfinance", "GTBANK|GT|Guaranty Trust",
        "HABIBBANK|Habib African", "IMBANK|I&M|I and M", "ICB|International Commercial", "KCB", "KILIMANJARO|Coop", "LETSHEGO",
        "MAENDELEO", "MKOMBOZI|Mkombozi Commercial", "MWALIMU|Mwalimu Commercial", "MWANGA|Mwanga Hakika|Mwanga Hakika Microfinance",
        "NMB|National Microfinance", "NBC|National Bank of Commerce", "NCBA", "PBZ|People's Bank of Zanzibar",
        "SPSCASHIN|Selcom Pesa|Selcom Microfinance", "STANBIC", "TCB|Tanzania Commercial", "UCHUMI|Uchumi Commercial",
        "UBA|United Bank for Africa");

    /// <summary>A refusal says why Selcom cannot reach the destination. A bank is never guessed.</summary>
    public static Result<string> Of(Destination to)
    {
        if (to.SettlementMethod == SettlementMethod.MobileMoney)
        {
            if (!to.Msisdn!.Value.StartsWith("+255", StringComparison.Ordinal))
                return Refusal.BadValue("Selcom pays only Tanzanian wallets.");
            return Wallets.GetValueOrDefault(KeyOf(to.MobileProvider ?? ""), AnyWallet);
        }
        // Several of these banks have namesakes next door, and a SWIFT code names its country.
        if (to.BankSwift is { Length: >= 6 } swift && !swift[4..6].Equals("TZ", StringComparison.OrdinalIgnoreCase))
            return Refusal.BadValue($"Selcom pays only Tanzanian banks, and bank_swift {swift} is not one.");
        if (Banks.TryGetValue(KeyOf(to.BankName!), out var bank)) return bank;
        return Refusal.BadValue(
            $"\"{to.BankName}\" is not one bank on Selcom's list. Set bank_name to the name alone, such as CRDB or NMB.");
    }

    public static string AccountOf(Destination to) => string.Concat(to.BankAccountNumber!.Where(c => !char.IsWhiteSpace(c) && c != '-'));

    /// <param name="rows">Each is a code and its other spellings. A spelling that two codes share throws.</param>
    private static Dictionary<string, string> Index(params string[] rows) =>
        rows.Select(row => row.Split('|')).SelectMany(names => names.Select(name => (KeyOf(name), names[0]))).ToDictionary();

    private static string KeyOf(string name) =>
        string.Concat(Word().Matches(name.ToUpperInvariant()).Select(word => word.Value).Reverse().SkipWhile(Endings.Contains).Reverse());

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();
}
