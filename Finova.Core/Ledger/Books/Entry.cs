using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Where a book's money is. <see cref="Received"/> is the source of it all, so it is negative and the rest add up to it.</summary>
public enum LedgerAccount
{
    Received, Fees, Available, Reserved, InTransit, Excess, PaidOut, ChargedBack, TakenByEntity,

    /// <summary>A transfer's money, until each recipient's share leaves.</summary>
    Transferring,

    /// <summary>Finova's side of a conversion: what it took in one currency, and what it gave in the other.</summary>
    Exchange,

    ExchangeMargin, Rounding,

    /// <summary>What providers have kept or charged. Only the operator's own book has it.</summary>
    ProviderCosts,
}

public enum EntryKind
{
    Payment, ExcessAccepted, Chargeback, ReserveHold, ReserveRelease, Settlement, Refund, PayoutPaid, PayoutReturned, Assignment,
    ManualPayment, TransferFunding, Transfer, TransferPayout, TransferReturned, PaidAfterFailure, DisputeHold, DisputeRelease,
    SplitCorrected, TakenOffBill, ExcessApplied, ManualReversed, ChargebackReversed, NoSecondPayment,
    ProviderCost, ProviderCostReversed, FeeWithdrawal,
}

public sealed record Posting(LedgerAccount Account, Money Amount);

/// <summary>One balanced movement. It never changes: a mistake is undone by another entry.</summary>
/// <param name="Reference">The id of the payment or payout behind it.</param>
/// <param name="Balances">The book's balances once it is posted.</param>
/// <param name="Hash">Covers this entry and, through the hash before it, every earlier one.</param>
public sealed record Entry(
    long Sequence, DateTimeOffset At, EntryKind Kind, string Reference, string Description,
    IReadOnlyList<Posting> Postings, IReadOnlyList<Posting> Balances, string Hash)
{
    public const string Prefix = "entry:";

    public static string Position(long sequence) => sequence.ToString("D12", CultureInfo.InvariantCulture);

    public static string RowKeyOf(long sequence) => Prefix + Position(sequence);

    /// <summary>Made from the facts rather than the JSON, so that a change of serializer cannot break the chain.</summary>
    public string HashAfter(string previousHash)
    {
        var postings = string.Join(',', Postings.Select(posting => $"{posting.Account.Name()} {posting.Amount}"));
        var facts = string.Join('\n', previousHash, Position(Sequence), Wire.Instant(At), Kind.Name(), Reference, postings, Description);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(facts)));
    }
}

public static class Postings
{
    public static Money Of(this IEnumerable<Posting> postings, LedgerAccount account, Currency currency) => postings
        .Where(posting => posting.Account == account && posting.Amount.Currency == currency)
        .Aggregate(Money.Zero(currency), (sum, posting) => sum + posting.Amount);

    /// <summary>One posting for each account and currency, in a fixed order, without the zeros.</summary>
    public static Posting[] Net(this IEnumerable<Posting> postings) =>
    [
        .. postings.GroupBy(posting => (posting.Account, posting.Amount.Currency))
            .Select(group => new Posting(group.Key.Account, group.Of(group.Key.Account, group.Key.Currency)))
            .Where(posting => !posting.Amount.IsZero)
            .OrderBy(posting => posting.Account).ThenBy(posting => posting.Amount.Currency.Code, StringComparer.Ordinal),
    ];

    public static bool AreBalanced(this IEnumerable<Posting> postings) =>
        postings.GroupBy(posting => posting.Amount.Currency).All(group => group.Sum(posting => posting.Amount.Minor) == 0);
}
