using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

/// <summary>Books a row that is missing here as the notification that never came. Its transid's claim makes that happen once.</summary>
[Service]
public sealed class StatementActions(ReconciliationParts parts, Arrivals arrivals, Inbox inbox, BookingDriver booking, Stamps stamps)
{
    public async Task<Result<Finding>> FindAsync(ReconciliationRun run, FindingPlace place, int rowNumber) =>
        run.Layout.IsMoneyOut ? Refusal.InvalidState("A row of money out cannot be booked.")
        : !run.Layout.IsConfirmed ? Refusal.InvalidState("Confirm this statement's columns before booking any of its rows.")
        : (await parts.PageAsync(run, FindingKind.MissingHere, place)).Items is [(_, { Row: { } row } finding), ..]
            && row.Number == rowNumber
            ? finding
            : Refusal.NotFound("missing payment");

    /// <summary>Gives where the money now is.</summary>
    public async Task<Result<Arrival>> BookAsync(ReconciliationRun run, Finding finding, string requestId)
    {
        var row = finding.Row!;

        // The intake pairs notifications with pushes one for one. Without the rows that those pushes are, it would take this row for one.
        foreach (var rival in finding.Rivals ?? []) await NotifyAsync(run, rival, requestId);
        await NotifyAsync(run, row, requestId);
        return (await arrivals.FindAsync(run.Mode, row.Transid!))!;
    }

    /// <summary>The latest that it can have been paid. A bill's last day ends at 23:59:59, and a row of that day was in time.</summary>
    private static DateTimeOffset PaidAt(ReconciliationRun run, AggregatorRow row, DateTimeOffset now)
    {
        var latest = row.Date?.Instant ?? EastAfrica.StartOf((row.Date?.Day ?? run.To!.Value).AddDays(1)).AddSeconds(-2);
        return latest < now ? latest : now;
    }

    private async Task NotifyAsync(ReconciliationRun run, AggregatorRow row, string requestId)
    {
        var says = row.Says!;
        // If it has come since with another amount, a second notification would put money that never moved into the suspense book.
        if (await arrivals.FindAsync(run.Mode, says.Transid) is not null) return;
        var body = Wire.Json(new
        {
            says.Transid,
            Utilityref = says.Number,
            Amount = says.Money!.Text,
            Currency = says.CurrencyCode,
            Msisdn = says.Phone?.Value,
            Operator = says.Channel,
            says.Reference,
            Statement = $"{run.Id}, row {row.Number}",
        });
        var notification = new Notification(stamps.Next(), run.Mode, NotificationStep.Notification, Encoding.UTF8.GetBytes(body), requestId)
        {
            PaidAt = PaidAt(run, row, run.Id.At),
        };
        await inbox.StoreAsync(notification);
        // The queue trigger will find it booked. Booking it here as well lets the page show the payment.
        await booking.BookAsync(notification, orchestrations: null);
    }
}
