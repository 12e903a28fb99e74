using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

[Service]
public sealed class KeyActions(IStore store, Writer writer, Lists lists, SecretCache secrets, KeyAuthenticator authenticator)
{
    private static readonly Refusal NeedsLiveKey = Refusal.Forbidden("live_key_required", "A test key cannot create or revoke a live key.");

    public async Task<Result<ApiKeyReply>> CreateAsync(Caller caller, NewApiKey request)
    {
        if (request.Env == Mode.Live && !caller.Realm.IsLive) return NeedsLiveKey;
        if (request.Scopes.Except(caller.Scopes).ToList() is [_, ..] lacking)
        {
            return Refusal.Forbidden(
                "insufficient_scope", $"A key grants only scopes that it holds, and this one lacks {string.Join(", ", lacking)}.");
        }

        var text = KeyText.New(caller.Account, request.Env, caller.Operation);
        await secrets.WriteAsync(text.VaultName, text.Hash);
        var created = await writer.WriteOnceAsync(caller.Account.Partition, caller.Operation, transaction =>
        {
            var key = new ApiKey(text.Id, transaction.NewStamp(), request.Name, request.Env, [.. request.Scopes.Distinct()])
            {
                Metadata = request.Metadata ?? Metadata.Empty,
            };
            transaction.Add(ApiKey.RowKeyOf(key.Id), key);
            transaction.List(ListOf(caller), key.Stamp, ApiKey.RowKeyOf(key.Id));
            return Task.FromResult<Result<ApiKey>>(key);
        });
        return created.Map(key => new ApiKeyReply(key.View(), text.Reveal()));
    }

    /// <summary>A test key sees only test keys.</summary>
    public async Task<Page<ApiKeyView>> ListAsync(Caller caller, PageQuery query) =>
        (await lists.PageAsync<ApiKey>(ListOf(caller), query, key => caller.Realm.IsLive || key.Mode == Mode.Test)).Map(key => key.View());

    public async Task<Result<ApiKey>> FindAsync(AccountId account, string id) =>
        KeyText.IsId(id) && await store.ReadAsync<ApiKey>(account.Partition, ApiKey.RowKeyOf(id)) is { } key
            ? key
            : Refusal.NotFound("API key");

    public async Task<Result<ApiKeyReply>> RevokeAsync(Caller caller, string id)
    {
        if (!KeyText.IsId(id)) return Refusal.NotFound("API key");
        var revoked = await writer.WriteAsync<ApiKey>(caller.Account.Partition, async transaction =>
        {
            if (await transaction.ReadAsync<ApiKey>(ApiKey.RowKeyOf(id)) is not { } key) return Refusal.NotFound("API key");
            if (key.Mode == Mode.Live && !caller.Realm.IsLive) return NeedsLiveKey;
            key = key with { RevokedAt = key.RevokedAt ?? transaction.Now };
            transaction.Put(ApiKey.RowKeyOf(id), key);
            return key;
        });
        if (revoked.Refusal is null) authenticator.NoteRevoked(id);
        return revoked.Map(key => new ApiKeyReply(key.View()));
    }

    private static ListName ListOf(Caller caller) => caller.Account.List("keys");
}
