using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

[StoredAs("chase_validation")]
public sealed record ChaseValidation(Notification Validation, int Queries) : Job
{
    public override JobPace Pace => JobPace.CallsProvider;
}

/// <summary>
/// A validation says that money is about to move, and the notification that should follow is never sent twice. So if none
/// comes, the aggregator is asked, and a payment that it confirms goes through the inbox like any other.
/// </summary>
[Service]
public sealed class ValidationDriver(
    Writer writer, Inbox inbox, NumberDirectory numbers, Transids transids, CaseQueue cases, Clock clock, Stamps stamps,
    IAggregator? aggregator = null) : IJobHandler<ChaseValidation>
{
    private const int MaxQueries = 20;
    private static readonly TimeSpan Wait = TimeSpan.FromMinutes(3), LongestQuery = TimeSpan.FromSeconds(30);

    public async Task WatchAsync(Notification validation)
    {
        if (validation.Mode != Mode.Live || aggregator?.IsConfigured != true || Read(validation) is not var (_, _, number)) return;
        if (await numbers.FindAsync(Mode.Live, number) is not { } bill) return;
        await writer.ChangeAsync(bill.Book.Partition, transaction =>
            transaction.Schedule(new ChaseValidation(validation, Queries: 0), transaction.Now + clock.Scaled(Wait)));
    }

    public async Task RunAsync(ChaseValidation job, JobRun run)
    {
        if (!await run.ClaimAsync(LongestQuery)) return;
        var isOver = await AskAsync(job.Validation, isLastTry: job.Queries + 1 >= MaxQueries);
        await run.FinishAsync(transaction =>
        {
            if (!isOver) run.Repeat(transaction, clock.Scaled(Wait), job with { Queries = job.Queries + 1 });
        });
    }

    private static (string Transid, string? Reference, LipaNumber Number)? Read(Notification validation) =>
        NotificationFields.Parse(validation.Body).IsOk(out var fields, out _) && fields.Text(new(), "transid") is { } transid
            && LipaNumber.Parse(fields.Text(new(), "utilityref") ?? "").IsOk(out var number, out _)
            ? (transid, fields.Text(new(), "reference"), number)
            : null;

    private async Task<bool> AskAsync(Notification validation, bool isLastTry)
    {
        var (transid, reference, number) = Read(validation)!.Value;
        if (await transids.IsClaimedAsync(Mode.Live, transid)) return true;
        var state = aggregator?.IsConfigured == true ? await aggregator.QueryAsync(transid, reference) : ChargeState.Unclear;
        if (state == ChargeState.Succeeded)
        {
            // One that asked what was due has no amount. It then cannot be read as a payment, and so goes to staff.
            await inbox.StoreAsync(validation with { Id = stamps.Next(), Step = NotificationStep.Notification });
        }
        else if (state is not (ChargeState.Failed or ChargeState.Reversed))
        {
            if (!isLastTry) return false;
            await cases.ReportAsync(Mode.Live, CaseReason.ProviderSilent,
                $"Transid {transid} to {number} was validated, and the aggregator does not say what became of it.", validation.Body);
        }
        return true;
    }
}
