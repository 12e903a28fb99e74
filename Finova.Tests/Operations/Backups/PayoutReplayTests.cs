using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Core.Products;
using Finova.Tests.Simulation;
using Finova.Tests.Support;

namespace Finova.Tests.Operations;

/// <summary>Whatever happened to a payout between the backup and the loss, the machine pays its money once.</summary>
public sealed class PayoutReplayTests : LedgerTest
{
    [Fact]
    public async Task A_batch_that_paid_out_lost_payments_leaves_the_book_where_it_was_once_they_are_sent_again()
    {
        await Collect(1000);
        var lost = await Issue(3000);
        await BackUp();
        await Pay(lost, 3000);
        await Settle();
        await Ledger.SweepAsync();
        Assert.Equal(("0.00", "400.00", "0.00", "3600.00"), await Balances());

        await Restore();
        var (payout, batch) = (OnlyPayout(), OnlyPayout().Batch);
        Assert.Equal(PayoutStatus.Unknown, payout.Status);
        Assert.Equal(("-2700.00", "100.00", "3600.00", "0.00"), await Balances());
        Assert.Equal((1, 2, "0.00", "100.00", "-2700.00"),
            (batch.First, batch.Last, batch.BroughtForward.Text, batch.ReserveHeld.Text, batch.CarriedForward.Text));
        Assert.Equal(new RowAddress(Book, payout.Id.RowKey), await Ledger.Get<PayoutLog>().FindOwnerAsync(payout.Current.Reference));
        Assert.Single(Ledger.Blobs);

        await Pay(lost, 3000);
        Assert.Equal("nothing_to_settle", (await Settle()).Refusal.Code);
        await Ledger.SweepAsync();
        Assert.Equal(("0.00", "400.00", "0.00", "3600.00"), await Balances());
        Assert.Equal(["3600.00"], Ledger.Paid.Values);
    }

    [Fact]
    public async Task A_case_that_staff_refunded_cannot_be_refunded_again()
    {
        await Pay("11111111", 700);
        var id = Assert.Single((await Ledger.Get<CaseQueue>().ListOpenAsync(Mode.Live, new PageQuery())).Data).Id;
        await BackUp();
        Assert.Null((await Ledger.Get<CaseActions>().RefundAsync(Mode.Live, id, ByStaff.Operation)).Refusal);
        await Ledger.SweepAsync();

        await Restore();
        Assert.Equal(
            "invalid_state", (await Ledger.Get<CaseActions>().RefundAsync(Mode.Live, id, ByStaff.Operation)).Refusal.Code);
        await Ledger.SweepAsync();
        Assert.Equal(["700.00"], Ledger.Paid.Values);
    }

    [Fact]
    public async Task A_reserve_that_was_released_and_paid_is_not_released_again()
    {
        await Collect(1000);
        await Settle();
        await Ledger.SweepAsync();
        await BackUp();
        Ledger.Advance(TimeSpan.FromDays(4));
        await Settle();
        await Ledger.SweepAsync();

        Assert.Equal("100.00", Assert.Single((await Restore()).Replayed).Batch.ReserveReleased.Text);
        Assert.Equal("nothing_to_settle", (await Settle()).Refusal.Code);
        await Ledger.SweepAsync();
        Assert.Equal(("0.00", "0.00", "0.00", "1000.00"), await Balances());
        Assert.Equal(["100.00", "900.00"], Ledger.Paid.Values.Order());
    }

    [Theory]
    [InlineData(true), InlineData(false)]
    public async Task A_payout_that_was_waiting_in_the_backup_ends_paid_under_the_reference_that_was_used(bool wasRetried)
    {
        await Collect(1000);
        var id = (await Settle()).Value.Settlement.Id;
        await BackUp();
        Ledger.RefusesPayouts = wasRetried;
        await Ledger.SweepAsync();
        Ledger.RefusesPayouts = false;
        await Ledger.Get<PayoutActions>().RetryAsync(Owner, PayoutKind.Settlement, id);
        await Ledger.SweepAsync();

        await Restore();
        Assert.Equal((PayoutStatus.Unknown, wasRetried ? 2 : 1), (OnlyPayout().Status, OnlyPayout().Attempts.Count));
        await Ledger.SweepAsync();
        Assert.Equal(("0.00", "100.00", "0.00", "900.00"), await Balances());
        Assert.Equal([OnlyPayout().Current.Reference], Ledger.Paid.Keys);
    }

