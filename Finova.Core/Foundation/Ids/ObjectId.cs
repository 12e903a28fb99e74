namespace Finova.Core.Foundation;

/// <summary>
/// The id of something in a book, such as <c>pay_</c>, its book's key and a stamp. The account and mode come from whoever
/// presents it, so another account's id leads nowhere.
/// </summary>
public sealed record ObjectId(string Kind, string BookKey, Stamp Stamp) : IText<ObjectId>
{
    public string RowKey => $"{Kind}:{Stamp.Descending}";

    public BookId BookIn(Realm realm) => new(realm, BookKey);

    public static Result<ObjectId> Parse(string text) =>
        text.Split('_') is [{ Length: >= 2 and <= 5 } kind, var rest] && kind.All(char.IsAsciiLetterLower)
        && Base32.IsValid(rest, MerchantId.KeyLength + Stamp.Length)
            ? new ObjectId(kind, rest[..MerchantId.KeyLength], new Stamp(rest[MerchantId.KeyLength..]))
            : Refusal.BadValue("must be the object's own id, like pay_... or cus_...");

    public static ObjectId Restore(string text) => Parse(text).Value;

    public override string ToString() => $"{Kind}_{BookKey}{Stamp}";
}

public static class ObjectReads
{
    /// <summary>An id of another kind is not found, whatever it leads to.</summary>
    public static async Task<Result<T>> FindAsync<T>(this IStore store, Realm realm, string kind, ObjectId id, Refusal absent)
        where T : class =>
        id.Kind == kind && await store.ReadAsync<T>(id.BookIn(realm).Partition, id.RowKey) is { } found ? found : absent;
}

/// <summary>Small sets of ids in a stored row. An empty one is null, so that it takes no room.</summary>
public static class IdSets
{
    public static ObjectId[] With(this IReadOnlyList<ObjectId>? ids, ObjectId id) => [.. (ids ?? []).Union([id])];

    public static ObjectId[]? Without(this IReadOnlyList<ObjectId>? ids, ObjectId id) =>
        ids?.Where(other => other != id).ToArray() is [_, ..] rest ? rest : null;
}
