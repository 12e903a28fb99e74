using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>
/// A push is confirmed by a status call and also reported as a TIPs notification, in either order, and must be booked once. Selcom
/// does not say that the two share an id. Where they do not, they are paired off by phone and amount, so that a bill ends with as
/// many payments as it had notifications or confirmed pushes, whichever is more.
/// </summary>
internal static class PushMatching
{
    /// <summary>Each notification for a bill reads all of its pushes.</summary>
    private const int MaxPerBill = 25;

    /// <summary>Notes a new push on its bill, so that notifications for the bill are compared with it.</summary>
    public static async Task<Refusal?> WatchAsync(Transaction transaction, PaymentRequest push)
    {
        var bill = await transaction.ReadBillAsync(push.BillId);

        // A standing number is used for years, so there an old push makes room for a new one.
        var watched = bill is { IsStanding: true, Pushes: { Count: >= MaxPerBill } all } && all[0].Stamp.At < transaction.Now.AddDays(-7)
            ? [.. all.Skip(1)]
            : bill.Pushes ?? [];
        if (watched.Count >= MaxPerBill)
            return Refusal.Invalid("too_many_pushes", $"This bill has had {MaxPerBill} prompts. Its Lipa Number can still be paid.");
        await transaction.ChangeBillAsync(push.BillId, _ => bill with { Pushes = [.. watched, push.Id] });
        return null;
    }

    public static async Task<PushMatch> MatchAsync(Transaction transaction, Bill bill, TransidClaim notified)
    {
        if (bill.Pushes is null) return new PushMatch();
        var pairs = await PushPairs.ReadAsync(transaction, bill);
        if (pairs.OfNotification(notified.Id) is { } repeat) return new PushMatch(repeat.PaymentId);
        if (await transaction.ExistsAsync(notified.PaymentId!.RowKey)) return new PushMatch(notified.PaymentId);

        List<PaymentRequest> pushes = [];
        foreach (var id in bill.Pushes) pushes.Add((await transaction.ReadAsync<PaymentRequest>(id.RowKey))!);
        var named = pushes.Find(push => IsNamed(push, notified.Remittance));
        var alike = pushes.FindAll(push => IsAlike(push, notified.Remittance));
        var alikeAndUnbooked = alike.FindAll(push => pairs.OfPush(push.Id) is null);

        // It names a push that is not booked yet, and so books it.
        if (named is not null && pairs.OfPush(named.Id) is null) return BooksNewPayment(named);

        // It names a push that a status call has booked.
        if (named is not null && pairs.OfPush(named.Id) is { Notification: null } ofNamed)
        {
            if (named.Amount != notified.Remittance.Money) ReportGuess(transaction, notified, ofNamed, mayBeAnotherPayment: false);
            return JoinsPayment(ofNamed);
        }

        // It looks like a push that a status call has booked.
        if (pairs.All.FirstOrDefault(pair => pair.Notification is null && alike.Any(push => push.Id == pair.Push)) is { } ofAlike)
        {
            ReportGuess(transaction, notified, ofAlike, mayBeAnotherPayment: true);
            return JoinsPayment(ofAlike);
        }

        // It is new money. If several pushes look like it, or the only one has ended, a status call must say whose it is.
        return BooksNewPayment(alikeAndUnbooked is [{ IsOpen: true } only] ? only : null);

        PushMatch JoinsPayment(PushPair pair)
        {
            pairs.Save(pair with { Notification = notified.Id });
            return new PushMatch(pair.PaymentId);
        }

        PushMatch BooksNewPayment(PaymentRequest? push) => new(Cause: push?.AsCause(), FollowAsync: async payment =>
        {
            if (push is not null) await transaction.SaveAsync(push, push.PaidBy(payment));
            if (push is not null || alikeAndUnbooked.Count > 0)
                pairs.Save(new PushPair(payment.Id, notified.Id, push?.Id, MayBe: [.. alikeAndUnbooked.Select(one => one.Id)]));
        });
    }

    public static bool IsNamed(PaymentRequest push, Remittance sent) =>
        new[] { push.Reference, push.ProviderReference }.OfType<string>().Any(id => id == sent.Transid || id == sent.Reference);

    /// <summary>
    /// Whether the phone and the amount agree. Age does not count, since staff may book a lost notification from a statement days
    /// later. A simulated push has no notification, so it is never alike.
    /// </summary>
    public static bool IsAlike(PaymentRequest push, Remittance sent) =>
        push is { IsSent: true, Simulated: null } && push.Amount == sent.Money && (sent.Phone ?? push.Phone) == push.Phone;

    private static void ReportGuess(Transaction transaction, TransidClaim notified, PushPair pair, bool mayBeAnotherPayment)
    {
        var realm = notified.Bill!.Book.Realm;
        var detail = $"Transid {notified.Remittance.Transid} of {notified.Remittance.Amount} was taken to be {pair.PaymentId} in account "
            + $"{realm.Account}, a push that was already booked. Check the statement for one payment.";
        transaction.Start(new OpenCase(realm.Mode, CaseReason.PushMatchedByGuess, detail, mayBeAnotherPayment ? notified : null));
    }
}
