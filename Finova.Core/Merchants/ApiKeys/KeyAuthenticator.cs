using Finova.Core.Foundation;
using Microsoft.Extensions.Logging;

namespace Finova.Core.Merchants;

[Service]
public sealed class KeyAuthenticator(SharedReads reads, SecretCache secrets, Writer writer, Clock clock, ILogger<KeyAuthenticator> log)
{
    public static readonly Refusal Invalid = new(
        RefusalKind.Unauthenticated, "invalid_api_key", "The API key is missing, wrong, expired or revoked.",
        "Send it as Authorization: Bearer sk_test_... or sk_live_...");

    /// <summary>Under the five seconds within which a revoked key must stop working on every instance.</summary>
    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LastUsePrecision = TimeSpan.FromMinutes(1);
    private readonly Cache<string, (ApiKey Key, DateTimeOffset ReadAt)> _known = new(10_000);
    private readonly Cache<string, bool> _revokedHere = new(1000);

    public async Task<Result<ApiKey>> AuthenticateAsync(KeyText text)
    {
        if (!_known.TryGet(text.Id, out var known) || (clock.RealNow - known.ReadAt).Duration() > Freshness)
        {
            // The table is asked first, so that a made-up key costs no vault call.
            var readAt = clock.RealNow;
            if (await reads.ReadAsync<ApiKey>(text.Account.Partition, ApiKey.RowKeyOf(text.Id)) is not { } stored) return Invalid;
            _known.Set(text.Id, known = (stored, readAt));
        }
        if (!known.Key.IsActiveAt(clock.Now) || _revokedHere.TryGet(text.Id, out _)) return Invalid;
        if (!ConstantTime.Same(text.Hash, await secrets.ReadAsync(text.VaultName))) return Invalid;
        if (!(clock.Now - known.Key.LastUsedAt < LastUsePrecision))
        {
            _known.Set(text.Id, (known.Key with { LastUsedAt = clock.Now }, known.ReadAt));
            await NoteUseAsync(text);
        }
        return known.Key;
    }

    /// <summary>Kept apart from the cache, which a read already under way could fill again with the key as it was.</summary>
    internal void NoteRevoked(string id) => _revokedHere.Set(id, true);

    private async Task NoteUseAsync(KeyText text)
    {
        try
        {
            var rowKey = ApiKey.RowKeyOf(text.Id);
            await writer.ChangeAsync(text.Account.Partition, async transaction =>
                transaction.Put(rowKey, (await transaction.ReadAsync<ApiKey>(rowKey))! with { LastUsedAt = transaction.Now }));
        }
        catch (UnavailableException error)
        {
            log.LogWarning(error, "The last use of key {KeyId} was not recorded.", text.Id);
        }
    }
}
