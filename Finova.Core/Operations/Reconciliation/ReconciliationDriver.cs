using Finova.Core.Foundation;

namespace Finova.Core.Operations;

[StoredAs("reconcile_statement")]
public sealed record ReconcileStatement(Stamp RunId, int Step) : Job;

/// <summary>Takes a reconciliation one bounded step further. Of several tries of a step, only the first to commit counts.</summary>
[Service]
public sealed class ReconciliationDriver(IStore store, ReconciliationParts parts, RowMatching rows, UnlistedPayments unlisted)
    : IJobHandler<ReconcileStatement>
{
    public async Task RunAsync(ReconcileStatement job, JobRun step)
    {
        var key = ReconciliationRun.KeyOf(job.RunId);
        var run = (await store.ReadAsync<ReconciliationRun>(step.Partition, key))!;
        var (next, found) = run.IsRunning && run.Steps == job.Step ? await StepAsync(run) : (run, []);
        var kinds = found.ToLookup(finding => finding.Kind);
        var pointers = await Task.WhenAll(kinds.Select(kind => parts.WriteFindingsAsync(run, kind.Key, [.. kind])));
        next = next with
        {
            Steps = job.Step + 1,
            Tallies = [.. Enum.GetValues<FindingKind>().Select(kind => run.TallyOf(kind).With([.. kinds[kind]]))]
        };
        await step.FinishAsync(async transaction =>
        {
            if ((await transaction.ReadAsync<ReconciliationRun>(key))!.Steps != job.Step) return;
            transaction.Put(key, next);
            foreach (var (pointerKey, pointer) in pointers) transaction.Put(pointerKey, pointer);
            if (next.IsRunning) step.Repeat(transaction, TimeSpan.Zero, job with { Step = next.Steps });
        });
    }

    private async Task<(ReconciliationRun Next, List<Finding> Found)> StepAsync(ReconciliationRun run)
    {
        switch (run.Stage)
        {
            case ReconciliationStage.Rows when await parts.ReadRowsAsync(run) is { } part:
                var isLast = (run.Steps + 1) * ReconciliationParts.Size >= run.RowCount;
                return (isLast ? run with { Stage = ReconciliationStage.Notifications } : run, await rows.MatchAsync(run, part));
            case ReconciliationStage.Notifications when await parts.ReadTransidsAsync(run) is { } listed:
                return await unlisted.NotifiedAsync(run, [.. listed]);
            case ReconciliationStage.Pushes when await parts.ReadTransidsAsync(run) is { } listed:
                return await unlisted.PushedAsync(run, [.. listed]);
            default:
                return (run with { Problem = ReconciliationParts.Gone.Message }, []);
        }
    }
}
