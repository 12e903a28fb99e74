using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Tests.Simulation;
using Finova.Tests.Support;
using Mode = Finova.Core.Foundation.Mode;

namespace Finova.Tests.Products;

/// <summary>Live transfers in virtual time, against a machine that counts what it pays.</summary>
public sealed class RecipientTests
{
    private static readonly MerchantId School = new("SCHOOL");
    private readonly World _world;
    private readonly Tenant _tenant;
    private readonly ObjectId _sender;

    public RecipientTests() : this(seed: 1) { }

    private RecipientTests(int seed)
    {
        _world = new World(seed);
        _tenant = new Tenant(_world, "school", new Payee(School, 0, 0, "manual", 0));
        _sender = _tenant.NewSender(_world, Mode.Live);
        _world.Host.StartSweeping();
        _tenant.Collect(_world, School, 1_000_000);
        _world.Time.Run(30);
    }

    private Transfer Transfer => _world.Rows<Transfer>(Table.Books, "trf:").Single();

    private List<Payout> Recipients => [.. _world.Rows<Payout>(Table.Books, "rcp:").OrderBy(payout => payout.Recipient.Position)];

    private long[] Paid => [.. _world.Machine.Accepted.Values.Where(one => one.Status == ReportedStatus.Paid)
        .Select(one => one.Order.Amount.Minor / 100).Order()];

    [Fact]
    public void Of_a_paid_a_failed_and_an_unknown_recipient_only_the_failed_comes_back_and_a_retry_pays_nobody_twice()
    {
        _world.Machine.Intercept = order =>
        {
            if (order.Amount.Text == "2000.00") return Task.FromResult<RailAnswer>(new RailAnswer.HasNot("No such wallet."));
            var answer = _world.Machine.Submit(order);
            return Task.FromResult(order.Amount.Text == "4000.00" ? new RailAnswer.Unclear("No answer.") : answer);
        };
        _world.Machine.IsSilentAbout = order => order.Amount.Text == "4000.00";
        Send("balance", 1000, 2000, 4000);
        _world.Time.Run(120);
        Assert.Equal([PayoutStatus.Paid, PayoutStatus.Failed, PayoutStatus.Unknown], Recipients.Select(one => one.Status));

        Assert.Equal(["invalid_state", null, "invalid_state"], Recipients.Select(one => Act(actions => actions.CancelAsync, one)));
        Assert.Equal(995_000_00, _world.Balance(Transfer.Book.Partition, LedgerAccount.Available));
        Assert.Equal(["invalid_state", "invalid_state", null], Recipients.Select(one => Act(actions => actions.RetryAsync, one)));
        _world.Time.Run(60);
        _world.Machine.IsSilentAbout = null;
        _world.Time.Run(3600);

        Assert.Equal(TransferStatus.PartiallyPaid, Transfer.Status);
        Assert.Equal([1000, 4000], Paid);
        Assert.Equal(2, _world.Machine.Sent.Count(sent => sent.Order.Reference == Recipients[2].Current.Reference));
    }

    [Fact]
    public void A_thousand_recipients_are_each_paid_once()
    {
        long[] amounts = [.. Enumerable.Range(1, 1000).Select(amount => (long)amount)];
        Send("balance", amounts);
        for (var minute = 0; minute < 120 && Transfer.Status != TransferStatus.Paid; minute++) _world.Time.Run(60);

        Assert.Equal(amounts, Paid);
        Assert.Equal(499_500_00, _world.Balance(Transfer.Book.Partition, LedgerAccount.Available));
        BookChecks.Check(_world, Transfer.Book.Partition);
    }

    [Fact]
    public void A_collection_that_is_not_whole_after_seven_days_expires_and_is_refunded()
    {
        Send("collection", 5000);
        new Clients(_world).Notify(new Sent(Mode.Live, "PART", Transfer.Bill.Alias.Value, 3000, IsSuccess: true));
        _world.Time.Run(30);
        _world.Lead += TimeSpan.FromDays(6.9);
        _world.Time.Run(120);
        Assert.Equal(TransferStatus.AwaitingFunds, Transfer.Status);

        _world.Lead += TimeSpan.FromDays(0.2);
        _world.Time.Run(240);

        Assert.Equal((TransferStatus.Canceled, StopReason.Expired), (Transfer.Status, Transfer.Stopped.Value));
        Assert.Equal([3000], Paid);
        Assert.Equal(Sent.UsualPhone, _world.Machine.Sent.Single().Order.Destination.Msisdn.Digits);
    }

