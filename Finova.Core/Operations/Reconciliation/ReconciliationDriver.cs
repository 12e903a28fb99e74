using Finova.Core.Foundation;

namespace Finova.Core.Operations;

[StoredAs("reconcile_statement")]
public sealed record ReconcileStatement(Stamp RunId, int Step) : Job;

/// <summary>Takes a reconciliation one bounded step further. Of several tries of a step, only the first to commit counts.</summary>
[Service]
public sealed class ReconciliationDriver(
    IStore store, ReconciliationParts parts, RowMatching rows, UnlistedPayments unlisted, PayoutMatching payouts)
    : IJobHandler<ReconcileStatement>
{
    public async Task RunAsync(ReconcileStatement job, JobRun run)
    {
        var key = ReconciliationRun.KeyOf(job.RunId);
        var reconciliation = (await store.ReadAsync<ReconciliationRun>(run.Partition, key))!;
        var (next, found) = reconciliation.IsRunning && reconciliation.Steps == job.Step ? await StepAsync(reconciliation)
            : (reconciliation, []);
        var kinds = found.ToLookup(finding => finding.Kind);
        var pointers = await Task.WhenAll(kinds.Select(kind => parts.WriteFindingsAsync(reconciliation, kind.Key, [.. kind])));
        next = next with
        {
            Steps = job.Step + 1,
            Tallies = [.. Enum.GetValues<FindingKind>().Select(kind => reconciliation.TallyOf(kind).With([.. kinds[kind]]))]
        };
        await run.FinishAsync(async transaction =>
        {
            if ((await transaction.ReadAsync<ReconciliationRun>(key))!.Steps != job.Step) return;
            transaction.Put(key, next);
            foreach (var (pointerKey, pointer) in pointers) transaction.Put(pointerKey, pointer);
            if (next.IsRunning) run.Repeat(transaction, TimeSpan.Zero, job with { Step = next.Steps });
        });
    }

    private async Task<(ReconciliationRun Next, List<Finding> Found)> StepAsync(ReconciliationRun reconciliation)
    {
        var isMoneyOut = reconciliation.Layout.IsMoneyOut;
        switch (reconciliation.Stage)
        {
            case ReconciliationStage.Rows when await parts.ReadRowsAsync(reconciliation) is { } part:
                var isLast = (reconciliation.Steps + 1) * ReconciliationParts.Size >= reconciliation.RowCount;
                return (isLast ? reconciliation with { Stage = ReconciliationStage.Notifications }
                    : reconciliation,
                    await (isMoneyOut ? payouts.MatchAsync(reconciliation, part) : rows.MatchAsync(reconciliation, part)));
            case ReconciliationStage.Notifications when await parts.ReadTransidsAsync(reconciliation) is { } listed:
                return await (isMoneyOut ? payouts.UnlistedAsync(reconciliation, [.. listed])
                    : unlisted.NotifiedAsync(reconciliation, [.. listed]));
            case ReconciliationStage.Pushes when await parts.ReadTransidsAsync(reconciliation) is { } listed:
                return await unlisted.PushedAsync(reconciliation, [.. listed]);
            default:
                return (reconciliation with { Problem = ReconciliationParts.Gone.Message }, []);
        }
    }
}
