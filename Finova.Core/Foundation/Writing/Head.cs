using System.Text.Json.Serialization;
using Finova.Core.Ledger;

namespace Finova.Core.Foundation;

/// <summary>The row that every commit to a partition replaces, on the condition that nobody else has since it was read.</summary>
public sealed record Head
{
    public const string RowKey = "head";

    /// <summary>Counts commits.</summary>
    public long Version { get; init; }

    /// <summary>The ids of the latest commits, by which a writer knows its own after a lost reply.</summary>
    public IReadOnlyList<string> RecentCommits { get; init; } = [];

    /// <summary>The alarm that covers this partition's jobs. Null only if it has none but those that a worker has taken.</summary>
    public Alarm? Alarm { get; init; }

    /// <summary>Set only while a backup is copying this partition.</summary>
    public Redo? Redo { get; init; }

    /// <summary>Whether every open bill here is in the index. A book that release 0.1 began gets this from a migration.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasOpenBills { get; init; }

    public long NextWebhookId { get; init; }

    /// <summary>Null unless the partition is a book with at least one entry.</summary>
    public Book? Book { get; init; }
}
