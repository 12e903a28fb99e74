using System.IO.Compression;

namespace Finova.Core.Foundation;

public sealed record StoredReply(int Status, byte[] Body, bool IsReplay = false)
{
    public bool IsSuccess => Status is >= 200 and < 300;
}

/// <summary>
/// Makes a request with an <c>Idempotency-Key</c> happen once. The key's row gives every try the same <see cref="Operation"/>,
/// and the write saves its result under that, so safety never rests on the lease, which only saves copies from racing.
/// </summary>
[Service]
public sealed class IdempotentRequests(IStore store, Keyring keyring, Clock clock, Entropy entropy)
{
    public const int MaxKeyLength = 255;
    public static readonly TimeSpan Lifetime = TimeSpan.FromDays(30);

    private const string Purpose = "replies";
    private const int MaxPolls = 300;
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(10), Poll = TimeSpan.FromMilliseconds(100);

    private static readonly Refusal Reused = new(RefusalKind.Conflict, "idempotency_key_reused",
        "This Idempotency-Key was used with another route or body.", "Send the first request again, or use a new key.");

    /// <param name="fingerprint">The same for two requests only if they ask for the same thing.</param>
    public async Task<Result<StoredReply>> RunAsync(Realm realm, string key, string fingerprint, Func<Operation, Task<StoredReply>> run)
    {
        var hash = Base32.Hash($"{realm} {key}");
        var address = new RowAddress(new Partition(Table.Idempotency, hash[..1]), $"key:{hash}");
        for (var polls = 0; polls < MaxPolls; polls++)
        {
            var row = await store.ReadAsync(address.Partition, address.Key);
            var use = row?.As<KeyUse>() is { } stored && stored.ExpiresAt > clock.Now ? stored : null;
            if (use is not null && use.Fingerprint != fingerprint) return Reused;
            if (use?.SealedBody is { } body) return new StoredReply(use.Status, Unpack(await keyring.OpenAsync(body)), IsReplay: true);
            if (use?.LeasedUntil > clock.RealNow)
            {
                await clock.DelayAsync(Poll);
                continue;
            }

            var seed = use is null ? entropy.Bytes(32) : await keyring.OpenAsync(use.SealedSeed);
            var mine = use ?? new KeyUse(fingerprint, await keyring.SealAsync(Purpose, seed), clock.Now + Lifetime);
            mine = mine with { LeasedUntil = clock.RealNow + Lease };
            var write = new Write(row is null ? WriteKind.Insert : WriteKind.Replace, address.Key, Stored.Json(mine), row?.ETag);
            if (await store.CommitAsync(address.Partition, [write]) is [var etag])
                return await RunLeasedAsync(address, mine, etag, new Operation(seed, isRepeatable: true, isRetry: use is not null), run);
        }
        throw new UnavailableException("Another request with this Idempotency-Key is still running.");
    }

    /// <summary>Removes the records that have expired, and gives how many.</summary>
    public async Task<int> PurgeAsync()
    {
        var removed = 0;
        foreach (var partition in Base32.Alphabet.Select(first => new Partition(Table.Idempotency, $"{first}")))
        {
            await foreach (var rows in store.ScanAsync(partition, KeyRange.Prefix("key:"))
                .Where(row => row.As<KeyUse>().ExpiresAt <= clock.Now).Chunk(StoreLimits.MaxWrites))
            {
                // A conflict means that one of these keys is in use again. The rest can wait for the next purge.
                var deletes = rows.Select(row => new Write(WriteKind.Delete, row.Key, ETag: row.ETag)).ToList();
                if (await store.CommitAsync(partition, deletes) is not null) removed += deletes.Count;
            }
        }
        return removed;
    }

    /// <summary>
    /// For a restore, whose books may lack what a late reply shows. The next try finds its saved result, or makes the object.
    /// </summary>
    internal static Row WithoutReplySince(Row row, DateTimeOffset since) =>
        Stored.Readable<KeyUse>(row) is { SealedBody: not null } use && use.ExpiresAt >= since + Lifetime
            ? row with { Json = Stored.Json(use with { Status = 0, SealedBody = null, LeasedUntil = null }) }
            : row;

    /// <summary>A transfer with a thousand recipients would not otherwise fit a row.</summary>
    private static byte[] Pack(byte[] body)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal)) gzip.Write(body);
        return packed.ToArray();
    }

    private static byte[] Unpack(byte[] packed)
    {
        using var body = new MemoryStream();
        using (var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress)) gzip.CopyTo(body);
        return body.ToArray();
    }

    private async Task<StoredReply> RunLeasedAsync(
        RowAddress address, KeyUse use, string etag, Operation operation, Func<Operation, Task<StoredReply>> run)
    {
        var reply = await run(operation);
        // A failure frees the key, unless some try may have written. Then it stays tied to this request, lest it make a second object.
        var outcome = reply.IsSuccess ? use with { Status = reply.Status, SealedBody = await keyring.SealAsync(Purpose, Pack(reply.Body)) }
            : operation.IsRetry || operation.MayHaveWritten ? use with { LeasedUntil = null }
            : null;
        // A conflict means that a copy took over, and it will store the same reply.
        await store.CommitAsync(address.Partition,
            [outcome is null ? new Write(WriteKind.Delete, address.Key, ETag: etag)
                : new Write(WriteKind.Replace, address.Key, Stored.Json(outcome), etag)]);
        return reply;
    }

    /// <summary>The seed and the reply are encrypted, since either may give away a secret.</summary>
    private sealed record KeyUse(
        string Fingerprint, string SealedSeed, DateTimeOffset ExpiresAt, DateTimeOffset? LeasedUntil = null, int Status = 0,
        string? SealedBody = null);
}
