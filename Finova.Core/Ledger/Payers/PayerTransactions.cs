using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Keeps a payer account's two lists, in the commits that change its bills and payments.</summary>
internal static class PayerTransactions
{
    private const int PruneEvery = 25;

    public static async Task NoteOpenBillAsync(this Transaction transaction, ObjectId customer, ObjectId bill)
    {
        if (await ReadAsync(transaction, customer) is not { } payer || payer.Bills?.Contains(bill) == true) return;

        // A payer who always uses each bill's own number never has the list pruned by an application.
        var kept = payer.Bills?.Count % PruneEvery == 0 ? (await payer.OpenBillsAsync(transaction, transaction.Now)).ConvertAll(open =>
            open.Id) : payer.Bills;
        transaction.Put(payer.Id.RowKey, payer with { Bills = kept.With(bill) });
    }

    public static async Task NoteNewBillAsync(this Transaction transaction, ObjectId customer)
    {
        if (await ReadAsync(transaction, customer) is { Credits: not null } payer) transaction.Start(new ApplyCredit(payer.Id));
    }

    /// <summary>For a payment of a standing bill that has just got some excess. It does nothing for any other.</summary>
    public static async Task NoteCreditAsync(this Transaction transaction, Payment payment)
    {
        if (!payment.IsStanding || !payment.Excess.IsPositive) return;
        var payer = (await transaction.ReadAsync<PayerAccount>(payment.OwnedBy!.RowKey))!;
        transaction.Put(payer.Id.RowKey, payer with { Credits = payer.Credits.With(payment.Id) });
    }

    private static Task<PayerAccount?> ReadAsync(Transaction transaction, ObjectId customer) =>
        transaction.ReadAsync<PayerAccount>(PayerAccount.IdOf("", customer).RowKey);
}
