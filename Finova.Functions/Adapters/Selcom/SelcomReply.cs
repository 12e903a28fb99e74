using System.Text.Json;
using System.Text.RegularExpressions;
using Finova.Core.Foundation;

namespace Finova.Functions.Adapters;

public enum SelcomOutcome
{
    /// <summary>No reply, or one that says nothing of the transaction.</summary>
    Unclear,
    Success,
    InProgress,

    /// <summary>Selcom has the transaction, and does not say what became of it.</summary>
    Ambiguous,
    Failed,

    /// <summary>Only in answer to a query.</summary>
    NotFound,
}

/// <summary>
/// Reads a reply by its <c>resultcode</c>, since the <c>result</c> word is unreliable. Selcom documents no failure code, and
/// uses the same envelope for a failed transaction and a failed query, so a doubtful failure is always unclear.
/// </summary>
/// <param name="pin">Kept out of <see cref="Explanation"/>, which merchants see.</param>
public sealed partial class SelcomReply(ProviderReply reply, string? pin)
{
    private const int MaxTextLength = 300;

    public JsonElement? Json { get; } = reply.Json;

    public string? Code => Json.Text("resultcode");

    public string Message => Json.Text("message") ?? "";

    /// <summary>Selcom's own id for the transaction.</summary>
    public string? Reference => Json.Text("reference") is { Length: <= 255 } reference ? reference : null;

    public string Explanation =>
        reply.Failure is { } failure ? $"Selcom {failure}."
        : Code is null ? $"Selcom's reply, with status {reply.Status}, was not one that Finova understands."
        : $"Selcom answered {Code}: {MessageWithoutPin}".AtMost(MaxTextLength);

    private string MessageWithoutPin => pin is null ? Message : Message.Replace(pin, "****");

    private bool IsGatewayTrouble =>
        Code is null or "408" or ['5', _, _] || reply.Status is 408 or < 200 or >= 500 or (>= 300 and < 400)
        || GatewayWords().IsMatch(Message);

    /// <summary>For a call that starts something. Here a refusal of our credentials is a failure: nothing was started.</summary>
    public SelcomOutcome ToCommand(string? transid) =>
        NamesAnother(transid) ? SelcomOutcome.Unclear
        : Documented() ?? (DuplicateWords().IsMatch(Message) ? SelcomOutcome.Ambiguous
            : IsGatewayTrouble ? SelcomOutcome.Unclear
            : SelcomOutcome.Failed);

    /// <summary>For a status query. Here a refusal of our credentials says nothing of the transaction.</summary>
    public SelcomOutcome ToQuery(string transid)
    {
        if (NamesAnother(transid)) return SelcomOutcome.Unclear;
        if (Documented() is { } outcome) return outcome;
        if (IsGatewayTrouble || Code is "401" or "429" || QueryWords().IsMatch(Message)) return SelcomOutcome.Unclear;
        if ((reply.IsSuccess || reply.Status == 404) && NotFoundWords().IsMatch(Message)) return SelcomOutcome.NotFound;
        var isAboutIt = Code is ['4', _, _] ? FailureWords().IsMatch(Message) : (Reference ?? Json.Text("transid")) is not null;
        return reply.IsSuccess && isAboutIt && !DuplicateWords().IsMatch(Message) ? SelcomOutcome.Failed : SelcomOutcome.Unclear;
    }

    private bool NamesAnother(string? transid) =>
        transid is not null
        && new[] { Json.Text("transid"), Json.Text("data", "transid") }.Any(named => named is not null && named != transid);

    private SelcomOutcome? Documented() => Code switch
    {
        "000" when reply.IsSuccess => SelcomOutcome.Success,
        // A success that came with an error status, or that lost its zeros as a JSON number, is certainly no failure.
        "000" or "00" or "0" => SelcomOutcome.Unclear,
        "111" or "927" => SelcomOutcome.InProgress,
        "999" => SelcomOutcome.Ambiguous,
        _ => null,
    };

    [GeneratedRegex(@"time[ds]?[ -]?out|gateway|internal|system error|unavailable|maintenance|upstream", RegexOptions.IgnoreCase)]
    private static partial Regex GatewayWords();

    [GeneratedRegex(
        @"auth|credential|digest|signature|signed|timestamp|\bapi\b|\bip\b|whitelist|vendor|forbidden|access|permission|parameter|query",
        RegexOptions.IgnoreCase)]
    private static partial Regex QueryWords();

    [GeneratedRegex(@"duplicate|already", RegexOptions.IgnoreCase)]
    private static partial Regex DuplicateWords();

    [GeneratedRegex(
        @"\A(no (such )?(transaction|transid|record)\b|(transaction( id)?|transid|record)( \w*\d\w*)? (was )?(not found|does not exist))",
        RegexOptions.IgnoreCase)]
    private static partial Regex NotFoundWords();

    [GeneratedRegex(@"insufficient (float|funds|balance)|declined|cancel|(transaction|payment) (failed|rejected)", RegexOptions.IgnoreCase)]
    private static partial Regex FailureWords();
}
