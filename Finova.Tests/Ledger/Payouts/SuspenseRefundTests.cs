using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Simulation;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

/// <summary>A payment that fitted no bill, whose refund failed and was canceled, and then turns out to have been paid.</summary>
public sealed class SuspenseRefundTests
{
    private static readonly BookId Suspense = BookId.Suspense(Mode.Live);
    private readonly World _world = new(seed: 1);
    private readonly Payout _first;

    public SuspenseRefundTests()
    {
        _world.Host.StartSweeping();
        _world.Machine.Intercept = _ => Task.FromResult<RailAnswer>(new RailAnswer.HasNot("No such wallet."));
        new Clients(_world).Notify(new Sent(Mode.Live, "STRAY", "11111111", 700, IsSuccess: true));
        _world.Time.Run(60);
        Assert.Null(Refund());
        _first = _world.Payouts(Suspense.Partition).Single();
        Cancel(_first);
    }

    private ExceptionCase Case => _world.Rows<ExceptionCase>(Suspense.Partition, ExceptionCase.Kind + ":").Single(one => one.Held is not null);

    private (long Excess, long Fees) Balances =>
        (_world.Balance(Suspense.Partition, LedgerAccount.Excess), _world.Balance(Suspense.Partition, LedgerAccount.Fees));

    [Fact]
    public void Its_open_case_is_closed_and_cannot_be_refunded_again()
    {
        Assert.Null(Case.Resolution);

        ConfirmFirstPaid();

        Assert.Equal("invalid_state", Refund());
        Assert.Equal((0, 0), Balances);
    }

    [Fact]
    public void A_second_refund_is_Finovas_loss_until_it_is_canceled_and_then_the_case_stays_closed()
    {
        Assert.Null(Refund());

        ConfirmFirstPaid();
        Assert.Equal((0, -700_00), Balances);
        Cancel(_world.Payouts(Suspense.Partition).Single(one => one.Id != _first.Id));

        Assert.Equal("invalid_state", Refund());
        Assert.Equal((0, 0), Balances);
    }

    private string Refund()
    {
        var refusal = _world.Run(on => on.Get<CaseActions>().RefundAsync(Mode.Live, Case.Id, ByStaff.Operation)).Refusal;
        _world.Time.Run(60);
        return refusal?.Code;
    }

    private void Cancel(Payout refund) => _ = _world.Run(on => on.Get<PayoutActions>().CancelAsync(
        new Caller(Suspense.Realm, Scope.All, Operation.Once(_world.Chance)), PayoutKind.Refund, refund.Id)).Value;

    private void ConfirmFirstPaid()
    {
        _world.Machine.CallBack(_first.Current.Reference, ReportedStatus.Paid);
        _world.Time.Run(30);
        _ = _world.Run(on => on.Get<StaffPayoutActions>().ConfirmPaidAsync(ByStaff.In(Suspense.Realm), _first.Id)).Value;
    }
}
