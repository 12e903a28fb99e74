using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>One standing Lipa Number for all of a customer's bills at one entity.</summary>
/// <param name="Id">It has its customer's stamp, so a customer can have only one in a book.</param>
/// <param name="BillId">The standing bill, to which its number leads.</param>
/// <param name="ShortCode">Names its page. Whoever has it can see the statement, and pay.</param>
public sealed record PayerAccount(
    ObjectId Id, Realm Realm, MerchantId AppId, MerchantId EntityId, ObjectId CustomerId, ObjectId BillId, LipaNumber Number,
    string ShortCode)
    : IListed
{
    public const string Kind = "payer";

    /// <summary>All of its open bills, and perhaps some that no longer are.</summary>
    public IReadOnlyList<ObjectId>? Bills { get; init; }

    /// <summary>All payments that hold its credit, oldest first, and perhaps some that no longer do.</summary>
    public IReadOnlyList<ObjectId>? Credits { get; init; }

    /// <summary>Whether <see cref="Bills"/> has those from before the account was made. No credit is applied until then.</summary>
    public bool HasEarlierBills { get; init; }

    public Stamp Stamp => BillId.Stamp;

    public BookId Book => Id.BookIn(Realm);

    public string PagePath => $"/account/{ShortCode}";

    public static ObjectId IdOf(string bookKey, ObjectId customer) => new(Kind, bookKey, customer.Stamp);

    /// <summary>Its open bills, in the order in which money goes to them: by due day, undated ones last, and then by age.</summary>
    public async Task<List<Bill>> OpenBillsAsync(IRows book, DateTimeOffset now) =>
    [
        .. (await ReadAllAsync<Bill>(book, Bills)).Where(bill => bill.CustomerId == CustomerId && bill.IsActiveAt(now))
            .OrderBy(bill => bill.DueOn ?? DateOnly.MaxValue).ThenBy(bill => bill.Stamp.Value, StringComparer.Ordinal),
    ];

    public async Task<List<Payment>> CreditAsync(IRows book) =>
        (await ReadAllAsync<Payment>(book, Credits)).FindAll(one => one.Excess.IsPositive);

    private static async Task<List<T>> ReadAllAsync<T>(IRows book, IReadOnlyList<ObjectId>? ids) where T : class
    {
        List<T> rows = [];
        foreach (var id in ids ?? [])
        {
            if (await book.ReadAsync<T>(id.RowKey) is { } row) rows.Add(row);
        }

        return rows;
    }
}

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
