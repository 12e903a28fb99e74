using System.Globalization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Functions.Web;

/// <summary>Values as people read them.</summary>
public static class Show
{
    public static readonly IReadOnlyList<(string Value, string Label)> Currencies = [.. Currency.All.Select(one => (one.Code, one.Code))];

    public static string Amount(Money money) => money.Written.Replace('-', '−');

    public static string Amount(string text, Currency currency) => Amount(Money(text, currency));

    public static Money Money(string text, Currency currency) =>
        new((long)(decimal.Parse(text, CultureInfo.InvariantCulture) * currency.MinorPerMajor), currency);

    /// <summary>With cents only if there are any.</summary>
    public static string Figure(Money money) => Amount(money).Split(' ')[1];

    public static string Number(int count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string When(DateTimeOffset? at) =>
        at?.ToOffset(EastAfrica.Offset).ToString("d MMM yyyy, HH:mm", CultureInfo.InvariantCulture) ?? "Never";

    public static string Exactly(DateTimeOffset at) =>
        at.ToOffset(EastAfrica.Offset).ToString("d MMM yyyy, HH:mm:ss", CultureInfo.InvariantCulture);

    public static string Day(DateOnly day) => day.ToString("d MMM yyyy", CultureInfo.InvariantCulture);

    public static string Words(Enum value) => value switch
    {
        InvoiceStatus.FiscalPending => "Paid, TRA pending",
        InvoiceStatus.FiscalIssued => "Paid, TRA issued",
        IdType.NationalId => "National ID",
        IdType.VoterId => "Voter ID",
        _ => Words(value.Name()),
    };

    public static string Words(string name) => name == "" ? "" : char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');

    /// <summary>An activity's action is either a name such as <c>entity.updated</c>, or a sentence already.</summary>
    public static string Action(string action) => action.Contains(' ') ? action : Words(action.Replace('.', ' '));

    public static string Count(int count, string noun) =>
        count == 1 ? $"1 {noun}" : $"{count} {(noun.EndsWith('y') && noun[^2] is not ('a' or 'e') ? noun[..^1] + "ie" : noun)}s";

    public static string Where(Destination? to) => to?.Written ?? "No destination";

    public static string? Url(ReceiverUrl? url) => url == ReceiverUrl.Nowhere ? null : url?.Value;

    /// <summary>Where an entry's money came from and went.</summary>
    public static string Movement(IEnumerable<Posting> postings)
    {
        return $"from {Side(-1)} to {Side(1)}";

        string Side(int sign) => string.Join(" and ", postings.Where(one => Math.Sign(one.Amount.Minor) == sign)
            .Select(one => $"{Words(one.Account).ToLowerInvariant()} {Amount(sign < 0 ? -one.Amount : one.Amount)}"));
    }

    public static string Why(PayoutObstacle obstacle) => obstacle switch
    {
        PayoutObstacle.KycApproval => "Waiting for the entity to be approved.",
        PayoutObstacle.Provider => "Waiting for a payout provider to be set up.",
        PayoutObstacle.CoolingOff => "Waiting because the destination is new, so that the account's owners have time to stop it.",
        _ => "Waiting for Finova's staff.",
    };

    public static string? Warning(Payout payout) => payout switch
    {
        { IsFrozen: true } =>
            "The provider has given two different answers about this payout. Finova's staff are finding out which is true.",
        { WaitingFor: { } obstacle } => Why(obstacle),
        { Status: PayoutStatus.Unknown } =>
            "We do not know yet whether this was paid, and keep asking. Trying again is safe: it cannot be paid twice.",
        _ => null,
    };

    /// <summary>The gate's message is a code for programs, so people get its detail.</summary>
    public static string Sentence(Refusal refusal) => refusal.Message == refusal.Code ? refusal.Detail! : refusal.Message;

    public static (string Value, string Label)[] Options<T>() where T : struct, Enum =>
        [.. Enum.GetValues<T>().Select(value => (value.Name(), Words(value)))];
}
