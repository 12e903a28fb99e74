using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>A payment that arrived, and the applied payments that its money has become.</summary>
public static class PaymentFamilies
{
    /// <summary>How often money can be passed on in a row. A refund counts in each payment that it came through, in one commit.</summary>
    public const int MaxMoves = 8;

    /// <summary>How many bills one payment's money can reach. A refund reads them all.</summary>
    public const int MaxApplied = 500;

    public static async Task<Payment> ReadPaymentAsync(this IRows book, ObjectId id) =>
        await book.ReadAsync<Payment>(id.RowKey) ?? throw new InvalidOperationException($"Payment {id} is missing.");

    /// <summary>The payment, and then each that its money went on to.</summary>
    public static async Task<List<Payment>> WithAppliedAsync(this IRows book, Payment payment)
    {
        List<Payment> found = [payment];
        foreach (var id in payment.AppliedAs ?? []) found.AddRange(await book.WithAppliedAsync(await book.ReadPaymentAsync(id)));
        return found;
    }

    /// <summary>Each payment that its money came through, ending with the one that arrived.</summary>
    public static async Task<List<Payment>> SourcesOfAsync(this IRows book, Payment payment)
    {
        List<Payment> sources = [];
        while (payment.SourcePaymentId is { } id) sources.Add(payment = await book.ReadPaymentAsync(id));
        return sources;
    }

    public static async Task<List<Payment>> FamilyOfAsync(this IRows book, Payment payment) =>
        await book.WithAppliedAsync((await book.SourcesOfAsync(payment)).LastOrDefault() ?? payment);

    /// <summary>Until a correction changes it, a payment's share is what its own entry booked.</summary>
    public static async Task<BillShare> ShareOfAsync(this IRows book, Payment payment)
    {
        if (payment.Share is not null || payment.IsManual) return payment.Share ?? BillShare.WithoutFee(payment.Amount);
        var (booked, currency) = ((await book.ReadAsync<Entry>(Entry.RowKeyOf(payment.Sequence)))!.Postings, payment.Amount.Currency);
        return new(payment.Amount - booked.Of(LedgerAccount.Excess, currency), booked.Of(LedgerAccount.Fees, currency));
    }

    /// <summary>What a refund gives by default: all that is left but the fees.</summary>
    public static Money Refundable(this IReadOnlyList<Payment> payments) =>
        Money.Sum(payments.Select(one => one.Left - one.Fee), payments[0].Amount.Currency).AtLeastZero().RoundDownToPayable();
}