    [Theory]
    [InlineData(true), InlineData(false)]
    public async Task A_refused_payout_that_was_canceled_and_cut_again_is_not_sent_beside_its_successor(bool isInBackup)
    {
        await Collect(1000);
        await BackUp();
        Ledger.RefusesPayouts = true;
        var id = (await Settle()).Value.Settlement.Id;
        await Ledger.SweepAsync();
        if (isInBackup)
            await BackUp();
        _ = (await Ledger.Get<PayoutActions>().CancelAsync(Owner, PayoutKind.Settlement, id)).Value;
        Ledger.RefusesPayouts = false;
        await Settle();
        await Ledger.SweepAsync();

        Assert.Equal([PayoutStatus.Canceled, PayoutStatus.Unknown], (await Restore()).Replayed.Select(payout => payout.Status));
        await Ledger.SweepAsync();
        Assert.Equal(("0.00", "100.00", "0.00", "900.00"), await Balances());
        Assert.Equal(["900.00"], Ledger.Paid.Values);
    }

    [Fact]
    public async Task A_refund_made_after_the_backup_still_counts_against_its_payment()
    {
        await Collect(1000);
        await BackUp();
        await Refund();
        await Ledger.SweepAsync();

        await Restore();
        await Ledger.SweepAsync();
        Assert.Equal((PayoutStatus.Paid, "exceeds_payment"), (OnlyPayout("ref").Status, await Refund()));
        Assert.Equal(["1000.00"], Ledger.Paid.Values);
    }

    [Fact]
    public async Task A_refund_of_a_payment_that_was_lost_is_debited_and_staff_are_told()
    {
        await BackUp();
        await Collect(1000);
        await Refund();
        await Ledger.SweepAsync();

        await Restore();
        await Ledger.SweepAsync();
        Assert.Equal(("-1000.00", "0.00", "0.00", "1000.00"), await Balances());
        var cases = await Ledger.Get<CaseQueue>().ListAsync(Mode.Live, new PageQuery());
        Assert.Equal(CaseReason.RefundOfLostPayment, Assert.Single(cases.Data).Reason);
    }

