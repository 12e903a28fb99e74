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
