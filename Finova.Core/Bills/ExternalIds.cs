namespace Finova.Core.Bills;

/// <summary>Keeps a merchant's <c>external_id</c> to one object, whichever book it is in.</summary>
public sealed class ExternalIds(Claims claims, Writer writer)
{
    private const string ClaimKind = "external";
    private const int MaxTries = 5;

    /// <summary>
    /// Gives the object that the external id stands for. If that is in <paramref name="wanted"/>'s book it may not exist yet,
    /// and whoever writes it first wins. If it is in another book, it exists.
    /// </summary>
    public async Task<ObjectId> ClaimAsync(Realm realm, string externalId, ObjectId wanted)
    {
        var name = NameOf(realm, wanted.Kind, externalId);
        for (var tries = 0; tries < MaxTries; tries++)
        {
            var held = await claims.ClaimAsync(ClaimKind, name, wanted);
            if (held == wanted || await StandsAsync(realm, held, wanted)) return held;
            await claims.TakeOverAsync(ClaimKind, name, held, wanted);
        }
        throw new UnavailableException("Too many requests are claiming one external_id.");
    }

    public Task<ObjectId?> FindAsync(Realm realm, string kind, string externalId) =>
        claims.FindAsync<ObjectId>(ClaimKind, NameOf(realm, kind, externalId));

    /// <summary>
    /// To be asked in the transaction that writes the object. If so, its claim has passed to another, and it must not be written.
    /// </summary>
    public static Task<bool> WasAbandonedAsync(Transaction transaction, ObjectId id) => transaction.ExistsAsync(MarkOf(id));

    /// <summary>Makes sure that an object which does not exist never will.</summary>
    public static void Abandon(Transaction transaction, ObjectId id) => transaction.Put(MarkOf(id), default(Done));

    private static string MarkOf(ObjectId id) => $"abandoned:{id}";

    private static string NameOf(Realm realm, string kind, string externalId) => $"{realm} {kind} {externalId}";

    /// <summary>A claim whose object never came must not block the id for ever, nor may its slow holder write it afterwards.</summary>
    private async Task<bool> StandsAsync(Realm realm, ObjectId held, ObjectId wanted) =>
        (await writer.WriteAsync<bool>(held.BookIn(realm).Partition, async transaction =>
        {
            if (await transaction.ExistsAsync(held.RowKey)) return true;
            if (await WasAbandonedAsync(transaction, held)) return false;
            if (held.BookKey == wanted.BookKey) return true;
            Abandon(transaction, held);
            return false;
        })).Value;
}
