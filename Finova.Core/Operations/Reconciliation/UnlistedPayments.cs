using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <summary>
/// Finds our payments that a statement lacks. No list holds every account's payments, but the inbox keeps notifications by time, and
/// the only aggregator's money without one is a push that a status call confirmed.
/// </summary>
[Service]
public sealed class UnlistedPayments(
    Inbox inbox, Transids transids, Arrivals arrivals, AccountActions accounts, BillFinder bills, Lists lists)
{
    private const int NotificationsPerStep = 1000, AccountsPerStep = 50, RequestsPerAccount = 50;

    /// <summary>Requests are listed by the day they were made, which may be before the day they were paid.</summary>
    private const int DaysToPayPush = 2;

    private static readonly TimeSpan NearMidnight = TimeSpan.FromMinutes(15);

    internal async Task<(ReconciliationRun Next, List<Finding> Found)> NotifiedAsync(ReconciliationRun run, HashSet<string> listed)
    {
        // Stopping at the upload lets a run that covers today end while payments keep coming.
        var batches = await inbox.DoneAsync(run.Start, run.Position.Batch, run.End < run.Id.At ? run.End : run.Id.At, NotificationsPerStep);
        // Test mode never reaches a real provider, so it has no pushes to look for.
        if (batches.Count == 0)
            return (run with { Stage = run.Mode == Mode.Live ? ReconciliationStage.Pushes : ReconciliationStage.Done }, []);

        // One that staff booked from a statement is on that statement, and was paid before the day that it was stored.
        var notifications = batches.SelectMany(batch => batch.Notifications)
            .Where(one => one is { Step: NotificationStep.Notification, Sender: null, PaidAt: null } && one.Mode == run.Mode);
        var found = await Arrivals.EachAsync(notifications, async notification =>
            Remittance.Read(notification.Body).IsOk(out var sent, out _) && sent.Result == RemittanceResult.Success
            && !listed.Contains(sent.Transid) && await transids.FindAsync(run.Mode, sent.Transid) is { } claim
            && claim.Id == notification.Id
                ? await UnlessTakenAsync(run, await arrivals.OfAsync(claim))
                : null);
        return (run with { Position = new(batches[^1].Id) }, [.. found.OfType<Finding>()]);
    }

    internal async Task<(ReconciliationRun Next, List<Finding> Found)> PushedAsync(ReconciliationRun run, HashSet<string> listed)
    {
        var at = run.Position;
        if (at.Accounts is not [_, ..])
        {
            var page = await accounts.ListAsync(new PageQuery { Limit = AccountsPerStep, Cursor = CursorOf(at.NextAccounts) });
            at = new(null, [.. page.Data.Select(account => new AccountPosition(account.Id, null))], page.NextCursor);
        }
        var pages = await Arrivals.EachAsync(at.Accounts!, one => lists.PageAsync<PaymentRequest>(
            RequestFinder.All(new Realm(one.Account, run.Mode)),
            new PageQuery
            {
                From = run.From!.Value.AddDays(-DaysToPayPush),
                To = run.To,
                Limit = RequestsPerAccount,
                Cursor = CursorOf(one.Cursor)
            }));
        var pushes = pages.SelectMany(page => page.Data)
            .Where(one => one is { IsPush: true, Simulated: null, PaymentId: not null, Reason: not RequestReason.Reversed }
                && !listed.Contains(one.Reference));
        var found = await Arrivals.EachAsync(pushes, async push =>
            (await arrivals.PushesAsync(push.Book, (await bills.FindAsync(push.Realm, push.BillId))!)).Find(one => one.Push.Id == push.Id)
                is (_, { } arrival, false) && arrival.At >= run.Start && arrival.At < run.End && arrival.At < run.Id.At
                ? await UnlessTakenAsync(run, arrival)
                : null);

        at = at with
        {
            Accounts =
            [.. at.Accounts!.Zip(pages, (one, page) => one with { Cursor = page.NextCursor }).Where(one => one.Cursor is not null)]
        };
        var isLast = at is { Accounts: [], NextAccounts: null };
        return (run with { Position = at, Stage = isLast ? ReconciliationStage.Done : run.Stage }, [.. found.OfType<Finding>()]);
    }

    private static Cursor? CursorOf(string? text) => text is null ? null : Cursor.Restore(text);

    private async Task<Finding?> UnlessTakenAsync(ReconciliationRun run, Arrival arrival) =>
        await arrivals.IsTakenAsync(run, arrival) ? null
        : new(FindingKind.MissingThere, null, arrival,
            arrival.At - run.Start < NearMidnight ? "It came just after midnight, so it may be on the statement before."
            : run.End - arrival.At < NearMidnight ? "It came just before midnight, so it may be on the next statement."
            : null);
}
