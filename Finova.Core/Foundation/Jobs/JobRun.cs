namespace Finova.Core.Foundation;

/// <summary>One run of one job: how its handler claims it, and the one way to finish it.</summary>
public sealed class JobRun
{
    private readonly Writer _writer;
    private readonly Clock _clock;
    private readonly ScheduledJob _job;

    /// <summary>When this run's own claim ends, if it has made one.</summary>
    private DateTimeOffset? _claim;

    /// <param name="isTaken">The job was claimed for this run in the commit that stored it.</param>
    internal JobRun(Writer writer, Clock clock, Partition partition, ScheduledJob job, IOrchestrations orchestrations, bool isTaken) =>
        (_writer, _clock, Partition, _job, Orchestrations, _claim) =
            (writer, clock, partition, job, orchestrations, isTaken ? job.ClaimedUntil : null);

    public Partition Partition { get; }
    public IOrchestrations Orchestrations { get; }

    /// <summary>The row that the job is about, if it was committed a moment ago.</summary>
    public object? Subject => _job.Subject;

    /// <summary>The same in every run of the job.</summary>
    public Stamp Id => _job.Id;

    /// <summary>When the job was first stored, in business time.</summary>
    public DateTimeOffset CreatedAt => _job.Id.At;

    /// <summary>The handler has finished the job, or has found that another run has it.</summary>
    internal bool IsOver { get; private set; }

    /// <summary>
    /// Comes before an outside call that must not be made twice, such as an SMS. If it gives false, another run has the job, and
    /// the handler must simply return. The call is made again only if this run dies before it finishes.
    /// </summary>
    public async Task<bool> ClaimAsync(TimeSpan longestCall)
    {
        if (_clock.Until(_claim) > longestCall + (_clock.Grace / 2)) return true;
        _claim = (await _writer.WriteAsync<DateTimeOffset?>(Partition, async transaction =>
        {
            if (await transaction.ReadAsync<ScheduledJob>(_job.RowKey) is not { } stored || IsClaimedByAnother(stored))
                return (DateTimeOffset?)null;
            var until = _clock.RealNow + longestCall + _clock.Grace;
            transaction.Put(_job.RowKey, stored with { ClaimedUntil = until });
            transaction.KeepInHand(_job);
            return until;
        }, _job.RowKey)).Value;
        IsOver = _claim is null;
        return _claim is not null;
    }

    /// <summary>
    /// Removes the job and applies its outcome, in one commit. If another run has finished it, or is making its call, this does
    /// nothing. So an outcome is applied exactly once.
    /// </summary>
    /// <param name="reads">Rows that <paramref name="outcome"/> is known to read. Naming them only saves time.</param>
    public async Task FinishAsync(Func<Transaction, Task> outcome, params string[] reads)
    {
        await _writer.ChangeAsync(Partition, async transaction =>
        {
            // A run that made its call keeps its outcome, even if it took so long that another has claimed the job since.
            if (await transaction.ReadAsync<ScheduledJob>(_job.RowKey) is not { } stored || (_claim is null && IsClaimedByAnother(stored)))
                return;
            await transaction.RemoveAsync(_job.RowKey);
            await outcome(transaction);
        }, [_job.RowKey, .. reads]);
        IsOver = true;
    }

    /// <summary>For an outcome that reads nothing, or for none.</summary>
    public Task FinishAsync(Action<Transaction>? outcome = null) => FinishAsync(transaction =>
    {
        outcome?.Invoke(transaction);
        return Task.CompletedTask;
    });

    /// <summary>As part of an outcome: has the same job run again after a wait.</summary>
    /// <param name="changed">The job with new values, such as a higher count of attempts.</param>
    public void Repeat(Transaction transaction, TimeSpan wait, Job? changed = null) =>
        transaction.Start(new ScheduledJob(_job.Id, transaction.Now + wait, changed ?? _job.Job, Tries: 0));

    /// <summary>Leaves the job where it is, to be tried again after a rest. Gives how many runs in a row have now failed.</summary>
    internal async Task<int> FailAsync() => (await _writer.WriteAsync<int>(Partition, async transaction =>
    {
        if (await transaction.ReadAsync<ScheduledJob>(_job.RowKey) is not { } stored || IsClaimedByAnother(stored)) return 0;
        // Ten seconds, doubling up to ten minutes.
        var rest = _clock.Grace * Math.Min(Math.Pow(2, stored.Tries) / 6, 10);
        stored = stored with { Tries = stored.Tries + 1, ClaimedUntil = null, RetryAt = transaction.Now + rest };
        transaction.Put(_job.RowKey, stored);
        transaction.Prompt(stored, rest);
        return stored.Tries;
    }, _job.RowKey)).Value;

    private bool IsClaimedByAnother(ScheduledJob stored) => stored.ClaimedUntil > _clock.RealNow && stored.ClaimedUntil != _claim;
}
