namespace Finova.Core.PaymentRequests;

/// <summary>
/// A push is confirmed by a status call and also reported as a TIPs notification, in either order, and must be booked once. Selcom
/// does not say that the two share an id. Where they do not, they are paired off by phone and amount, so that a bill ends with as
/// many payments as it had notifications or confirmed pushes, whichever is more.
/// </summary>
public sealed class PushMatching(PaymentRecorder payments)
{
    /// <summary>Each notification for a bill reads all of its pushes.</summary>
    private const int MaxPerBill = 25;

    internal static Refusal? Watch(Transaction transaction, Bill bill, PaymentRequest push)
    {
        if (bill.Pushes?.Count >= MaxPerBill)
            return Refusal.Invalid("too_many_pushes", $"This bill has had {MaxPerBill} prompts. Its Lipa Number can still be paid.");
        transaction.Put(bill.Id.RowKey, bill with { Pushes = [.. bill.Pushes ?? [], push.Id] });
        return null;
    }

    /// <summary>Books a push that a status call has confirmed, unless a notification has. Gives the payment that holds its money.</summary>
    internal async Task<Payment> ConfirmAsync(Transaction transaction, Bill bill, PaymentRequest push, TransidClaim claim)
    {
        var pairs = await ReadAsync(transaction, bill);
        var pair = pairs.Find(one => one.Push == push.Id) ?? pairs.Find(one => one.Push is null && one.MayBe.Contains(push.Id));
        var payment = pair is null
            ? await payments.RecordAsync(transaction, push.Book, bill, claim, push)
            : (await transaction.ReadAsync<Payment>(pair.PaymentId.RowKey))!;
        Save(transaction, bill, pairs, (pair ?? new Pair(payment.Id, null, null, [])) with { Push = push.Id });
        return payment;
    }

    /// <summary>Books a notification, unless a confirmed push has. Gives the payment that holds its money.</summary>
    internal async Task<ObjectId> RecordAsync(Transaction transaction, BookId book, Bill bill, TransidClaim claim, bool hasEndpoints)
    {
        if (bill.Pushes is null) return (await payments.RecordAsync(transaction, book, bill, claim, null, hasEndpoints)).Id;
        var pairs = await ReadAsync(transaction, bill);
        if (pairs.Find(one => one.Notification == claim.Id) is { } known) return known.PaymentId;
        if (await transaction.ExistsAsync(claim.PaymentId!.RowKey)) return claim.PaymentId;

        List<PaymentRequest> pushes = [];
        foreach (var id in bill.Pushes) pushes.Add((await transaction.ReadAsync<PaymentRequest>(id.RowKey))!);
        var (named, alike) =
            (pushes.Find(push => IsNamed(push, claim.Remittance)), pushes.FindAll(push => IsAlike(push, claim.Remittance)));
        var ofNamed = pairs.Find(one => named is not null && one.Push == named.Id);
        var booked = ofNamed is { Notification: null } ? ofNamed
            : named is not null && ofNamed is null ? null
            : pairs.Find(one => one.Notification is null && alike.Any(push => push.Id == one.Push));
        if (booked is not null)
        {
            Save(transaction, bill, pairs, booked with { Notification = claim.Id });
            if (booked != ofNamed || named!.Amount != claim.Remittance.Money)
                ReportGuess(transaction, book, claim, booked.PaymentId, mayBeAnother: booked != ofNamed);
            return booked.PaymentId;
        }

        alike.RemoveAll(push => pairs.Any(one => one.Push == push.Id));
        // Among several, or for one that has ended, the status call must say. Money paid by hand is not late because a push expired.
        var match = named is not null && ofNamed is null ? named : alike is [{ IsOpen: true } only] ? only : null;
        var payment = await payments.RecordAsync(transaction, book, bill, claim, match, hasEndpoints);
        if (match is not null) await transaction.SaveAsync(match, match.PaidBy(payment));
        if (match is not null || alike.Count > 0)
            Save(transaction, bill, pairs, new Pair(payment.Id, claim.Id, match?.Id, [.. alike.Select(push => push.Id)]));
        return payment.Id;
    }

    /// <summary>Books what staff say is no push's money. A push that was paired with it waits for its own notification again.</summary>
    internal async Task RecordApartAsync(Transaction transaction, BookId book, Bill bill, TransidClaim claim)
    {
        var pairs = await ReadAsync(transaction, bill);
        if (pairs.Find(one => one.Notification == claim.Id) is { } pair) Save(transaction, bill, pairs, pair with { Notification = null });
        await payments.RecordAsync(transaction, book, bill, claim);
    }

    internal static async Task<List<Pair>> PairsAsync(IStore store, BookId book, Bill bill) =>
        bill.Pushes is null ? [] : await store.ReadAsync<List<Pair>>(book.Partition, RowKeyOf(bill)) ?? [];

    internal static bool IsNamed(PaymentRequest push, Remittance sent) =>
        new[] { push.Reference, push.ProviderReference }.OfType<string>().Any(id => id == sent.Transid || id == sent.Reference);

    /// <summary>
    /// At any age, since staff may book a lost notification from a statement days later. The simulator sends none, so in test mode
    /// only one that names a push is taken for it.
    /// </summary>
    internal static bool IsAlike(PaymentRequest push, Remittance sent) =>
        push is { IsSent: true, Simulated: null } && push.Amount == sent.Money && (sent.Phone ?? push.Phone) == push.Phone;

    private static void ReportGuess(Transaction transaction, BookId book, TransidClaim claim, ObjectId payment, bool mayBeAnother) =>
        transaction.Start(new OpenCase(book.Realm.Mode, CaseReason.PushMatchedByGuess,
            $"Transid {claim.Remittance.Transid} of {claim.Remittance.Amount} was taken to be {payment} in account "
            + $"{book.Realm.Account}, a push that was already booked. Check the statement for one payment.", mayBeAnother ? claim : null));

    private static string RowKeyOf(Bill bill) => $"pushes:{bill.Stamp}";

    private static async Task<List<Pair>> ReadAsync(Transaction transaction, Bill bill) =>
        await transaction.ReadAsync<List<Pair>>(RowKeyOf(bill)) ?? [];

    private static void Save(Transaction transaction, Bill bill, List<Pair> pairs, Pair pair) =>
        transaction.Put<List<Pair>>(RowKeyOf(bill), [.. pairs.Where(other => other.PaymentId != pair.PaymentId), pair]);

    /// <summary>One payment, with the notification and the push that account for it. Either may be yet to come.</summary>
    /// <param name="MayBe">The pushes that were under way when its notification came, from its phone and for its amount.</param>
    internal sealed record Pair(ObjectId PaymentId, Stamp? Notification, ObjectId? Push, IReadOnlyList<ObjectId> MayBe);
}
