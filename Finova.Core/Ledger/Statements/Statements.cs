using System.ComponentModel;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

public sealed class StatementQuery : Request
{
    public required MerchantId EntityId { get; init; }

    [Description("The first day, in East Africa Time. The default is the first of the month of `to`.")]
    public DateOnly? From { get; init; }

    [Description("The last day. The default is today.")]
    public DateOnly? To { get; init; }

    [Description("The default is the entity's. Transfers can leave it money in others.")]
    public Currency? Currency { get; init; }

    protected internal override void Check(Problems problems)
    {
        if (From > To) problems.Add(nameof(To), "must not be before from");
    }
}

public sealed record OtherItemView(EntryKind Kind, string Amount);

/// <param name="Opening">All that Finova owed the entity, as is <paramref name="Closing"/>.</param>
/// <param name="OwnCash">What the entity took itself. It is in no other figure.</param>
public sealed record StatementView(
    MerchantId EntityId, DateOnly From, DateOnly To, string Opening, string Collected, string Fees, string Refunds, string Chargebacks,
    string Transfers, string PaidOut, string Other, string Closing, Currency Currency, IReadOnlyList<OtherItemView> OtherItems,
    string OwnCash, bool Livemode);

public sealed record StatementReply(StatementView Statement);

/// <summary>The run of entries that a statement covers.</summary>
public sealed record StatementPeriod(Entity Entity, BookId Book, Currency Currency, DateOnly From, DateOnly To, Closing Before,
    Closing After)
{
    public Money Opening => StatementLine.OwedIn(Before.Balances, Currency);
    public Money Closing => StatementLine.OwedIn(After.Balances, Currency);
}

/// <summary>What Finova owed an entity, and why that changed. It reads only the entries of its own period.</summary>
[Service]
public sealed class Statements(IStore store, EntityActions entities, Journal journal, Closings closings, Clock clock)
{
    public async Task<Result<StatementPeriod>> PeriodAsync(Realm realm, StatementQuery query)
    {
        if (!(await entities.FindAsync(realm, query.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        var to = query.To ?? EastAfrica.DayOf(clock.Now);
        var (from, id) = (query.From ?? new(to.Year, to.Month, 1), BookId.Of(realm, entity.Id));
        if (from > to) return Refusal.BadField("from", "must not be in the future");
        var book = await journal.BookAsync(id);
        return new StatementPeriod(entity, id, query.Currency ?? entity.PayoutCurrency, from, to,
            await closings.AtEndOfAsync(id, book, from.AddDays(-1)), await closings.AtEndOfAsync(id, book, to));
    }

    public async Task<Result<StatementReply>> GetAsync(Realm realm, StatementQuery query) =>
        (await PeriodAsync(realm, query)).IsOk(out var period, out var refusal) ? new StatementReply(await SumAsync(period)) : refusal;

    public async Task<StatementView> SumAsync(StatementPeriod period)
    {
        var zero = Money.Zero(period.Currency);
        var (sums, others) = (new Dictionary<StatementFigure, Money>(), new SortedDictionary<EntryKind, Money>());
        await foreach (var line in PlainLinesAsync(period))
        {
            sums[line.Figure] = sums.GetValueOrDefault(line.Figure, zero) + line.Change;
            if (line.Figure == StatementFigure.Other)
            {
                others[line.Entry.Kind] = others.GetValueOrDefault(line.Entry.Kind, zero)
                + line.Change;
            }
        }
        var ownCash = period.After.Balances.Of(LedgerAccount.TakenByEntity, period.Currency)
            - period.Before.Balances.Of(LedgerAccount.TakenByEntity, period.Currency);
        return new(
            period.Entity.Id, period.From, period.To, period.Opening.Text, In(StatementFigure.Collected), Out(StatementFigure.Fees),
            Out(StatementFigure.Refunds), Out(StatementFigure.Chargebacks), Out(StatementFigure.Transfers), Out(StatementFigure.PaidOut),
            In(StatementFigure.Other), period.Closing.Text, period.Currency,
            [.. others.Select(other => new OtherItemView(other.Key, other.Value.Text))], ownCash.Text, period.Book.Realm.IsLive);

        string In(StatementFigure figure) => sums.GetValueOrDefault(figure, zero).Text;

        string Out(StatementFigure figure) => (-sums.GetValueOrDefault(figure, zero)).Text;
    }

    /// <summary>Oldest first, each payout with its bank's reference.</summary>
    public async IAsyncEnumerable<StatementLine> LinesAsync(StatementPeriod period)
    {
        await foreach (var some in PlainLinesAsync(period).Chunk(200))
        {
            foreach (var line in await Task.WhenAll(some.Select(line => WithReferenceAsync(period.Book, line)))) yield return line;
        }
    }

    private IAsyncEnumerable<StatementLine> PlainLinesAsync(StatementPeriod period) =>
        journal.ScanAsync(period.Book, period.Before.Sequence + 1, period.After.Sequence)
            .SelectMany(entry => StatementLine.Of(entry, period.Currency));

    private async Task<StatementLine> WithReferenceAsync(BookId book, StatementLine line)
    {
        if (!line.IsPayout
            || await store.ReadAsync<Payout>(book.Partition, ObjectId.Restore(line.Entry.Reference).RowKey) is not { } payout)
        {
            return line;
        }
        // The attempt that stood on that day, so that a later one cannot change a past statement.
        var attempt = payout.Attempts.LastOrDefault(one => line.Entry.Kind == EntryKind.PaidAfterFailure && one.IsConfirmedPaid)
            ?? payout.Attempts.LastOrDefault(one => one.FirstSentAt <= line.Entry.At) ?? payout.Attempts[0];
        var bankReference = line.Entry.Kind == EntryKind.TransferPayout ? null : attempt.ProviderReference;
        return line with { Reference = $"{attempt.Reference} {bankReference}".Trim() };
    }
}
