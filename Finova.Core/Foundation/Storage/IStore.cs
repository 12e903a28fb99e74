namespace Finova.Core.Foundation;

/// <summary>
/// All that Finova asks of a table service. No call takes a cancellation token: a money write, once begun, must not be
/// abandoned because a client hung up. Each implementation bounds its own waits, and any call may throw
/// <see cref="UnavailableException"/>, in which case a commit may or may not have happened.
/// </summary>
public interface IStore
{
    Task<Row?> ReadAsync(Partition partition, string key);

    /// <summary>Reads one page, in ordinal key order. A page may be short or empty and still have a continuation.</summary>
    Task<RowPage> ReadPageAsync(Partition partition, KeyRange range, int limit, string? continuation);

    /// <summary>
    /// Applies all of the writes or none. Gives each write's new ETag (empty for a delete), or null on a conflict: an
    /// insert found its row, or a replace or delete found another ETag or no row. A conflict may be the caller's own
    /// earlier write, whose reply was lost.
    /// </summary>
    Task<IReadOnlyList<string>?> CommitAsync(Partition partition, IReadOnlyList<Write> writes);

    /// <summary>
    /// The same, but sent only once, so that a conflict always means that this call changed nothing. A store that repeats
    /// requests by itself must override it.
    /// </summary>
    Task<IReadOnlyList<string>?> CommitOnceAsync(Partition partition, IReadOnlyList<Write> writes) => CommitAsync(partition, writes);
}

/// <summary>The rows of one partition, for a rule that is asked both inside a transaction and outside one.</summary>
public interface IRows
{
    Task<T?> ReadAsync<T>(string key) where T : class;
}

public sealed class StoredRows(IStore store, Partition partition) : IRows
{
    public Task<T?> ReadAsync<T>(string key) where T : class => store.ReadAsync<T>(partition, key);
}

public enum Table { Accounts, Books, Claims, Inbox, Agenda, Listings, Idempotency, Audit, Platform }

public readonly record struct Partition(Table Table, string Key)
{
    /// <summary>Holds nothing, and the writer refuses it.</summary>
    public static readonly Partition Nowhere = new(Table.Books, "nowhere");

    /// <summary>A book's key names its mode. Any other partition serves live mode, or both.</summary>
    public bool IsTestMode => Table == Table.Books && Key.Contains("-test-", StringComparison.Ordinal);

    public override string ToString() => $"{Table}:{Key}";
}

public sealed record Row(string Key, int Format, string Json, string ETag);

public sealed record RowPage(IReadOnlyList<Row> Rows, string? Continuation);

/// <summary>The keys from <paramref name="From"/>, inclusive, up to <paramref name="Before"/>, exclusive.</summary>
public readonly record struct KeyRange(string From, string Before)
{
    /// <summary>Sorts after every character that Finova puts in a key.</summary>
    public const string End = "~";

    public static KeyRange Prefix(string prefix) => new(prefix, prefix + End);
}

public enum WriteKind { Insert, Replace, Upsert, Delete }

/// <summary>One row's change. A replace needs an ETag. A delete without one removes whichever version is there.</summary>
public sealed record Write(WriteKind Kind, string Key, string Json = "", string? ETag = null, int Format = Write.CurrentFormat)
{
    /// <summary>Release 0.1 wrote format 1. Each format can be read as the next one, so no row is ever rewritten for it.</summary>
    public const int CurrentFormat = 2;
}
