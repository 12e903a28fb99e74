using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Microsoft.AspNetCore.Http;

namespace Finova.Functions.Web;

/// <summary>What a form may hold by mistake, though the API takes it. The person is asked, and can go on.</summary>
internal static partial class Slips
{
    private static readonly HashSet<string> Wallets = Labels.Set(
        "mpesa vodacom vodacommpesa safaricom airtel airtelmoney tigo tigopesa mixx mixxbyyas yas halopesa halotel tpesa ttcl ttclpesa "
        + "azampesa ezypesa selcompesa mtn momo mtnmomo");

    public static List<string> In(IFormCollection typed, DateTimeOffset now)
    {
        List<string> slips = [];
        foreach (var (name, values) in typed)
        {
            var (text, row) = (values.ToString().Trim(), name[..(name.LastIndexOf('.') + 1)]);
            var method = typed[row + "settlement_method"].ToString();
            var slip = text == "" ? null : name[row.Length..] switch
            {
                "bank_account_number" when method == "bank" && !AccountNumber().IsMatch(text) =>
                    $"“{text}” does not look like an account number.",
                "mobile_provider" when method == "mobile_money" && !Wallets.Contains(Column.Letters(text)) =>
                    $"“{text}” is not a wallet that we know, such as MPESA, AIRTELMONEY or MIXX.",
                // Only an entity's form has both. Any other TIN is checked by its use case.
                "tin" when method != "" && text.Count(char.IsAsciiDigit) != 9 => $"“{text}” does not look like a TIN, which has 9 digits.",
                "due_on" when DateOnly.TryParseExact(text, "O", out var day) && DueDays.IsLongPast(day, now) =>
                    $"The due day, {Show.Day(day)}, is months ago. Check its year.",
                _ => null,
            };
            if (slip is not null) slips.Add(slip);
        }

        return slips;
    }

    /// <summary>At least six digits, perhaps with a few letters, as in 01J2012345600 or an IBAN.</summary>
    [GeneratedRegex(@"\A(?=(.*[0-9]){6})[A-Za-z0-9 -]+\z")]
    private static partial Regex AccountNumber();
}