    [Fact]
    public void A_sender_who_is_rejected_before_paying_is_refunded_and_a_new_address_does_not_undo_the_rejection()
    {
        Send("collection", 5000);
        var owner = _tenant.Owner(_world, Mode.Live);
        _ = _world.Run(on =>
            on.Get<SenderReviewActions>().DecideAsync(owner.Realm, _sender, KycStatus.Rejected, "Forged", 0, ByStaff.Operation))
            .Value;
        var moved = _world.Run(on =>
            on.Get<CustomerActions>().UpdateAsync(owner, _sender, Tenant.Read<CustomerChanges>(new { Address = "Moshi" })));
        Assert.Equal(KycStatus.Pending, moved.Value.KycStatus);

        new Clients(_world).Notify(new Sent(Mode.Live, "WHOLE", Transfer.Bill.Alias.Value, 5000, IsSuccess: true));
        _world.Time.Run(120);

        Assert.Equal((TransferStatus.Canceled, StopReason.NoLongerAllowed), (Transfer.Status, Transfer.Stopped.Value));
        Assert.Equal((PayoutKind.Refund, "5000.00"),
            _world.Machine.Sent.Select(sent => (sent.Order.Kind, sent.Order.Amount.Text)).Single());
    }

    [Fact]
    public void A_converted_recipient_that_was_paid_after_its_cancel_is_debited_to_the_entity_at_its_cost()
    {
        _ = _world.Run(on => on.Get<RateTable>()
            .SetAsync(Tenant.Read<NewRate>(new { From = "TZS", To = "UGX", Mid = "1.4", Margin = 2, MaxAgeHours = 24 }).Rate(),
                ByStaff.Operation)).Value;
        _world.Machine.Intercept = _ => Task.FromResult<RailAnswer>(new RailAnswer.HasNot("No such wallet."));
        _ = _world.Run(on => on.Get<TransferActions>().CreateAsync(
            _tenant.Owner(_world, Mode.Live),
            TransferWorkload.Request(School, _sender, "balance", "Books", [new("Shop", 13_720, "UGX")]))).Value;
        _world.Time.Run(30);
        Assert.Null(Act(actions => actions.CancelAsync, Recipients[0]));
        _world.Machine.CallBack(Recipients[0].Current.Reference, ReportedStatus.Paid);
        _world.Time.Run(30);

        _ = _world.Run(on => on.Get<StaffPayoutActions>().ConfirmPaidAsync(ByStaff.In(Transfer.Realm), Recipients[0].Id)).Value;

        Assert.Equal(990_000_00, _world.Balance(Transfer.Book.Partition, LedgerAccount.Available));
    }

    [Fact]
    public void When_its_card_payment_is_reversed_a_collection_sends_nothing_more_and_a_cancel_repays_the_chargeback()
    {
        _world.Machine.IsConfigured = false;
        Send("collection", 2000, 3000);
        var reverse = PayByCard(5000);
        _world.Time.Run(30);

        _world.Run(reverse);
        _world.Machine.IsConfigured = true;
        _world.Time.Run(600);

        Assert.Equal([PayoutObstacle.Staff, PayoutObstacle.Staff], Recipients.Select(one => one.WaitingFor));
        Assert.Equal(995_000_00, _world.Balance(Transfer.Book.Partition, LedgerAccount.Available));
        Assert.All(Recipients, one => Assert.Null(Act(actions => actions.CancelAsync, one)));
        _world.Time.Run(120);
        Assert.Equal(1_000_000_00, _world.Balance(Transfer.Book.Partition, LedgerAccount.Available));
        Assert.Empty(_world.Machine.Sent);
    }

    [Fact]
    public void No_recipient_is_sent_after_the_commit_that_reverses_its_funding_however_close_they_come()
    {
        List<int> counts = [];
        for (var seed = 1; seed <= 20; seed++)
        {
            var test = new RecipientTests(seed);
            test.Send("collection", 1000, 1000, 1000, 1000, 1000);
            var reverse = test.PayByCard(5000);
            test._world.Time.Run(seed * 0.05);
            test._world.Start(reverse, _ => { }, () => Assert.Fail("The reversal failed."));
            Assert.True(test._world.Time.RunUntil(() => test.Transfer.Stopped is not null, 30));
            counts.Add(test.Recipients.Count(one => one.Current.Sends > 0));

            test._world.Time.Run(60);

            Assert.Equal((seed, counts[^1]), (seed, test._world.Machine.Sent.Count));
        }
        Assert.Contains(counts, count => count is > 0 and < 5);
    }

