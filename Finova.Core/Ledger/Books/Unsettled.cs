namespace Finova.Core.Ledger;

/// <summary>
/// What has happened to <c>available</c> since the last batch, in minor units. It is kept up as entries are posted, so
/// cutting a batch reads no entry, however many it covers.
/// </summary>
/// <param name="After">The sequence number of the last batch's own debit.</param>
/// <param name="Collections">New money on which no reserve has been held yet.</param>
public sealed record Unsettled(long After = 0, long BroughtForward = 0, long Collections = 0, long Held = 0, long Released = 0)
{
    public Unsettled With(Entry entry)
    {
        var change = Available(entry.Postings);
        return entry.Kind switch
        {
            // A move is both of the last two, which cancel out. So moved money is not held twice.
            EntryKind.Payment or EntryKind.ExcessAccepted or EntryKind.TakenOffBill or EntryKind.ExcessApplied =>
                this with { Collections = checked(Collections + change) },
            EntryKind.ReserveHold => this with { Collections = 0, Held = Held - change },
            EntryKind.ReserveRelease => this with { Released = Released + change },
            EntryKind.Settlement => new Unsettled(entry.Sequence, BroughtForward: Available(entry.Balances)),
            _ => this,
        };
    }

    private static long Available(IEnumerable<Posting> postings) =>
        postings.Where(posting => posting.Account == LedgerAccount.Available).Sum(posting => posting.Amount.Minor);
}
