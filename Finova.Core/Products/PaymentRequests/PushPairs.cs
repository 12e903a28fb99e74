using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>One payment, with the notification and the push that account for it. Either may be yet to come.</summary>
/// <param name="MayBe">The pushes that were under way when its notification came, from its phone and for its amount.</param>
internal sealed record PushPair(ObjectId PaymentId, Stamp? Notification, ObjectId? Push, IReadOnlyList<ObjectId> MayBe);

/// <summary>The row in which a bill keeps its pairs.</summary>
internal sealed class PushPairs(Transaction transaction, Bill bill, List<PushPair> pairs)
{
    public IReadOnlyList<PushPair> All => pairs;

    public static async Task<PushPairs> ReadAsync(Transaction transaction, Bill bill) =>
        new(transaction, bill, await transaction.ReadAsync<List<PushPair>>(RowKeyOf(bill)) ?? []);

    public static async Task<List<PushPair>> ReadAsync(IStore store, BookId book, Bill bill) =>
        bill.Pushes is null ? [] : await store.ReadAsync<List<PushPair>>(book.Partition, RowKeyOf(bill)) ?? [];

    public PushPair? OfPush(ObjectId push) => pairs.Find(pair => pair.Push == push);

    public PushPair? OfNotification(Stamp notification) => pairs.Find(pair => pair.Notification == notification);

    /// <summary>Replaces the pair of the same payment, if there is one.</summary>
    public void Save(PushPair pair) =>
        transaction.Put<List<PushPair>>(RowKeyOf(bill), [.. pairs.Where(other => other.PaymentId != pair.PaymentId), pair]);

    private static string RowKeyOf(Bill bill) => $"pushes:{bill.Stamp}";
}
