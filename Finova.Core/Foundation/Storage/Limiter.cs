namespace Finova.Core.Foundation;

/// <summary>Removes a row of tallies once all of their windows have ended.</summary>
[StoredAs("forget_tallies")]
public sealed record ForgetTallies(string Key) : Job
{
    public override JobPace Pace => JobPace.LowPriority;
}

/// <summary>Counts what anyone can ask for without signing in. A count is removed when it no longer matters.</summary>
[Service]
public sealed class Limiter(Writer writer) : IJobHandler<ForgetTallies>
{
    /// <summary>Names that strangers choose share 32 partitions, so that none of them makes a partition of its own.</summary>
    public Task<Refusal?> CountAsync(string kind, string name, string what, params (int Limit, TimeSpan Window)[] limits)
    {
        var hash = Base32.Hash(name);
        return CountAsync(new Partition(Table.Platform, $"pushes-{hash[0]}"), $"{kind}:{hash}", what, limits);
    }

    public async Task<Refusal?> CountAsync(Partition partition, string key, string what, params (int Limit, TimeSpan Window)[] limits) =>
        (await writer.WriteAsync<Done>(partition, async transaction =>
        {
            var before = await transaction.ReadAsync<Tally[]>(key);
            var after = limits
                .Select((rule, index) => Tally.Add(before?.ElementAtOrDefault(index), rule.Limit, transaction.Now, what, rule.Window))
                .ToList();
            if (after.Select(one => one.Refusal).LastOrDefault(refusal => refusal is not null) is { } refusal) return refusal;
            transaction.Put(key, after.Select(one => one.Value).ToArray());
            if (before is null) transaction.Schedule(new ForgetTallies(key), after.Max(one => one.Value.Until));
            return default(Done);
        })).Refusal;

    public Task RunAsync(ForgetTallies job, JobRun run) => run.FinishAsync(async transaction =>
    {
        var left = (await transaction.ReadAsync<Tally[]>(job.Key))?.Max(tally => tally.Until) - transaction.Now;
        if (left > TimeSpan.Zero) run.Repeat(transaction, left.Value);
        else await transaction.RemoveAsync(job.Key);
    }, job.Key);
}
