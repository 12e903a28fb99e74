namespace Finova.Core.Foundation;

/// <summary>The one write path for books and accounts. A call returns once its changes are committed.</summary>
[Service]
public sealed class Writer(Lanes lanes, JobQueues jobs)
{
    /// <param name="reads">Rows that <paramref name="decide"/> is known to read. Naming them only saves time.</param>
    public async Task<Result<T>> WriteAsync<T>(Partition partition, Func<Transaction, Task<Result<T>>> decide, params string[] reads) =>
        (await WriteTakingJobsAsync(partition, decide, reads)).Result;

    /// <summary>For a worker, which must then run the jobs that it took by <see cref="Transaction.TakeBriefJobs"/>.</summary>
    public Task<(Result<T> Result, IReadOnlyList<ScheduledJob> Taken)> WriteTakingJobsAsync<T>(
        Partition partition, Func<Transaction, Task<Result<T>>> decide, params string[] reads) =>
        RunAsync(partition, new Command<T>(decide, reads));

    /// <summary>For a change that needs no further read, and cannot be refused.</summary>
    public Task ChangeAsync(Partition partition, Action<Transaction> change) => ChangeAsync(partition, transaction =>
    {
        change(transaction);
        return Task.CompletedTask;
    });

    /// <summary>For a change that cannot be refused.</summary>
    public async Task ChangeAsync(Partition partition, Func<Transaction, Task> change, params string[] reads) =>
        _ = (await WriteAsync<Done>(partition, async transaction =>
        {
            await change(transaction);
            return default(Done);
        }, reads)).Value;

    /// <summary>
    /// For the write that a request stands for. If the request may be sent again, its result is kept in the same commit, and
    /// any later try of the operation gets that result instead of deciding again. The result must hold no secret.
    /// </summary>
    public async Task<Result<T>> WriteOnceAsync<T>(Partition partition, Operation operation, Func<Transaction, Task<Result<T>>> decide)
        where T : class
    {
        if (!operation.IsRepeatable) return (await RunAsync(partition, new Command<T>(DecideCheckedAsync, []) { IsUrgent = true })).Result;
        if (await EarlierResultAsync<T>(partition, operation) is { } earlier) return earlier;
        var key = SavedResultKey(operation);
        operation.MayHaveWritten = true;
        var (outcome, _) = await RunAsync(partition, new Command<T>(DecideOnceAsync, [key]) { IsUrgent = true });
        operation.MayHaveWritten = outcome.Refusal is null;
        return outcome;

        async Task<Result<T>> DecideCheckedAsync(Transaction transaction)
        {
            if (operation.Precondition is { } check && await check(transaction) is { } unmet) return unmet;
            var result = await decide(transaction);
            if (result.Refusal is not null || operation.Rehearsal is not { } rehearsal) return result;
            rehearsal.Changes = await transaction.DescribeChangesAsync();
            return Rehearsal.Ended;
        }

        async Task<Result<T>> DecideOnceAsync(Transaction transaction)
        {
            if (await transaction.ReadAsync<SavedResult<T>>(key) is { } saved) return saved.Result;
            var result = await DecideCheckedAsync(transaction);
            if (result.Refusal is not null) return result;
            transaction.Add(key, new SavedResult<T>(result.Value));
            transaction.Schedule(new ForgetRow(key), transaction.Now + IdempotentRequests.Lifetime + TimeSpan.FromDays(1));
            return result;
        }
    }

    /// <summary>
    /// For a write that needs something done outside first, such as a secret put in the vault. The decision is tried and dropped
    /// beforehand, so that a request which will be refused costs nothing of that kind.
    /// </summary>
    public async Task<Result<T>> WriteOnceAsync<T>(
        Partition partition, Operation operation, Func<Task<Refusal?>> prepare, Func<Transaction, Task<Result<T>>> decide)
        where T : class
    {
        if (await EarlierResultAsync<T>(partition, operation) is { } earlier) return earlier;
        var tried = await RunAsync(partition,
            new Command<T>(async transaction => (await decide(transaction)).Refusal ?? Rehearsal.Ended, []) { IsUrgent = true });

        // A refusal of a later try may be due to an earlier one, which has committed just now.
        if (tried.Result.Refusal != Rehearsal.Ended) return await EarlierResultAsync<T>(partition, operation) ?? tried.Result;
        return await prepare() ?? await WriteOnceAsync(partition, operation, decide);
    }

    /// <summary>
    /// What an earlier try of the operation committed, if anything. A use case asks this before any refusal that depends on
    /// things which may have changed since, or it would deny an object that exists.
    /// </summary>
    public async Task<T?> EarlierResultAsync<T>(Partition partition, Operation operation) where T : class =>
        !operation.IsRetry || partition == Partition.Nowhere ? null
        : (await WriteAsync<T?>(partition, async transaction =>
        {
            // Replacing the head stops a commit that is still on its way from landing after this answer.
            transaction.Head = transaction.Head with { };
            return (await transaction.ReadAsync<SavedResult<T>>(SavedResultKey(operation)))?.Result;
        })).Value;

    /// <summary>Leaves the jobs that it starts to the sweep.</summary>
    internal async Task<(Result<T> Result, StartedJobs Jobs)> WriteWithoutPromptingAsync<T>(
        Partition partition, Func<Transaction, Task<Result<T>>> decide, params string[] reads)
    {
        var command = new Command<T>(decide, reads);
        lanes.Enqueue(partition, command);
        return await command.Committed;
    }

    private async Task<(Result<T> Result, IReadOnlyList<ScheduledJob> Taken)> RunAsync<T>(Partition partition, Command<T> command)
    {
        if (partition == Partition.Nowhere) return (Refusal.NotFound("entity"), []);
        lanes.Enqueue(partition, command);
        var (result, started) = await command.Committed;
        await jobs.PromptAsync(partition, started.Prompts);
        return (result, started.Taken);
    }

    private static string SavedResultKey(Operation operation) => $"receipt:{operation.Id}";

    private sealed record SavedResult<T>(T Result);
}
