using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;

namespace Finova.Tests.Simulation;

/// <summary>The outside world's own count of the operator's cash, held against the position and the statements.</summary>
public static class CashChecks
{
    public static Position PositionOf(World world, DateOnly? day = null) =>
        world.Run(on => on.Get<Positions>().AtEndOfAsync(Mode.Live, day ?? DateOnly.MaxValue));

    /// <summary>TIPs may give up on a notification. Its money is in the bank all the same, and is then the whole difference.</summary>
    public static void Check(World world, Workload workload)
    {
        var paidIn = workload.Clients.Notified.Where(sent => sent is { Mode: Mode.Live, IsSuccess: true, Phone: Sent.UsualPhone })
            .Distinct().ToList();
        var heard = world.Rows<InboxBatch>(Table.Inbox, "done:").SelectMany(batch => batch.Notifications)
            .Where(one => one.Mode == Mode.Live).Select(one => Encoding.UTF8.GetString(one.Body)).ToHashSet();
        // A merchant may never learn whether a chargeback that had no idempotency key was recorded.
        var keyless = world.Books().Where(book => !book.IsTestMode).SelectMany(book => world.Rows<Chargeback>(book, "cb:"))
            .Where(one => workload.Clients.Posts.Any(post => post.Key == one.Reason && !post.IsRepeatable));
        var inTheBank = paidIn.Sum(sent => sent.Shillings * 100)
            + world.Chargers.Charges.Values.Sum(charge => (charge.Shillings * 100) - charge.KeptCents)
            - workload.Chargebacks.Where(one => one.Book.Realm.IsLive).Sum(one => one.Cents) - keyless.Sum(one => one.Amount.Minor)
            - PaidOut(world, Currency.Tzs);

        var position = PositionOf(world);

        Assert.Equal(paidIn.Where(sent => !heard.Contains(sent.Body)).Sum(sent => sent.Shillings * 100),
            inTheBank - position.Cash(Currency.Tzs).Minor);
        Assert.All(position.Currencies.Except([Currency.Tzs]), other => Assert.Equal(-PaidOut(world, other), position.Cash(other).Minor));
    }

    public static long PaidOut(World world, Currency currency) => world.Machine.Accepted.Values
        .Where(one => one.Status == ReportedStatus.Paid && one.Order.Amount.Currency == currency).Sum(one => one.Order.Amount.Minor);
}
