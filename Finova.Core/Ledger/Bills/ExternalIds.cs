using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Keeps a merchant's <c>external_id</c> to one object, whichever book it is in.</summary>
[Service]
public sealed class ExternalIds(IStore store, Claims claims, Writer writer, Clock clock)
{
    public static readonly Refusal Overtaken =
        new(RefusalKind.NotStored, "not_stored", "Another request got in the way of this one. Send it again.");

    private const string ClaimKind = "external";
    private const int MaxTries = 5, MaxLooks = 50;
    private static readonly TimeSpan LookAgain = TimeSpan.FromMilliseconds(200);

    public static Refusal Taken(string name, string holder, object view) =>
        new(RefusalKind.Conflict, "external_id_taken", $"{holder} already has this external_id.") { Existing = new(name, view) };

    /// <summary>The id that a new object must take. Its transaction then calls <see cref="GuardAsync"/>.</summary>
    /// <param name="hasLetGo">Whether an object has given its external id up for good.</param>
    public async Task<Result<ObjectId>> ReserveAsync<T>(
        Caller caller, string? externalId, ObjectId wanted, Func<T, Refusal> taken, Func<T, bool>? hasLetGo = null) where T : class
    {
        var held = externalId is null ? wanted : await ClaimAsync(caller.Realm, externalId, wanted);
        if (held.BookIn(caller.Realm).Partition == Partition.Nowhere)
            return new Refusal(RefusalKind.Conflict, "external_id_taken", "This external_id is in use elsewhere in the account.");
        if (held != wanted && hasLetGo is not null
            && await store.ReadAsync<T>(held.BookIn(caller.Realm).Partition, held.RowKey) is { } holder && hasLetGo(holder))
        {
            var name = NameOf(caller.Realm, wanted.Kind, externalId!);
            await claims.TakeOverAsync(ClaimKind, name, held, wanted, GroupOf(caller.Realm, name));
            held = await ClaimAsync(caller.Realm, externalId!, wanted);
        }
        // Refusing here saves a Lipa Number. A later try of the very request that made the object must go on, to its saved result.
        return held != wanted && (held.BookKey != wanted.BookKey || !caller.Operation.IsRetry)
            && await store.ReadAsync<T>(held.BookIn(caller.Realm).Partition, held.RowKey) is { } existing
            ? taken(existing)
            : held;
    }

    public static async Task<Refusal?> GuardAsync<T>(Transaction transaction, ObjectId id, Func<T, Refusal> taken) where T : class =>
        await transaction.ReadAsync<T>(id.RowKey) is { } existing ? taken(existing)
        : await WasAbandonedAsync(transaction, id) ? Overtaken
        : null;

    /// <summary>
    /// Gives the object that the external id stands for. If that is in <paramref name="wanted"/>'s book it may not exist yet,
    /// and whoever writes it first wins. If it is in another book, it exists.
    /// </summary>
    public async Task<ObjectId> ClaimAsync(Realm realm, string externalId, ObjectId wanted)
    {
        // An external id is unique in the whole account, whatever the caller can see of it.
        realm = realm.Whole();
        var name = NameOf(realm, wanted.Kind, externalId);
        for (var tries = 0; tries < MaxTries; tries++)
        {
            var held = await claims.ClaimAsync(ClaimKind, name, wanted, GroupOf(realm, name));
            if (held == wanted || await ArrivesAsync(realm, held, wanted) || await StandsAsync(realm, held, wanted)) return held;
            await claims.TakeOverAsync(ClaimKind, name, held, wanted, GroupOf(realm, name));
        }
        throw new UnavailableException("Too many requests are claiming one external_id.");
    }

    public async Task<T?> FindAsync<T>(Realm realm, string kind, string externalId) where T : class
    {
        var name = NameOf(realm, kind, externalId);
        return await claims.FindAsync<ObjectId>(ClaimKind, name, GroupOf(realm, name)) is { } id
            ? await store.ReadAsync<T>(id.BookIn(realm).Partition, id.RowKey)
            : null;
    }

    /// <summary>What each of these is claimed for, if anything. The object need not exist.</summary>
    public async Task<Dictionary<string, ObjectId>> FindAllAsync(Realm realm, string kind, IReadOnlyList<string> externalIds)
    {
        realm = realm.Whole();
        var names = externalIds.Distinct().ToDictionary(id => NameOf(realm, kind, id));
        Dictionary<string, ObjectId> found = [];
        foreach (var group in names.Keys.GroupBy(name => GroupOf(realm, name)))
        {
            await foreach (var (name, id) in claims.FindAllAsync<ObjectId>(ClaimKind, [.. group], group.Key)) found[names[name]] = id;
        }
        return found;
    }

    /// <summary>
    /// To be asked in the transaction that writes the object. If so, its claim has passed to another, and it must not be written.
    /// </summary>
    public static Task<bool> WasAbandonedAsync(Transaction transaction, ObjectId id) => transaction.ExistsAsync(MarkOf(id));

    /// <summary>Makes sure that an object which does not exist never will.</summary>
    public static void Abandon(Transaction transaction, ObjectId id) => transaction.Put(MarkOf(id), default(Done));

    internal static string MarkOf(ObjectId id) => $"abandoned:{id}";

    private static string NameOf(Realm realm, string kind, string externalId) => $"{realm} {kind} {externalId}";

    /// <summary>Eight for each account and mode: few enough that an import's claims share commits.</summary>
    private static string GroupOf(Realm realm, string name) => $"{realm} {Base32.Hash(name)[0] % 8}";

    /// <summary>
    /// A new claim in another book is most likely a request that is still running. Taking it over would fail that request.
    /// </summary>
    private async Task<bool> ArrivesAsync(Realm realm, ObjectId held, ObjectId wanted)
    {
        if (held.BookKey == wanted.BookKey || clock.Now - held.Stamp.At > clock.Grace) return false;
        for (var looks = 0; looks < MaxLooks; looks++)
        {
            if (await store.ReadAsync(held.BookIn(realm).Partition, held.RowKey) is not null) return true;
            await clock.DelayAsync(LookAgain);
        }
        return false;
    }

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
