namespace Finova.Core.Foundation;

/// <summary>
/// One command's view of a partition. Its changes are committed together or not at all, and are dropped if it refuses.
/// A command may be run several times before one run commits, so it must change nothing else that matters.
/// </summary>
public sealed class Transaction : IRows
{
    private readonly Snapshot _snapshot;
    private readonly Changes _earlier;
    private readonly Stamps _stamps;
    private readonly Clock _clock;
    private readonly List<JobPrompt> _prompts = [];
    private readonly List<ScheduledJob> _taken = [];

    internal Transaction(Snapshot snapshot, Changes earlier, Clock clock, Stamps stamps)
    {
        (_snapshot, _earlier, _stamps, _clock) = (snapshot, earlier, stamps, clock);
        Changes = new Changes(earlier.Head);
        Now = DateTimeOffset.FromUnixTimeMilliseconds(clock.Now.ToUnixTimeMilliseconds());
    }

    public Partition Partition => _snapshot.Partition;

    /// <summary>Business time, in whole milliseconds.</summary>
    public DateTimeOffset Now { get; }

    public Head Head { get => Changes.Head; set => Changes.Head = value; }

    internal Changes Changes { get; }

    public Stamp NewStamp() => _stamps.Next();

    public async Task<T?> ReadAsync<T>(string key) where T : class => await ReadJsonAsync(key) is { } json ? Stored.Parse<T>(json) : null;

    public async Task<bool> ExistsAsync(string key) => await ReadJsonAsync(key) is not null;

    /// <summary>Writes a row that must not exist yet.</summary>
    public void Add<T>(string key, T value) => Changes.Stage(new Write(WriteKind.Insert, key, Stored.Json(value)));

    public void Put<T>(string key, T value) => Changes.Stage(new Write(WriteKind.Upsert, key, Stored.Json(value)));

    /// <summary>Gives false if there was no such row.</summary>
    public async Task<bool> RemoveAsync(string key)
    {
        if (!await ExistsAsync(key)) return false;
        Changes.Stage(new Write(WriteKind.Delete, key));
        return true;
    }

    /// <summary>Saves a read, for a row that another row proves to exist. If it does not, the commit cannot succeed.</summary>
    public void RemoveKnown(string key) => Changes.Stage(new Write(WriteKind.Delete, key));

    /// <summary>Shows a row in a list. The same row may enter a list again under a new <paramref name="revision"/>.</summary>
    public void List(ListName list, Stamp stamp, string key, int revision = 0) =>
        Changes.Listed.Add(new(list, stamp, new(Partition, key), revision));

    public void Unlist(ListName list, Stamp stamp, string key, int revision = 0) =>
        Changes.Unlisted.Add(new(list, stamp, new(Partition, key), revision));

    /// <summary>Has a worker run a job straight after the commit. If that is cut short, the sweep hands it out again.</summary>
    /// <param name="subject">A row of this commit that the job will read and change.</param>
    public void Start(Job job, (string Key, object Value)? subject = null) =>
        Start(new ScheduledJob(NewStamp(), Now, job, Tries: 0) { Subject = subject?.Value, SubjectKey = subject?.Key });

    /// <summary>Runs a job at a business time. One that is due before the next sweep is not left waiting for it.</summary>
    public void StartAt(Job job, DateTimeOffset dueAt) => Start(new ScheduledJob(NewStamp(), dueAt, job, Tries: 0));

    /// <summary>Has the first sweep after a business time hand out a job.</summary>
    public void Schedule(Job job, DateTimeOffset dueAt)
    {
        var scheduled = new ScheduledJob(NewStamp(), dueAt, job, Tries: 0);
        Add(scheduled.RowKey, scheduled);
        Changes.Wake(dueAt);
    }

    /// <summary>Makes sure that the sweep soon looks at this partition's jobs.</summary>
    public void WakeSoon()
    {
        Head = Head with { };
        Changes.Wake(Now + _clock.Grace);
    }

    /// <summary>
    /// Claims the brief jobs that have been started so far, for the caller to run itself. They get no queue message and no alarm.
    /// So the caller must be sure to be run again if it dies before they end, and must then call <see cref="WakeSoon"/>.
    /// </summary>
    public void TakeBriefJobs()
    {
        foreach (var prompt in _prompts.FindAll(prompt => prompt.Job.Job.Pace == JobPace.Brief))
        {
            var job = prompt.Job with { ClaimedUntil = _clock.RealNow + Job.BriefCall + _clock.Grace };
            Put(job.RowKey, job);
            KeepInHand(job);
            _prompts.Remove(prompt);
            _taken.Add(job);
        }
    }

    /// <summary>A job that is due now is stored as due a little later, so that the sweep leaves it to its queue message.</summary>
    internal void Start(ScheduledJob job)
    {
        var wait = job.DueAt > Now ? job.DueAt - Now : TimeSpan.Zero;
        if (wait == TimeSpan.Zero) job = job with { DueAt = Now + _clock.Grace };
        Add(job.RowKey, job);
        Prompt(job, wait);
    }

    /// <summary>Has a stored job run after a wait: by a queue message if that is sooner than the sweep would be.</summary>
    internal void Prompt(ScheduledJob job, TimeSpan wait)
    {
        if (wait < _clock.SweepPeriod) _prompts.Add(new(job, wait));
        else Changes.Wake(Now + wait);
    }

    internal void KeepInHand(ScheduledJob job)
    {
        Changes.WantedAgain.Add(job.RowKey);
        if (job.SubjectKey is { } key) Changes.WantedAgain.Add(key);
    }

    /// <summary>A queue message can be lost, so each job that is to get one is also covered by the alarm.</summary>
    internal StartedJobs End()
    {
        foreach (var prompt in _prompts) Changes.Wake(prompt.Job.RetryAt ?? prompt.Job.DueAt);
        return new StartedJobs(_prompts, _taken);
    }

    /// <summary>Only saves time, for a command that will read many rows whose keys sort close together.</summary>
    internal Task FetchNeighboursAsync(IReadOnlyList<string> keys) => _snapshot.FetchNeighboursAsync(keys);

    /// <summary>Reads what is committed, without the changes that are staged.</summary>
    internal Task<List<Row>> ReadCommittedAsync(KeyRange range, int limit) => _snapshot.ReadRangeAsync(range, limit);

    /// <summary>The rows that this commit writes, which no list shows yet.</summary>
    internal IEnumerable<string> StagedKeys => _earlier.Writes.Keys.Union(Changes.Writes.Keys);

    /// <summary>What this command would change, with each row as it stood before.</summary>
    internal async Task<List<RowChange>> DescribeChangesAsync()
    {
        List<RowChange> changes = [];
        var before = new Transaction(_snapshot, _earlier, _clock, _stamps);
        foreach (var write in Changes.Writes.Values.Where(write => write.Kind != WriteKind.Delete))
            changes.Add(new(write.Key, write.Kind == WriteKind.Insert ? null : await before.ReadJsonAsync(write.Key), write.Json));
        return changes;
    }

    private async Task<string?> ReadJsonAsync(string key) =>
        Changes.Writes.TryGetValue(key, out var staged) || _earlier.Writes.TryGetValue(key, out staged)
            ? staged.Kind == WriteKind.Delete ? null : staged.Json
            : await _snapshot.ReadAsync(key);
}
