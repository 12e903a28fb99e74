using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Opens a case for something that a commit to another book has found.</summary>
[StoredAs("open_case")]
public sealed record OpenCase(Mode Mode, CaseReason Reason, string Detail, TransidClaim? Unbooked = null) : Job;

/// <summary>Where whatever cannot be booked waits for staff. Nothing is credited by guesswork, and a repeat opens no second case.</summary>
[Service]
public sealed class CaseQueue(IStore store, Writer writer, Lists lists, Claims claims, Stamps stamps) : IJobHandler<OpenCase>
{
    /// <summary>Holds money that fits no bill in the suspense book. An amount in no known currency can only be noted.</summary>
    public Task SuspendAsync(Mode mode, TransidClaim claim, CaseReason reason, byte[]? body = null)
    {
        var sent = claim.Remittance;
        var detail = $"{sent.Money?.Written ?? $"{sent.Amount} {sent.CurrencyCode}"} to {sent.Number}, transid {sent.Transid}.";
        return OpenAsync(mode, claim.Id, id => new ExceptionCase(id, reason, detail)
        {
            Held = sent.Money,
            Remittance = sent,
            PaidAt = claim.PaidAt,
            Body = body,
            RequestId = claim.RequestId,
        });
    }

    /// <summary>Keeps a notification that moves no money, or none that can be made out.</summary>
    public Task KeepAsync(Notification notification, CaseReason reason, string detail) =>
        OpenAsync(notification.Mode, notification.Id, id =>
            new ExceptionCase(id, reason, detail) { Body = notification.Body, RequestId = notification.RequestId });

    /// <summary>Reports anything else. The same reason and detail are one case.</summary>
    /// <param name="onOpening">Runs in the commit that opens the case.</param>
    public async Task ReportAsync(
        Mode mode, CaseReason reason, string detail, byte[]? body = null, TransidClaim? unbooked = null,
        Action<Transaction, ExceptionCase>? onOpening = null)
    {
        var stamp = await claims.ClaimAsync("case", $"{mode.Name()} {reason.Name()} {detail}", stamps.Next());
        await OpenAsync(mode, stamp, id => new ExceptionCase(id, reason, detail) { Body = body, Unbooked = unbooked }, onOpening);
    }

    public async Task RunAsync(OpenCase job, JobRun run)
    {
        await ReportAsync(job.Mode, job.Reason, job.Detail, unbooked: job.Unbooked);
        await run.FinishAsync();
    }

    public Task<Result<ExceptionCase>> FindAsync(Mode mode, ObjectId id) =>
        store.FindAsync<ExceptionCase>(BookId.Suspense(mode).Realm, ExceptionCase.Kind, id, Refusal.NotFound("case"));

    public Task<Page<ExceptionCase>> ListAsync(Mode mode, PageQuery query) =>
        lists.PageAsync<ExceptionCase>(BookId.Suspense(mode).Partition, ExceptionCase.Kind + ":", query);

    public Task<Page<ExceptionCase>> ListOpenAsync(Mode mode, PageQuery query) =>
        lists.PageAsync<ExceptionCase>(OpenCases(mode), query, found => found.Resolution is null);

    internal static ListName OpenCases(Mode mode) => BookId.Suspense(mode).Realm.List("open-cases");

    internal static void Open(Transaction transaction, Mode mode, ExceptionCase found)
    {
        found = found with { Resolution = null, TimesOpened = found.TimesOpened + 1 };
        transaction.Put(found.Id.RowKey, found);
        transaction.List(OpenCases(mode), found.Stamp, found.Id.RowKey, found.TimesOpened);
    }

    internal static ExceptionCase Close(Transaction transaction, Mode mode, ExceptionCase found, Resolution resolution)
    {
        transaction.Put(found.Id.RowKey, found = found with { Resolution = resolution });
        transaction.Unlist(OpenCases(mode), found.Stamp, found.Id.RowKey, found.TimesOpened);
        return found;
    }

    private Task OpenAsync(
        Mode mode, Stamp stamp, Func<ObjectId, ExceptionCase> describe, Action<Transaction, ExceptionCase>? onOpening = null)
    {
        var book = BookId.Suspense(mode);
        var opened = describe(new ObjectId(ExceptionCase.Kind, book.Key, stamp));
        return writer.ChangeAsync(book.Partition, async transaction =>
        {
            if (await transaction.ExistsAsync(opened.Id.RowKey)) return;
            Open(transaction, mode, opened);
            onOpening?.Invoke(transaction, opened);
            if (opened.Held is { } held)
            {
                transaction.Post(EntryKind.Payment, opened.Id.ToString(), opened.Detail, new(LedgerAccount.Received, -held),
                    new(LedgerAccount.Excess, held));
            }
        }, opened.Id.RowKey);
    }
}
