using System.Globalization;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public enum RemittanceResult { Success, Failed, Unclear }

/// <summary>What a notification says. The money has already moved, so whatever is unambiguous is read.</summary>
/// <param name="Number">As sent. It may be no Lipa Number at all.</param>
/// <param name="CurrencyCode">As sent. It may be no currency that Finova knows.</param>
public sealed record Remittance(
    string Transid, string Number, Amount Amount, string CurrencyCode, RemittanceResult Result, PhoneNumber? Phone, string? Channel,
    string? Reference)
{
    private const int MaxTextLength = 255;
    internal static readonly string[] SuccessWords = ["SUCCESS", "SUCCESSFUL", "COMPLETED", "COMPLETE"];
    internal static readonly string[] FailureWords =
        ["FAIL", "FAILED", "FAILURE", "ERROR", "CANCELLED", "CANCELED", "REJECTED", "DECLINED", "CANCEL", "USERCANCELLED", "USERCANCELED"];

    /// <summary>What a <c>status</c> may also say of money that has moved.</summary>
    private static readonly string[] OtherGoodStatuses = ["PAID", "SUCCEEDED", "OK", "TRUE", "200", "000"];

    /// <summary>Set if a provider took it by card or the like, and must be the one to refund it.</summary>
    public ChargeOrigin? Origin { get; init; }

    /// <summary>Null if the currency is unknown, or has fewer decimals than the amount.</summary>
    public Money? Money =>
        Currency.Parse(CurrencyCode).IsOk(out var currency, out _) && Amount.In(currency).IsOk(out var money, out _) ? money : null;

    /// <summary>What a payer or a provider may quote of it.</summary>
    public IEnumerable<string> Terms() => new[] { Transid, Phone?.Value, Reference }.OfType<string>().Distinct();

    public static Result<Remittance> Read(byte[] body)
    {
        if (!NotificationFields.Parse(body).IsOk(out var fields, out var refusal)) return refusal;
        var problems = new Problems();
        var result = ResultOf(fields);
        var transid = Required("transid");
        // Broken bytes all decode to this character, so two payments could pass for one.
        if (transid.Contains('\uFFFD')) problems.Add("transid", "must be UTF-8 text");
        // Nothing is booked for a failure, so the rest of it need not make sense.
        if (result == RemittanceResult.Failed) problems = new Problems();
        var number = Required("utilityref");
        var amount = problems.Take("amount", ReadAmount(Required("amount"), fields.IsJsonNumber("amount")));
        if (amount?.Value == 0) problems.Add("amount", "must be more than zero");
        var currency = Short(fields.Text(problems, "currency") ?? fields.All("currency").FirstOrDefault())?.ToUpperInvariant()
            ?? Currency.Tzs.Code;
        if (problems.Refusal is { } unreadable && result != RemittanceResult.Failed) return unreadable;

        var lenient = new Problems();
        return new Remittance(
            transid, string.Concat(number.Where(c => !char.IsWhiteSpace(c))), amount ?? new Amount(0), currency, result,
            lenient.Take("msisdn", PhoneNumber.Parse(fields.Text(lenient, "msisdn", "phone") ?? "")),
            Short(fields.Text(lenient, "operator", "channel")), Short(fields.Text(lenient, "reference")));

        string Required(string name)
        {
            var text = fields.Text(problems, name) ?? "";
            if (text.Length is 0 or > MaxTextLength)
                problems.Add(name, text == "" ? "is required" : $"must be at most {MaxTextLength} characters");
            return text;
        }
    }

    /// <summary>In a JSON number a point is always a decimal point.</summary>
    internal static Result<Amount> ReadAmount(string text, bool isJsonNumber) =>
        isJsonNumber && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? Amount.Parse(number.ToString("0.############", CultureInfo.InvariantCulture))
            : WrittenAmount.Parse(text);

    private static string? Short(string? text) => text?.AtMost(MaxTextLength);

    /// <summary>No result at all means success, so anything that speaks against one is left for staff to judge.</summary>
    private static RemittanceResult ResultOf(NotificationFields fields)
    {
        var results = fields.All("result");
        var statuses = fields.All("status").Concat(fields.All("payment_status")).ToList();
        if (results.Count > 0 && results.All(word => IsAmong(FailureWords, word))) return RemittanceResult.Failed;
        var allSaySuccess = results.All(word => IsAmong(SuccessWords, word))
            && statuses.All(word => IsAmong(SuccessWords, word) || IsAmong(OtherGoodStatuses, word))
            && fields.All("resultcode").All(code => code is "000" or "00" or "0");
        return allSaySuccess ? RemittanceResult.Success : RemittanceResult.Unclear;

        static bool IsAmong(string[] known, string word) => known.Contains(word, StringComparer.OrdinalIgnoreCase);
    }
}

/// <summary>The provider's charge by which a payment came.</summary>
/// <param name="Rail">The name of the <see cref="IPayoutRail"/> that refunds it.</param>
public sealed record ChargeOrigin(string Rail, string TransactionId);
