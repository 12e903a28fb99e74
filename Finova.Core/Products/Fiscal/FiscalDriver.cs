using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <param name="InvoiceId">One whose <c>invoice.paid</c> waits for this try.</param>
[StoredAs("upload_fiscal")]
public sealed record UploadFiscal(ObjectId? InvoiceId) : Job
{
    public override JobPace Pace => JobPace.CallsProvider;
}

[StoredAs("retry_fiscal")]
public sealed record RetryFiscal(int Round) : Job
{
    public override JobPace Pace => JobPace.CallsProvider;
}

/// <summary>
/// Decides when a book's queue is tried: at once for a new document, then every 15 minutes from an orchestration, with a job behind it.
/// </summary>
[Service]
public sealed class FiscalDriver(IStore store, Writer writer, FiscalUploader uploader, InvoiceStates states, Clock clock)
    : IJobHandler<UploadFiscal>, IJobHandler<RetryFiscal>
{
    /// <summary>How long <c>invoice.paid</c> waits for the first try. The promise is 30 seconds.</summary>
    internal static readonly TimeSpan Hold = TimeSpan.FromSeconds(22);

    private static readonly TimeSpan LookAgain = TimeSpan.FromSeconds(1);

    public async Task RunAsync(UploadFiscal job, JobRun run)
    {
        var holdEnds = run.CreatedAt + Hold;
        var draining = uploader.DrainAsync(BookId.Of(run.Partition));
        await Task.WhenAll(draining, ReleaseIfSlowAsync());
        var isAnothersTurn = await draining == Drained.NotYet;
        await run.FinishAsync(async transaction =>
        {
            if (isAnothersTurn && transaction.Now < holdEnds)
            {
                run.Repeat(transaction, LookAgain);
                return;
            }
            await ReleaseAsync(transaction, job);
            if (isAnothersTurn) run.Repeat(transaction, clock.Grace);
        });

        async Task ReleaseIfSlowAsync()
        {
            // Even a job that is late gives TRA a moment, so that the event can still carry the receipt.
            var patience = holdEnds - clock.Now > LookAgain ? holdEnds - clock.Now : LookAgain;
            if (job.InvoiceId is not null && !await clock.EndsWithinAsync(draining, patience))
                await writer.ChangeAsync(run.Partition, transaction => ReleaseAsync(transaction, job));
        }
    }

    public async Task RunAsync(RetryFiscal job, JobRun run)
    {
        var round = new FiscalRound(BookId.Of(run.Partition), job.Round);
        var wait = await OutageAsync(round) is { } outage && outage.NextTryAt + clock.Grace > clock.RealNow
            ? clock.Until(outage.NextTryAt)
            : await StepAsync(round);
        if (wait is not null) await run.Orchestrations.StartAsync(round);
        await run.FinishAsync(transaction =>
        {
            if (wait is { } left) run.Repeat(transaction, left + clock.Grace);
        });
    }

    /// <summary>One step of the retry orchestration. Gives how long to wait before the next, or null when the round is over.</summary>
    public async Task<TimeSpan?> StepAsync(FiscalRound round)
    {
        if (await OutageAsync(round) is not { } outage) return null;
        if (outage.NextTryAt > clock.RealNow) return clock.Until(outage.NextTryAt);
        var drained = await uploader.DrainAsync(round.Book);
        if (await OutageAsync(round) is not { } after) return null;
        return drained == Drained.NotYet ? TimeSpan.FromSeconds(10) : clock.Until(after.NextTryAt);
    }

    /// <summary>Lets the news that an invoice is paid go out, if it is still waiting for TRA.</summary>
    private async Task ReleaseAsync(Transaction transaction, UploadFiscal job)
    {
        if (job.InvoiceId is { } id) states.FollowTra(transaction, (await transaction.ReadAsync<Invoice>(id.RowKey))!, isIssued: false);
    }

    private async Task<FiscalOutage?> OutageAsync(FiscalRound round) =>
        await store.ReadAsync<FiscalDevice>(round.Book.Partition, FiscalDevice.RowKey) is { Outage: { HasGivenUp: false } outage } device
            && device.Round == round.Round ? outage : null;
}