    [Fact]
    public async Task A_restore_that_stops_before_its_replay_sends_no_payout_and_is_not_backed_up()
    {
        await Collect(1000);
        await BackUp();
        await Settle();
        await Ledger.SweepAsync();

        await Assert.ThrowsAsync<OperationCanceledException>(() => Restore(new Watcher((step, _) =>
            new CancellationToken(canceled: step == "Replaying the payout log").ThrowIfCancellationRequested())));
        await Settle();
        await Ledger.SweepAsync();

        Assert.Equal(PayoutStatus.Pending, OnlyPayout().Status);
        Assert.Equal(["900.00"], Ledger.Paid.Values);
        await Assert.ThrowsAsync<BackupException>(BackUp);
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task A_transfer_that_was_paid_after_the_backup_is_debited_and_not_paid_again(bool isInBackup)
    {
        await Collect(1000);
        var sender = await NewSender();
        if (!isInBackup) await BackUp();
        await Transfer(sender, "balance");
        if (isInBackup) await BackUp();
        await Ledger.SweepAsync();

        await Restore();
        await Ledger.SweepAsync();

        Assert.Equal(("700.00", "0.00", "0.00", "300.00"), await Balances());
        Assert.Equal(["100.00", "200.00"], Ledger.Paid.Values.Order());
    }

    [Fact]
    public async Task A_collection_whose_payment_was_lost_waits_for_it_and_pays_nobody_again()
    {
        var transfer = await Transfer(await NewSender(), "collection");
        await BackUp();
        await Pay(transfer.Alias.Value, 300);
        for (var sweep = 0; sweep < 2; sweep++) await Ledger.SweepAsync();

        await Restore();
        await Ledger.SweepAsync();
        Assert.Equal("invalid_state", (await Ledger.Get<RecipientActions>().CancelAsync(Owner, transfer.Id)).Refusal?.Code);
        await Pay(transfer.Alias.Value, 300);
        await Ledger.SweepAsync();

        Assert.Equal(TransferStatus.Paid, Rows<Transfer>("trf:").Single().Status);
        Assert.Equal(["100.00", "200.00"], Ledger.Paid.Values.Order());
        var cases = await Ledger.Get<CaseQueue>().ListAsync(Mode.Live, new PageQuery());
        Assert.Equal(CaseReason.LostTransfer, Assert.Single(cases.Data).Reason);
    }

    [Fact]
    public async Task A_collection_that_was_canceled_and_refunded_after_the_backup_is_not_refunded_again()
    {
        var transfer = await Transfer(await NewSender(), "collection");
        await Pay(transfer.Alias.Value, 250);
        await BackUp();
        foreach (var isRestored in new[] { false, true })
        {
            if (isRestored) await Restore();
            _ = (await Ledger.Get<RecipientActions>().CancelAsync(Owner, transfer.Id)).Value;
            for (var sweep = 0; sweep < 3; sweep++) await Ledger.SweepAsync();
        }

        Assert.Equal(["250.00"], Ledger.Paid.Values);
        Assert.Equal(("0.00", "0.00", "0.00", "250.00"), await Balances());
    }

    [Theory, InlineData(false, false), InlineData(true, true)]
    public async Task Without_the_payout_log_or_when_asked_nothing_is_paid_until_staff_release_it(bool hasPayoutLog, bool holdsPayouts)
    {
        await Collect(1000);
        await BackUp();
        await Restore(hasPayoutLog: hasPayoutLog, holdsPayouts: holdsPayouts);
        await Settle();
        for (var sweep = 0; sweep < 3; sweep++) await Ledger.SweepAsync();
        Assert.Equal((PayoutObstacle.Staff, 0), (OnlyPayout().WaitingFor, Ledger.Paid.Count));

        await Ledger.Get<PayoutHold>().EndAsync(await Ledger.Get<PayoutHold>().FindAsync());
        Ledger.Advance(TimeSpan.FromHours(1));
        await Ledger.SweepAsync();

        Assert.Equal(["900.00"], Ledger.Paid.Values);
    }

    [Fact]
    public async Task A_batch_that_was_canceled_while_held_does_not_come_back_beside_the_one_that_paid_its_money()
    {
        await Collect(1000);
        await Ledger.Get<PayoutHold>().BeginAsync("staff", "Checking");
        await Settle();
        for (var sweep = 0; sweep < 3; sweep++) await Ledger.SweepAsync();
        await BackUp();
        _ = (await Ledger.Get<PayoutActions>().CancelAsync(Owner, PayoutKind.Settlement, OnlyPayout().Id)).Value;
        await Settle();

        foreach (var isRestored in new[] { false, true })
        {
            if (isRestored) await Restore();
            await Ledger.Get<PayoutHold>().EndAsync(await Ledger.Get<PayoutHold>().FindAsync());
            Ledger.Advance(TimeSpan.FromHours(1));
            for (var sweep = 0; sweep < 3; sweep++) await Ledger.SweepAsync();
            Assert.Equal(["900.00"], Ledger.Paid.Values);
        }
    }

    private async Task<ObjectId> NewSender()
    {
        _ = (await Ledger.Get<AccountActions>().SetTransfersAsync(Owner.Account, new(Amount.Parse("5000").Value, true), ByStaff.Operation))
            .Value;
        return (await Ledger.Get<CustomerActions>()
            .CreateAsync(Owner, Tenant.Read<NewCustomer>(new { Name = "Bursar", Phone = "+255787000001" }))).Value.Customer.Id;
    }

    private async Task<TransferView> Transfer(ObjectId sender, string funding) => (await Ledger.Get<TransferActions>().CreateAsync(
        Owner, TransferWorkload.Request(
            School, sender, funding, "Suppliers", [new("One", 100, "TZS"), new("Two", 200, "TZS")]))).Value.Transfer;

    /// <summary>Gives the code of the refusal, if there is one.</summary>
    private async Task<string> Refund() => (await Ledger.Get<RefundActions>()
        .RefundAsync(Owner, new NewRefund { PaymentId = Rows<Payment>("pay:").Single().Id, Reason = "Left the school" })).Refusal?.Code;
}