    [Fact]
    public void A_collection_whose_refund_was_paid_twice_costs_the_entity_and_is_not_refunded_a_third_time()
    {
        _world.Machine.Intercept = _ => Task.FromResult<RailAnswer>(new RailAnswer.HasNot("No such wallet."));
        Send("collection", 2000, 3000);
        new Clients(_world).Notify(new Sent(Mode.Live, "WHOLE", Transfer.Bill.Alias.Value, 5000, IsSuccess: true));
        _world.Time.Run(60);
        Assert.Null(Act(actions => actions.CancelAsync, Recipients[0]));
        _world.Time.Run(60);
        var refund = _world.Rows<Payout>(Table.Books, "ref:").Single();
        _world.Machine.Intercept = null;
        _ = _world.Run(on => on.Get<PayoutActions>().RetryAsync(_tenant.Owner(_world, Mode.Live), PayoutKind.Refund, refund.Id)).Value;
        _world.Time.Run(120);
        _world.Machine.CallBack(refund.Current.Reference, ReportedStatus.Paid);
        _world.Time.Run(30);

        _ = _world.Run(on => on.Get<StaffPayoutActions>().ConfirmPaidAsync(ByStaff.In(Transfer.Realm), refund.Id)).Value;
        Assert.Equal(998_000_00, _world.Balance(Transfer.Book.Partition, LedgerAccount.Available));
        Assert.Null(Act(actions => actions.CancelAsync, Recipients[1]));
        _world.Time.Run(120);

        // The sender has had 2,000 twice, so 1,000 of the 5,000 is still theirs.
        Assert.Equal([1000, 2000], Paid);
        Assert.Equal(1_000_000_00, _world.Balance(Transfer.Book.Partition, LedgerAccount.Available));
    }

    [Fact]
    public void Staff_cannot_retry_a_recipient_whose_sender_has_been_rejected()
    {
        _world.Machine.Intercept = _ => Task.FromResult<RailAnswer>(new RailAnswer.HasNot("No such wallet."));
        Send("balance", 2000);
        _world.Time.Run(30);
        var owner = _tenant.Owner(_world, Mode.Live);
        _ = _world.Run(on =>
            on.Get<SenderReviewActions>().DecideAsync(owner.Realm, _sender, KycStatus.Rejected, "Forged", 0, ByStaff.Operation))
            .Value;

        Assert.Equal("sender_not_approved", _world.Run(on => on.Get<RecipientActions>().RetryAsync(owner, Recipients[0].Id)).Refusal?.Code);
    }

    private void Send(string funding, params long[] amounts) => _ = _world.Run(on => on.Get<TransferActions>().CreateAsync(
        _tenant.Owner(_world, Mode.Live),
        TransferWorkload.Request(School, _sender, funding, "Suppliers",
            amounts.Select(amount => new Asked("Supplier", amount, "TZS"))))).Value;

    /// <summary>Gives the work that reverses the payment.</summary>
    private Func<Instance, Task<bool>> PayByCard(long shillings)
    {
        _ = _world.Run(on => on.Get<RequestActions>().CreateAsync(_tenant.Owner(_world, Mode.Live),
            Tenant.Read<NewPaymentRequest>(new { Transfer.Bill.Alias, Channel = "card" }))).Value;
        var request = _world.Rows<PaymentRequest>(Table.Books, "preq:").Single();
        var paid = new ChargeAnswer(ChargeState.Succeeded) { Charge = new("CARD", request.Reference, new Amount(shillings), "TZS") };
        _world.Run(on => on.Get<ChargeBooking>().BookAsync(request, paid));
        return async on =>
        {
            await on.Get<ChargeBooking>().ReverseAsync(request, paid with { State = ChargeState.Reversed });
            return true;
        };
    }

    private string Act(Func<RecipientActions, Func<Caller, ObjectId, ObjectId, Task<Result<Payout>>>> action, Payout recipient) =>
        _world.Run(on => action(on.Get<RecipientActions>())(_tenant.Owner(_world, Mode.Live), Transfer.Id, recipient.Id)).Refusal?.Code;
}
