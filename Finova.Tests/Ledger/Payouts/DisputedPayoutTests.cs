using Finova.Core.Ledger;
using Finova.Tests.Simulation;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

/// <summary>The settlement machine calls a reference failed, and then says that it paid it.</summary>
public class DisputedPayoutTests
{
    private readonly MemorySchool _school = new(schedule: "daily");

    [Fact]
    public void A_canceled_batch_that_is_reported_paid_is_not_paid_again_at_midnight()
    {
        Dispute(CanceledBatch());
        Assert.Equal((0, 500_000), Balances());

        _school.PassDays();

        Assert.Single(_school.Payouts);
    }

    [Fact]
    public void If_it_was_not_paid_its_money_is_settled_once()
    {
        var batch = Dispute(CanceledBatch());

        _school.Do((on, _) => on.Get<StaffPayoutActions>().UnfreezeAsync(ByStaff.In(_school.Realm), batch.Id));
        _school.PassDays();

        Assert.Equal((0, 0), Balances());
        Assert.Equal(500_000, _school.Shillings(LedgerAccount.PaidOut));
    }

    [Fact]
    public void If_it_was_paid_the_held_money_is_gone_and_no_more()
    {
        var batch = Dispute(CanceledBatch());
        _school.Report(batch, ReportedStatus.Paid);

        _school.Do((on, _) => on.Get<StaffPayoutActions>().ConfirmPaidAsync(ByStaff.In(_school.Realm), batch.Id));

        Assert.Equal((0, 0), Balances());
    }

    [Fact]
    public void If_its_money_has_gone_out_again_new_collections_are_held_in_its_place()
    {
        var batch = CanceledBatch();
        _school.World.Machine.Intercept = null;
        _school.PassDays();
        Dispute(batch);

        _school.Collect(600_000);

        Assert.Equal(100_000, _school.Settle().Amount.Major);
    }

    [Fact]
    public void A_disputed_refund_of_excess_can_be_neither_sent_again_nor_accepted_until_staff_decide()
    {
        var payment = _school.Collect(500_000, paid: 600_000);
        _school.RefusePayouts();
        var refund = _school.Refund(payment, 100_000);
        _school.Cancel(refund);
        Dispute(refund);

        Assert.Equal("invalid_state", _school.TryRefund(payment, 100_000).Refusal?.Code);
        Assert.Equal("invalid_state", _school.Try((on, owner) => on.Get<ExcessActions>().AcceptAsync(owner, payment.Id)).Refusal?.Code);
        Assert.Equal((500_000, 0), Balances());

        _school.Do((on, _) => on.Get<StaffPayoutActions>().UnfreezeAsync(ByStaff.In(_school.Realm), refund.Id));
        Assert.Null(_school.TryRefund(payment, 100_000).Refusal);
    }

    private (decimal Available, decimal InTransit) Balances() =>
        (_school.Shillings(LedgerAccount.Available), _school.Shillings(LedgerAccount.InTransit));

    private Payout CanceledBatch()
    {
        _school.Collect(500_000);
        _school.RefusePayouts();
        var batch = _school.Settle();
        _school.Cancel(batch);
        return batch;
    }

    private Payout Dispute(Payout payout)
    {
        _school.World.Machine.Intercept = null;
        _school.Report(payout, ReportedStatus.Paid);
        return payout;
    }
}
