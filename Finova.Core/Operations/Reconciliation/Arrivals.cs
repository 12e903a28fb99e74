using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <summary>
/// Finds the aggregator's money on our side. Cards, cash and merchants' test payments claim no transid of the aggregator's.
/// </summary>
[Service]
public sealed class Arrivals(IStore store, Claims claims, Transids transids, BillFinder bills)
{
    private const string ClaimKind = "reconciled";
    private const int AtOnce = 25;

    public async Task<Arrival?> FindAsync(Mode mode, string transid) =>
        await transids.FindAsync(mode, transid) is { } claim ? await OfAsync(claim) : null;

    /// <summary>The case of money that fitted no bill.</summary>
    public async Task<ExceptionCase?> CaseOfAsync(Mode mode, string transid) => await transids.FindAsync(mode, transid) is { } claim
        ? await store.ReadAsync<ExceptionCase>(BookId.Suspense(mode).Partition, new ObjectId(ExceptionCase.Kind, "", claim.Id).RowKey)
        : null;

    internal static async Task<List<TResult>> EachAsync<T, TResult>(IEnumerable<T> items, Func<T, Task<TResult>> read)
    {
        List<TResult> results = [];
        foreach (var some in items.Chunk(AtOnce)) results.AddRange(await Task.WhenAll(some.Select(read)));
        return results;
    }

    internal async Task<Arrival> OfAsync(TransidClaim claim)
    {
        var bill = claim.Bill is { } address ? await bills.FindAsync(address.Book.Realm, address.BillId) : null;
        if (bill?.Number.Value != claim.Remittance.Number || bill.Currency != claim.Remittance.Money?.Currency)
            return new(claim.Remittance, claim.Id.At, null, null);
        var pair = (await PushPairs.ReadAsync(store, claim.Bill!.Book, bill)).Find(one => one.Notification == claim.Id);
        return new(claim.Remittance, claim.Id.At, claim.Bill.Book.Realm.Account,
            pair?.PaymentId ?? claim.PaymentId)
        { IsPush = pair is not null };
    }

    /// <summary>A bill's pushes that have been paid, and whether a notification has reported each.</summary>
    internal async Task<List<(PaymentRequest Push, Arrival Arrival, bool IsNotified)>> PushesAsync(BookId book, Bill bill) =>
        await EachAsync((await PushPairs.ReadAsync(store, book, bill)).Where(pair => pair.Push is not null), async pair =>
        {
            var push = (await store.ReadAsync<PaymentRequest>(book.Partition, pair.Push!.RowKey))!;
            var payment = (await store.ReadAsync<Payment>(book.Partition, pair.PaymentId.RowKey))!;
            var arrival = new Arrival(payment.Remittance, payment.Stamp.At, book.Realm.Account, payment.Id) { IsPush = true };
            return (push, arrival, pair.Notification is not null);
        });

    /// <summary>A push accounts for one row of a statement. Gives that row, which is the first to ask.</summary>
    internal Task<AggregatorRow> TakeAsync(ReconciliationRun run, Arrival push, AggregatorRow row) =>
        claims.ClaimAsync(ClaimKind, NameOf(run, push), row);

    internal async Task<bool> IsTakenAsync(ReconciliationRun run, Arrival arrival) =>
        arrival.IsPush && await claims.FindAsync<AggregatorRow>(ClaimKind, NameOf(run, arrival)) is not null;

    private static string NameOf(ReconciliationRun run, Arrival push) => $"{run.Id} {push.Account} {push.PaymentId}";
}
