namespace Finova.Core.Foundation;

/// <summary>An entity's ledger in one mode. A book is one partition, so all that it holds can change in one transaction.</summary>
/// <param name="Key">The <see cref="MerchantId.Key"/> of its entity.</param>
public sealed record BookId(Realm Realm, string Key) : IText<BookId>
{
    internal const string CustomersKey = "000000000001";

    private const string SuspenseKey = "000000000000", OperatorKey = "000000000002";

    /// <summary>A book beyond the caller's reach has no address, so no use case can read it or write to it.</summary>
    public Partition Partition => Realm.Reach?.HasBook(Key) == false ? Partition.Nowhere : new(Table.Books, ToString());

    /// <summary>True of both of the platform's own books, which belong to no entity.</summary>
    public bool IsPlatform => Realm.Account == AccountId.Platform;

    public static BookId Of(Realm realm, MerchantId entity) => new(realm, entity.Key);

    public static BookId Of(Partition book) => Restore(book.Key);

    /// <summary>The platform's own book, for money that belongs to no bill.</summary>
    public static BookId Suspense(Mode mode) => new(new Realm(AccountId.Platform, mode), SuspenseKey);

    /// <summary>The platform's book for its own money: what providers cost, and the fees that were withdrawn.</summary>
    public static BookId Operator(Mode mode) => new(new Realm(AccountId.Platform, mode), OperatorKey);

    /// <summary>A partition beside an account's books, which holds its customers and no money.</summary>
    public static BookId Customers(Realm realm) => new(realm, CustomersKey);

    public static Result<BookId> Parse(string text) =>
        text.Split('-') is [var account, var mode and ("test" or "live"), var key] && (account + key).All(char.IsAsciiLetterOrDigit)
            ? new BookId(new Realm(new AccountId(account), Modes.Named(mode)), key)
            : Refusal.BadValue("must be a book's id");

    public static BookId Restore(string text) => Parse(text).Value;

    public override string ToString() => $"{Realm}-{Key}";
}
