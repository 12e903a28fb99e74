using System.Text.Json.Serialization;

namespace Finova.Core.Foundation;

/// <summary>A job's row. Its key sorts by when it falls due, and only its own handler moves it, so a run can always finish it.</summary>
/// <param name="Id">Stays the same however often the job is repeated.</param>
/// <param name="Tries">How many runs in a row have failed.</param>
public sealed record ScheduledJob(Stamp Id, DateTimeOffset DueAt, Job Job, int Tries)
{
    public const string Prefix = "job:";

    /// <summary>In real time. Until then one worker is making its outside call, and no other may.</summary>
    public DateTimeOffset? ClaimedUntil { get; init; }

    /// <summary>In business time. Its last run failed, and it rests until then.</summary>
    public DateTimeOffset? RetryAt { get; init; }

    /// <summary>The row that the job is about, as just committed. It is not stored: it saves the job's first run a read.</summary>
    [JsonIgnore]
    public object? Subject { get; init; }

    internal string? SubjectKey { get; init; }

    public string RowKey => $"{Prefix}{Stamp.Prefix(DueAt)}:{Id}";

    public static bool IsRowKey(string key) => key.StartsWith(Prefix, StringComparison.Ordinal);

    public static KeyRange DueBy(DateTimeOffset now) => new(Prefix, Prefix + Stamp.Prefix(now) + KeyRange.End);

    public static KeyRange DueAfter(DateTimeOffset now) => new(DueBy(now).Before, Prefix + KeyRange.End);

    /// <summary>From the key alone, since the row may be unreadable. A key that is damaged too counts as long overdue.</summary>
    public static DateTimeOffset DueAtOf(string rowKey) => Stamp.TimeOfPrefix(rowKey.Split(':')[1]) ?? DateTimeOffset.UnixEpoch;

    /// <summary>Null if the row is gone, damaged, or from a later release.</summary>
    public static ScheduledJob? Read(Row? row) =>
        row?.Format <= Write.CurrentFormat && Stored.Readable<ScheduledJob>(row) is { Job: not null } job && job.RowKey == row.Key
            ? job
            : null;

    public bool IsFreeAt(Clock clock) => !(ClaimedUntil > clock.RealNow) && !(RetryAt > clock.Now);

    public override string ToString() => $"{Job} {Id}";
}

/// <summary>A queue message that is to be sent for a job, once its commit stands.</summary>
public sealed record JobPrompt(ScheduledJob Job, TimeSpan Wait);

/// <param name="Taken">Those that the writer runs itself.</param>
internal sealed record StartedJobs(IReadOnlyList<JobPrompt> Prompts, IReadOnlyList<ScheduledJob> Taken)
{
    public static readonly StartedJobs None = new([], []);
}
