using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>What a book's head row holds: where its journal ends, and what the entries add up to.</summary>
public sealed record Book(long Sequence, DateTimeOffset LastAt, IReadOnlyList<Posting> Balances, string Hash)
{
    public static readonly Book Empty = new(0, DateTimeOffset.UnixEpoch, [], "");

    public Unsettled Unsettled { get; init; } = new();
    public ReserveBase ReserveBase { get; init; } = new();
    public Takings Takings { get; init; } = Takings.None;
    public SettlementPlan? Plan { get; init; }
    public FurtherBatches? FurtherBatches { get; init; }

    /// <summary>Whether each past day with entries has its <see cref="Closing"/>. A job adds those of release 0.1.</summary>
    public bool HasClosings { get; init; }

    public (Book Book, Entry Entry) Post(
        DateTimeOffset now, EntryKind kind, string reference, string description, IEnumerable<Posting> postings)
    {
        var net = postings.Net();
        if (net.Length == 0 || !net.AreBalanced()) throw new InvalidOperationException($"A {kind} entry for {reference} does not balance.");
        // Time never runs backwards in a journal, whatever this instance's clock says, so a day's entries are one range.
        var at = now > LastAt ? now : LastAt;
        var entry = new Entry(Sequence + 1, at, kind, reference, description, net, Balances.Concat(net).Net(), Hash: "");
        entry = entry with { Hash = entry.HashAfter(Hash) };
        return (this with
        {
            HasClosings = HasClosings || Sequence == 0,
            Sequence = entry.Sequence,
            LastAt = at,
            Balances = entry.Balances,
            Hash = entry.Hash,
            Unsettled = Unsettled.With(entry),
            ReserveBase = ReserveBase.With(entry),
            Takings = Takings.With(entry)
        }, entry);
    }
}

public static class BookTransactions
{
    public static Book Book(this Transaction transaction) => transaction.Head.Book ?? Ledger.Book.Empty;

    /// <summary>The only way that a balance changes.</summary>
    public static Entry Post(this Transaction transaction, EntryKind kind, string reference, string description, params Posting[] postings)
    {
        var before = transaction.Book();
        var (book, entry) = before.Post(transaction.Now, kind, reference, description, postings);
        if (before.Sequence > 0 && Closing.Of(before) is var closing && closing.Day < EastAfrica.DayOf(entry.At))
            transaction.Put(Closing.RowKeyOf(closing.Day), closing);
        transaction.Head = transaction.Head with { Book = book };
        transaction.Add(Entry.RowKeyOf(entry.Sequence), entry);
        if (entry.Postings.Any(posting => posting is { Account: LedgerAccount.Available, Amount.IsPositive: true }))
            transaction.EnsureSettlementPlanned();
        return entry;
    }
}
