using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>How many batches a wallet's cap has added on one day, beyond the first of each settlement.</summary>
/// <param name="IsRestPlanned">The day's limit is reached, and a job will go on after midnight.</param>
public sealed record FurtherBatches(DateOnly Day, int Count = 0, bool IsRestPlanned = false)
{
    /// <summary>At the default cap this is 300 million shillings, six times what the largest wallet takes in a day.</summary>
    public const int MaxInOneDay = 100;
}

/// <summary>Cuts batches in a book's transaction. It reads the head and the reserve, and no entry.</summary>
[Service]
public sealed class BatchCutter(PayoutRecorder payouts, Clock clock)
{
    /// <summary>Keeps one commit within its hundred rows.</summary>
    private const int MaxBatchesAtOnce = 10;

    private static readonly Refusal TooManyToday = Refusal.InvalidState("The rest is paid out tomorrow.");

    /// <summary>Gives the first batch. What exceeds the cap goes into further ones, here or from a job.</summary>
    /// <param name="isRest">It goes on with what an earlier cut left over.</param>
    public async Task<Result<Payout>> CutAsync(
        Transaction transaction, Realm realm, Entity entity, BatchRules rules, Metadata? metadata = null, bool isRest = false)
    {
        Payout? first = null;
        for (var batches = 0; batches < MaxBatchesAtOnce; batches++)
        {
            var cut = await PlanAsync(transaction, rules);
            if (!cut.AmountUnder(rules).IsOk(out var amount, out var refusal)) return first is null ? refusal : first;
            if ((isRest || first is not null) && !TryCountFurtherBatch(transaction)) return first is null ? TooManyToday : first;
            var id = new ObjectId(Payout.SettlementKind, entity.Id.Key, transaction.NewStamp());
            MoveReserve(transaction, cut, id.ToString());

            var batch = BatchOf(transaction.Book(), amount);
            var payout = Payout.Open(
                id, PayoutKind.Settlement, realm, entity.AppId, entity.Id, [new(LedgerAccount.Available, amount)], clock.RealNow);
            payout = payout with { Batch = batch, Metadata = metadata ?? Metadata.Empty };
            payouts.Open(transaction, payout, $"Settlement to {entity.Facts.Name}");
            first ??= payout;
            if (amount == cut.Payable) return first;
        }
        transaction.Start(new SettleRest());
        return first!;
    }

    /// <summary>If only the reserve stands in the way of a batch, its hold must begin all the same, or it would never end.</summary>
    public static async Task HoldWithoutBatchAsync(Transaction transaction, BatchRules rules)
    {
        var cut = await PlanAsync(transaction, rules);
        var isInTheWay = !cut.Payable.IsPositive || !(cut.Payable + cut.Hold.Amount.RoundUpToPayable() < rules.Minimum);
        if (isInTheWay && cut.Hold.Amount.IsPositive) MoveReserve(transaction, cut, Reserve.RowKey);
    }

    /// <summary>
    /// For a batch that was sent and then lost in a restore. Its amount stands, whatever the book has. The reserve moves as on its
    /// day, for the collections that the book knows. The rest of the hold is taken when the lost payments are booked and settled.
    /// </summary>
    internal static async Task<Batch> CutAgainAsync(Transaction transaction, Payout sent, BatchRules rules)
    {
        var reserve = await transaction.ReadAsync<Reserve>(Reserve.RowKey) ?? Reserve.Empty;
        MoveReserve(transaction, Cut.Of(transaction.Book(), reserve, rules, EastAfrica.DayOf(sent.Stamp.At)), sent.Id.ToString());
        return BatchOf(transaction.Book(), sent.Amount);
    }

    /// <summary>Gives false once the day's limit is reached, and has the rest cut on the next day.</summary>
    private static bool TryCountFurtherBatch(Transaction transaction)
    {
        var today = EastAfrica.DayOf(transaction.Now);
        var cut = transaction.Book().FurtherBatches is { } known && known.Day >= today ? known : new FurtherBatches(today);
        var hasRoom = cut.Count < FurtherBatches.MaxInOneDay;
        if (!hasRoom && !cut.IsRestPlanned) transaction.Schedule(new SettleRest(), EastAfrica.StartOf(cut.Day.AddDays(1)));
        cut = hasRoom ? cut with { Count = cut.Count + 1 } : cut with { IsRestPlanned = true };
        transaction.Head = transaction.Head with { Book = transaction.Book() with { FurtherBatches = cut } };
        return hasRoom;
    }

    private static Batch BatchOf(Book book, Money amount)
    {
        var (unsettled, currency) = (book.Unsettled, amount.Currency);
        return new Batch(
            unsettled.After + 1, book.Sequence, new Money(unsettled.BroughtForward, currency),
            book.Balances.Of(LedgerAccount.Available, currency) - amount,
            new Money(unsettled.Held, currency), new Money(unsettled.Released, currency));
    }

    private static async Task<Cut> PlanAsync(Transaction transaction, BatchRules rules) =>
        Cut.Of(transaction.Book(), await transaction.ReadAsync<Reserve>(Reserve.RowKey) ?? Reserve.Empty, rules,
            EastAfrica.DayOf(transaction.Now));

    private static void MoveReserve(Transaction transaction, Cut cut, string reference)
    {
        if (cut.Released.IsPositive)
        {
            transaction.Post(EntryKind.ReserveRelease, reference, "Reserve released", new(LedgerAccount.Reserved, -cut.Released),
                new(LedgerAccount.Available, cut.Released));
        }

        if (cut.Hold.Amount.IsPositive)
        {
            transaction.Post(
                EntryKind.ReserveHold, reference, FormattableString.Invariant($"Reserve held until {cut.Hold.ReleaseOn:yyyy-MM-dd}"),
                new(LedgerAccount.Available, -cut.Hold.Amount), new(LedgerAccount.Reserved, cut.Hold.Amount));
        }
        if (cut.Released.IsPositive || cut.Hold.Amount.IsPositive) transaction.Put(Reserve.RowKey, cut.ReserveAfter);
    }
}
