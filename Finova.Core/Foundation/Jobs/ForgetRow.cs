namespace Finova.Core.Foundation;

/// <summary>Removes a row that is needed only for a time.</summary>
[StoredAs("forget_row")]
public sealed record ForgetRow(string Key) : Job;

[Service]
public sealed class RowExpiry : IJobHandler<ForgetRow>
{
    public Task RunAsync(ForgetRow job, JobRun run) => run.FinishAsync(transaction => transaction.RemoveAsync(job.Key), job.Key);
}
