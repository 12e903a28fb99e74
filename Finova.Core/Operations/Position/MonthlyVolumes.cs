using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

/// <param name="Value">What payers paid.</param>
public sealed record Volume(Account Account, string Channel, long Count, Money Value, Money Fees);

/// <summary>A month's business by account and channel, from that month's entries.</summary>
[Service]
public sealed class MonthlyVolumes(IStore store, Lists lists, Positions positions, Journal journal, Closings closings)
{
    /// <summary>For a fee or a margin that no payment brought.</summary>
    private const string NoChannel = "other";

    public async IAsyncEnumerable<Volume> OfAsync(Mode mode, DateOnly inMonth)
    {
        var first = new DateOnly(inMonth.Year, inMonth.Month, 1);
        List<Volume> ofAccount = [];
        await foreach (var (id, _, account) in positions.BooksAsync(mode).Where(book => book.Account is not null).Append(default))
        {
            if (ofAccount is [var earlier, ..] && earlier.Account.Id != account?.Id)
            {
                foreach (var volume in Merge(ofAccount)) yield return volume;
                ofAccount.Clear();
            }
            if (account is not null) ofAccount.AddRange(await OfBookAsync(account, id, first, first.AddMonths(1).AddDays(-1)));
        }
    }

    private static List<Volume> Merge(IEnumerable<Volume> volumes) =>
    [
        .. volumes.GroupBy(one => (one.Channel, one.Value.Currency)).OrderBy(same =>
            same.Key.Channel, StringComparer.Ordinal).Select(same =>
            same.Aggregate((sum, one) =>
                sum with { Count = sum.Count + one.Count, Value = sum.Value + one.Value, Fees = sum.Fees + one.Fees })),
    ];

    private async Task<List<Volume>> OfBookAsync(Account account, BookId id, DateOnly first, DateOnly last)
    {
        var book = await journal.BookAsync(id);
        var (before, after) = (await closings.AtEndOfAsync(id, book, first.AddDays(-1)), await closings.AtEndOfAsync(id, book, last));
        List<Volume> volumes = [];
        if (before.Sequence == after.Sequence) return volumes;
        var query = new PageQuery { From = first, To = last, Limit = 100 };
        var channels = await Lists.AllAsync(query, () => lists.PageAsync<Payment>(id.Partition, Payment.Kind + ":", query))
            .ToDictionaryAsync(payment => payment.Id.ToString(), payment => (payment.Remittance.Channel, payment.SourcePaymentId));
        await foreach (var entry in journal.ScanAsync(id, before.Sequence + 1, after.Sequence))
        {
            foreach (var currency in entry.Postings.Select(posting => posting.Amount.Currency).Distinct())
            {
                var value = -entry.Postings.Of(LedgerAccount.Received, currency);
                var fees = new BookPosition(id, "", entry.Postings).Of(PositionFigure.FeesEarned, currency);
                if (!value.IsZero
                    || !fees.IsZero)
                {
                    volumes.Add(new(account, await ChannelAsync(entry.Reference), Math.Sign(value.Minor), value, fees));
                }
            }
            if (volumes.Count > 1000) volumes = Merge(volumes);
        }
        return volumes;

        // Money that was applied to another bill counts under the channel that it came by.
        async Task<string> ChannelAsync(string reference)
        {
            if (!ObjectId.Parse(reference).IsOk(out var paymentId, out _) || paymentId.Kind != Payment.Kind) return NoChannel;
            if (!channels.TryGetValue(reference, out var known)
                && await store.ReadAsync<Payment>(id.Partition, paymentId.RowKey) is { } older)
            {
                known = (older.Remittance.Channel, older.SourcePaymentId);
            }

            return known.SourcePaymentId is { } source ? await ChannelAsync(source.ToString()) : known.Channel ?? "unknown";
        }
    }
}
