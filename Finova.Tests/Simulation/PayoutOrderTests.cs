using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Tests.Simulation;

/// <summary>One live batch, with the things that can happen to it played in every order.</summary>
public class PayoutOrderTests
{
    private static readonly MerchantId School = new("SCHOOL");

    private enum Happening { SubmitReply, TimeOut, Callback, RepeatedCallback, Query, Retry }

    [Theory]
    [InlineData(ReportedStatus.Paid, true)]
    [InlineData(ReportedStatus.Paid, false)]
    [InlineData(ReportedStatus.Failed, true)]
    public void Every_order_of_events_pays_at_most_once(ReportedStatus firstOutcome, bool arrivesAtOnce)
    {
        var (world, tenant) = NewSchool();
        var book = BookId.Of(new Realm(tenant.Account, Mode.Live), School);
        foreach (var order in Orders(Enum.GetValues<Happening>()))
        {
            var paidBefore = world.Balance(book.Partition, LedgerAccount.PaidOut);
            var paid = Play(world, tenant, order, firstOutcome, arrivesAtOnce);
            var description = string.Join(' ', order);
            Assert.True(paid is 1 || (paid is 0 && firstOutcome == ReportedStatus.Failed), $"{description} paid {paid} times.");
            Assert.Equal((description, paid * 100_000L), (description, world.Balance(book.Partition, LedgerAccount.PaidOut) - paidBefore));
        }
        Assert.Empty(world.Log.Bugs);
    }

    [Fact]
    public void A_batch_over_100000_entries_writes_no_more_than_one_over_ten()
    {
        Assert.Equal(RowsToSettle(10), RowsToSettle(100_000));

        static int RowsToSettle(int entries)
        {
            var (world, tenant) = NewSchool();
            world.Machine.Intercept = _ => new TaskCompletionSource<RailAnswer>().Task;
            for (var posted = 0; posted < entries; posted += 50) Collect(world, tenant, shillings: 1, entries: Math.Min(50, entries));
            var before = world.BookRowsWritten;
            Assert.Equal($"{entries}.00", Settle(world, tenant).Amount);
            return world.BookRowsWritten - before;
        }
    }

    private static (World, Tenant) NewSchool()
    {
        var world = new World(seed: 1, instances: 2);
        return (world, new Tenant(world, "school", new Payee(School, 0, 0, "manual", 0)));
    }

    private static void Collect(World world, Tenant tenant, long shillings, int entries = 1) =>
        world.Run(on => on.Get<Writer>().WriteAsync(BookId.Of(new Realm(tenant.Account, Mode.Live), School).Partition, transaction =>
        {
            var amount = new Money(shillings * 100, Currency.Tzs);
            for (var entry = 0; entry < entries; entry++)
            {
                transaction.Post(
                    EntryKind.Payment, "pay", "Fees", new(LedgerAccount.Received, -amount), new(LedgerAccount.Available, amount));
            }

            return Task.FromResult<Result<bool>>(true);
        }));

    private static SettlementView Settle(World world, Tenant tenant) =>
        world.Run(on =>
            on.Get<SettlementActions>().SettleNowAsync(tenant.Owner(world, Mode.Live), new NewSettlement { EntityId = School }))
                .Value.Settlement;

    /// <summary>Gives how many references the machine paid.</summary>
    private static int Play(World world, Tenant tenant, Happening[] order, ReportedStatus firstOutcome, bool arrivesAtOnce)
    {
        var (machine, firstReply) = (world.Machine, new TaskCompletionSource<RailAnswer>());
        PayoutOrder first = null;
        machine.Accepted.Clear();
        world.Blobs.Clear();
        machine.Intercept = sent =>
        {
            if (first is not null) return Task.FromResult(Arrive(sent));
            first = sent;
            if (arrivesAtOnce) Arrive(sent);
            return firstReply.Task;
        };
        Collect(world, tenant, shillings: 1000);
        var id = Settle(world, tenant).Id;
        Assert.True(world.Time.RunUntil(() => first is not null, 10));

        foreach (var happening in order)
        {
            if (happening == Happening.SubmitReply) firstReply.TrySetResult(Arrive(first));
            if (happening == Happening.TimeOut) firstReply.TrySetResult(new RailAnswer.Unclear("No answer."));
            if (happening is Happening.Callback or Happening.RepeatedCallback && Arrive(first) is not null)
                machine.CallBack(first.Reference, firstOutcome);
            if (happening == Happening.Retry)
                world.Run(on => on.Get<PayoutActions>().RetryAsync(tenant.Owner(world, Mode.Live), PayoutKind.Settlement, id));
            if (happening == Happening.Query) Query();
            world.Time.Run(0.3);
        }
        world.Time.Run(100);
        return machine.Accepted.Values.Count(one => one.Status == ReportedStatus.Paid);

        RailAnswer Arrive(PayoutOrder sent)
        {
            machine.Accepted.TryAdd(sent.Reference, (sent, sent.Reference == first.Reference ? firstOutcome : ReportedStatus.Paid));
            return new RailAnswer.Has(new PayoutReport { Reference = sent.Reference, Status = ReportedStatus.Pending });
        }

        // The next step falls due and is taken by another caller, even if the first submission is still unanswered.
        void Query()
        {
            world.Time.Run(35);
            var book = id.BookIn(new Realm(tenant.Account, Mode.Live));
            var round = world.Store.ReadAsync(book.Partition, id.RowKey).Result.As<Payout>().Round;
            world.Run(on => on.Get<PayoutDriver>().StepAsync(new PayoutRound(book, id, round)));
        }
    }

    private static IEnumerable<Happening[]> Orders(Happening[] left) =>
        left.Length == 0
            ? [[]]
            : left.SelectMany(next => Orders([.. left.Where(other => other != next)]).Select(rest => (Happening[])[next, .. rest]));
}
