using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Simulation;

namespace Finova.Tests.Ledger;

/// <summary>The school's reserve is 10 %.</summary>
public class ReserveBaseTests
{
    private readonly MemorySchool _school = new(reservePercent: 10);

    [Fact]
    public void No_reserve_is_held_on_a_collection_that_was_refunded()
    {
        _school.Refund(_school.Collect(1_000_000));
        _school.Collect(100_000);

        Assert.Equal((90_000, 10_000), Settle());
    }

    [Fact]
    public void Nor_on_one_that_was_charged_back()
    {
        var transid = _school.Collect(1_000_000).Remittance.Transid;
        _school.Collect(100_000);
        _school.Do((on, owner) => on.Get<ChargebackActions>().RecordAsync(
            owner, Tenant.Read<NewChargeback>(new { EntityId = MemorySchool.Entity, Amount = 1_000_000, Reason = "Stolen", transid })));

        Assert.Equal((90_000, 10_000), Settle());
    }

    [Fact]
    public void A_refund_of_a_payment_that_was_already_settled_does_not_lower_the_next_hold()
    {
        var old = _school.Collect(100_000);
        Settle();
        _school.Collect(500_000);
        _school.Refund(old);

        Assert.Equal((350_000, 60_000), Settle());
    }

    [Fact]
    public void A_refund_that_comes_back_has_its_reserve_held_after_all()
    {
        _school.RefusePayouts();
        var refund = _school.Refund(_school.Collect(500_000));
        _school.Collect(100_000);
        Settle();

        _school.Cancel(refund);

        Assert.Equal((450_000, 60_000), Settle());
    }

    private (decimal Paid, decimal Reserved) Settle() => (_school.Settle().Amount.Major, _school.Shillings(LedgerAccount.Reserved));
}
