using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

[Service]
public sealed class KeyActions(IStore store, Writer writer, Lists lists, SecretCache secrets, KeyAuthenticator authenticator, Clock clock)
{
    private static readonly Refusal Absent = Refusal.NotFound("API key");

    private static readonly Refusal NeedsLiveKey = Refusal.Forbidden("live_key_required", "A test key cannot create or revoke a live key.");

    /// <summary>No key is wider than its maker: in mode, scopes, entities or lifetime.</summary>
    public static Refusal? WhyNotMadeBy(
        Caller caller, Mode mode, IEnumerable<Scope> scopes, IReadOnlyList<MerchantId>? entities, DateTimeOffset? expiresAt)
    {
        if (mode == Mode.Live && !caller.Realm.IsLive) return NeedsLiveKey;
        if (scopes.Except(caller.Scopes).ToList() is [_, ..] lacking)
        {
            return Refusal.Forbidden(
                "insufficient_scope", $"A key grants only scopes that it holds, and this one lacks {string.Join(", ", lacking)}.");
        }

        if (caller.Realm.Reach?.Covers(entities) == false) return Reach.TooNarrow;
        return caller.ExpiresAt is { } end && !(expiresAt <= end)
            ? Refusal.Forbidden("outlives_its_maker", $"This key expires at {Wire.Instant(end)}, and cannot make one that lasts longer.")
            : null;
    }

    public async Task<Result<ApiKeyReply>> CreateAsync(Caller caller, NewApiKey request)
    {
        var (entities, expiresAt) = (request.EntityIds ?? caller.Realm.Reach?.Entities, request.ExpiresAt ?? caller.ExpiresAt);
        if (WhyNotMadeBy(caller, request.Env, request.Scopes, entities, expiresAt) is { } tooWide) return tooWide;

        var (text, by) = (KeyText.New(caller.Account, request.Env, caller.Operation), caller.Operation.By);
        var created = await writer.WriteOnceAsync<ApiKey>(caller.Account.Partition, caller.Operation, StoreHashAsync, async transaction =>
        {
            if (expiresAt <= transaction.Now) return Refusal.BadField("expires_at", "must be in the future");
            if (await transaction.ReadAsync<Account>(Account.RowKey) is { IsClosed: true }) return Pause.Suspended;
            if (await EntityActions.WhyNotKnownAsync(transaction, entities) is { } unknown) return unknown;
            var key = new ApiKey(text.Id, transaction.NewStamp(), request.Name, request.Env, [.. request.Scopes.Distinct()])
            {
                Metadata = request.Metadata ?? Metadata.Empty,
                EntityIds = entities?.Distinct().ToArray(),
                ExpiresAt = expiresAt,
                CreatedBy = by.Actor,
            };
            Save(transaction, caller, "api_key.created", before: null, key);
            transaction.List(ListOf(caller.Account), key.Stamp, ApiKey.RowKeyOf(key.Id));
            if (key.Mode == Mode.Live && by != Author.Finova)
                transaction.Start(TellOwners.Warning(caller.Account, $"a live API key was made by {by.Actor}."));
            return key;
        });
        return created.Map(key => new ApiKeyReply(key.View(clock.Now), text.Reveal()));

        async Task<Refusal?> StoreHashAsync()
        {
            await secrets.WriteAsync(text.VaultName, text.Hash);
            return null;
        }
    }

    /// <summary>A test key sees only test keys, and a limited one only those within its own entities.</summary>
    public async Task<Page<ApiKeyView>> ListAsync(Caller caller, PageQuery query) =>
        (await lists.PageAsync<ApiKey>(ListOf(caller.Account), query, key =>
            (caller.Realm.IsLive || key.Mode == Mode.Test) && Sees(caller, key)))
        .Map(key => key.View(clock.Now));

    public async Task<Result<ApiKey>> FindAsync(Caller caller, string id) =>
        KeyText.IsId(id) && await store.ReadAsync<ApiKey>(caller.Account.Partition, ApiKey.RowKeyOf(id)) is { } key && Sees(caller, key)
            ? key
            : Absent;

    /// <summary>The keys that still work.</summary>
    /// <param name="madeBy">If given, only those that this user made, and any that those went on to make.</param>
    public async Task<List<ApiKey>> ActiveAsync(AccountId account, Email? madeBy = null)
    {
        var all = await store.ScanAsync(account.Partition, KeyRange.Prefix(ApiKey.RowKeyOf(""))).Select(row =>
            row.As<ApiKey>()).ToListAsync();
        var byMaker = all.ToLookup(key => key.CreatedBy);
        List<ApiKey> found = madeBy is null ? all : [.. byMaker[madeBy.Value]];
        for (var index = 0; madeBy is not null && index < found.Count; index++) found.AddRange(byMaker[found[index].Id]);
        return found.FindAll(key => key.IsActiveAt(clock.Now));
    }

    public async Task<Result<ApiKeyReply>> RevokeAsync(Caller caller, string id)
    {
        if (!KeyText.IsId(id)) return Absent;
        var revoked = await writer.WriteAsync<ApiKey>(caller.Account.Partition, async transaction =>
        {
            if (await transaction.ReadAsync<ApiKey>(ApiKey.RowKeyOf(id)) is not { } key || !Sees(caller, key)) return Absent;
            if (key.Mode == Mode.Live && !caller.Realm.IsLive) return NeedsLiveKey;
            return Save(transaction, caller, "api_key.revoked", key, key with { RevokedAt = key.RevokedAt ?? transaction.Now });
        });
        if (revoked.Refusal is null) authenticator.NoteRevoked(id);
        return revoked.Map(key => new ApiKeyReply(key.View(clock.Now)));
    }

    /// <summary>Gives how many it revoked.</summary>
    public async Task<int> RevokeAllAsync(AccountId account, Operation operation, Email? madeBy = null)
    {
        var (caller, active) = (new Caller(new Realm(account, Mode.Live), [], operation), await ActiveAsync(account, madeBy));
        foreach (var some in active.Chunk(20)) await Task.WhenAll(some.Select(key => RevokeAsync(caller, key.Id)));
        return active.Count;
    }

    private static ApiKey Save(Transaction transaction, Caller caller, string action, ApiKey? before, ApiKey key)
    {
        transaction.Put(ApiKey.RowKeyOf(key.Id), key);
        var record = ActivityLog.Describe(
            transaction, caller.Operation.By, caller.Account, action, key.Id, before?.View(transaction.Now), key.View(transaction.Now));
        ActivityLog.AddIfChanged(transaction, record with { IsLiveOnly = key.Mode == Mode.Live });
        return key;
    }

    private static bool Sees(Caller caller, ApiKey key) => caller.Realm.Reach?.Covers(key.EntityIds) != false;

    private static ListName ListOf(AccountId account) => account.List("keys");
}
