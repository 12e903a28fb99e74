using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Tests.Support;

namespace Finova.Tests.Simulation;

/// <summary>What only the deployed app does, or only a damaged row can show.</summary>
public class DeployedTests
{
    private static readonly MerchantId First = new("FIRST"), Second = new("SECOND");
    private readonly World _world = new(seed: 1);
    private readonly Tenant _school;

    public DeployedTests()
    {
        _school = new Tenant(_world, "school", new Payee(First, 0, 0, "daily", 0), new Payee(Second, 0, 0, "daily", 0));
        _world.Host.StartSweeping();
    }

    [Fact]
    public void With_no_settlement_machine_a_live_payout_waits_and_is_never_simulated()
    {
        _world.Machine.IsConfigured = false;
        Collect(First);
        PassADay();
        var waiting = Assert.Single(_world.Payouts(BookOf(First)));
        Assert.Equal((PayoutStatus.Pending, PayoutObstacle.Provider), (waiting.Status, waiting.WaitingFor));

        _world.Machine.IsConfigured = true;
        _world.Time.Run(90);
        Assert.Equal(100_000, _world.Balance(BookOf(First), LedgerAccount.PaidOut));
    }

    [Fact]
    public async Task One_entity_that_cannot_be_settled_does_not_stop_another()
    {
        Collect(First);
        Collect(Second);
        await _world.Store.CommitAsync(_school.Account.Partition, [new Write(WriteKind.Delete, Entity.RowKeyOf(First.Key))]);
        PassADay();
        Assert.Equal(
            (0, 100_000), (_world.Balance(BookOf(First), LedgerAccount.PaidOut), _world.Balance(BookOf(Second), LedgerAccount.PaidOut)));
        Assert.Contains(_world.Log.Bugs, error => error.Message.Contains("has no entity"));
    }

    [Fact]
    public void A_full_reserve_is_held_and_paid_even_when_a_remainder_waits_below_the_minimum()
    {
        Change(new { PayoutMinAmount = 900 });
        _school.Collect(_world, First, shillings: 700_100);
        _world.Time.Run(1);
        PassADay();
        Assert.Equal(10_000, _world.Balance(BookOf(First), LedgerAccount.Available));

        Change(new { ReservePercent = 100 });
        Collect(First);
        for (var day = 0; day < 5; day++) PassADay();
        Assert.Equal(70_110_000, _world.Balance(BookOf(First), LedgerAccount.PaidOut));
    }

    [Fact]
    public void Money_that_only_its_reserve_keeps_below_the_minimum_is_paid_once_the_hold_ends()
    {
        Change(new { PayoutMinAmount = 950, ReservePercent = 10 });
        Collect(First);
        PassADay();
        Assert.Equal(10_000, _world.Balance(BookOf(First), LedgerAccount.Reserved));

        for (var day = 0; day < 3; day++) PassADay();
        Assert.Equal(100_000, _world.Balance(BookOf(First), LedgerAccount.PaidOut));
    }

    [Fact]
    public void A_payout_that_never_gets_an_outcome_reaches_staff_and_on_their_word_is_paid_under_a_new_reference()
    {
        var realm = new Realm(_school.Account, Mode.Live);
        _world.Machine.Intercept = order =>
        {
            var status = _world.Machine.Accepted.Count == 0 ? ReportedStatus.Pending : ReportedStatus.Paid;
            _world.Machine.Accepted.TryAdd(order.Reference, (order, status));
            return Task.FromResult(_world.Machine.Query(order.Reference));
        };
        Collect(First);
        PassADay();
        _world.Time.Run(200);
        var stuck = Assert.Single(_world.Run(on => on.Get<PayoutFinder>().StuckAsync(Mode.Live, new())).Data);
        Assert.NotNull(Retry());

        Assert.Null(_world.Run(on => on.Get<StaffPayoutActions>().ConcludeAsync(ByStaff.In(realm), stuck.Id, wasPaid: false, "Ticket 7"))
            .Refusal);
        Assert.Null(Retry());
        _world.Time.Run(30);
        Assert.Equal((2, 100_000), (_world.Machine.Accepted.Count, _world.Balance(BookOf(First), LedgerAccount.PaidOut)));

        Refusal Retry() =>
            _world.Run(on => on.Get<PayoutActions>().RetryAsync(_school.Owner(_world, Mode.Live), stuck.Kind, stuck.Id)).Refusal;
    }

    private void Change(object fields) => Assert.Null(_world.Run(on => on.Get<EntityActions>()
        .UpdateAsync(_school.Owner(_world, Mode.Live), Tenant.App, First, Tenant.Read<EntityChanges>(fields))).Refusal);

    private Partition BookOf(MerchantId entity) => BookId.Of(new Realm(_school.Account, Mode.Live), entity).Partition;

    private void PassADay()
    {
        _world.Lead += TimeSpan.FromDays(1);
        _world.Time.Run(90);
    }

    private void Collect(MerchantId entity)
    {
        _school.Collect(_world, entity, shillings: 1000);
        _world.Time.Run(1);
    }
}
