using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>
/// Takes stored notifications to where they belong: a bill's book, or the exception queue. Safe to run again at any point.
/// </summary>
[Service]
public sealed class BookingDriver(
    Inbox inbox, Transids transids, NumberDirectory numbers, Writer writer, PaymentRecorder payments, CaseQueue cases,
    JobRunner jobs, EndpointActions endpoints, ValidationDriver chase)
{
    /// <summary>A backlog hands one instance thousands of notifications. Begun all at once, they would time each other out.</summary>
    private readonly Throttle _claims = new(32);

    /// <summary>About two commits' worth. An API call or a webhook's outcome then never waits behind a book's whole backlog.</summary>
    private readonly Throttles<BookId> _commits = new(40);

    /// <summary>Handles a message from the notifications queue.</summary>
    public Task BookAsync(string messageText, IOrchestrations orchestrations)
    {
        var message = Stored.Parse<InboxMessage>(messageText);
        return BookAsync(Stored.IfKnown(message, message.Format, "An inbox message").BatchId, orchestrations);
    }

    /// <summary>
    /// The batch stays pending until each webhook has had its first attempt, or has been left to a job that has an alarm.
    /// </summary>
    public async Task BookAsync(Stamp batchId, IOrchestrations orchestrations)
    {
        if (await inbox.FindPendingAsync(batchId) is not { } batch) return;
        await Task.WhenAll(batch.Notifications
            .Select(one => one.Step == NotificationStep.Notification ? BookAsync(one, orchestrations) : chase.WatchAsync(one)));
        await inbox.FinishAsync(batch);
    }

    /// <summary>Gives the first claim on the notification's transid, if it reports money.</summary>
    /// <param name="orchestrations">Null in an HTTP request, which leaves the webhook to the jobs queue.</param>
    internal async Task<TransidClaim?> BookAsync(Notification notification, IOrchestrations? orchestrations)
    {
        using var span = Telemetry.Span("notification.book", notification.TraceParent);
        if (!Remittance.Read(notification.Body).IsOk(out var remittance, out var refusal))
        {
            await cases.KeepAsync(notification, CaseReason.Unreadable, refusal.Message);
            return null;
        }
        if (remittance.Result == RemittanceResult.Unclear)
            await cases.KeepAsync(notification, CaseReason.UnclearResult, "The result is neither a success nor a failure.");
        if (remittance.Result != RemittanceResult.Success) return null;

        var (first, mismatch) = await _claims.RunAsync(() => ClaimAsync(notification, remittance));
        span?.SetTag("finova.payment_id", first.PaymentId?.ToString());
        var stray = mismatch is not null ? CaseReason.TransidMismatch : first.Bill is null
            ? CaseReason.UnknownNumber
            : await PayAsync(first, orchestrations);
        if (stray is { } reason) await cases.SuspendAsync(notification.Mode, mismatch ?? first, reason, notification.Body);
        return first;
    }

    private async Task<(TransidClaim First, TransidClaim? Mismatch)> ClaimAsync(Notification notification, Remittance remittance)
    {
        var address = LipaNumber.Parse(remittance.Number).IsOk(out var number, out _)
            ? await numbers.FindAsync(notification.Mode, number)
            : null;
        return await transids.ClaimAsync(notification, remittance, address);
    }

    /// <summary>
    /// Gives the reason if the bill cannot take the money. A bill's number and currency never change, so every try agrees.
    /// </summary>
    private async Task<CaseReason?> PayAsync(TransidClaim claim, IOrchestrations? orchestrations)
    {
        var (book, billId) = claim.Bill!;
        var hasEndpoints = (await endpoints.OfAsync(book.Realm)).Count > 0;
        ObjectId? payment = null;
        var (stray, taken) = await _commits.RunAsync(book, () => writer.WriteTakingJobsAsync(book.Partition, DecideAsync, billId.RowKey));
        // A push had booked it, and this lets that payment be found by the notification's transid too.
        if (payment is not null && payment != claim.PaymentId) await transids.ClaimOwnAsync(claim with { Id = payment.Stamp });
        await Task.WhenAll(taken.Select(job => jobs.RunAsync(book.Partition, job, orchestrations!, isTaken: true)));
        return stray.Value;

        async Task<Result<CaseReason?>> DecideAsync(Transaction transaction)
        {
            var bill = await transaction.ReadAsync<Bill>(billId.RowKey);
            // A number is claimed just before its bill is written. If money beats the bill, that bill must never take it too.
            if (bill is null) ExternalIds.Abandon(transaction, billId);
            if (bill?.Number.Value != claim.Remittance.Number) return CaseReason.UnknownNumber;
            if (claim.Remittance.Money?.Currency != bill.Currency) return CaseReason.WrongCurrency;
            var entriesBefore = transaction.Book().Sequence;
            payment = await payments.RecordNotifiedAsync(transaction, bill, claim, hasEndpoints);
            // If it was booked already, that may have been by a worker which took its jobs and then died.
            if (transaction.Book().Sequence == entriesBefore) transaction.WakeSoon();
            else if (orchestrations is not null) transaction.TakeBriefJobs();
            return (CaseReason?)null;
        }
    }
}
