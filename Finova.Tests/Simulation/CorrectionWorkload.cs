using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using static Finova.Tests.Simulation.Tenant;

namespace Finova.Tests.Simulation;

/// <summary>A bursar who keeps changing their mind, about the bills and payments of a <see cref="Workload"/>.</summary>
public sealed class CorrectionWorkload(World world, Workload workload)
{
    private Chance Chance => world.Chance;

    public void Step() => Chance.Pick<Action>(
        Reprice, Reprice, Reactivate, Apply, Move, Move, Reverse, Refund, ChargeBack, UndoChargeback, PayOff, PayOff,
        workload.Requests.TakeCash, ShiftFee, MakeOld)();

    private void Reprice() => workload.WithSome<Bill>("bill:", (tenant, mode, bill) =>
    {
        var cents = Chance.Pick(bill.AmountPaid.Minor, bill.AmountPaid.Minor * 995 / 1000, 100 + Chance.Below(200_000_000));
        workload.Clients.Post(tenant, mode, (on, caller, _) =>
            on.Get<BillChangeActions>().UpdateAsync(caller, bill.Number, Read<TillAliasChanges>(new { MerchantAmount = cents / 100m })));
    });

    private void Reactivate() => workload.WithSome<Bill>("bill:", (tenant, mode, bill) =>
        workload.Clients.Post(tenant, mode, (on, caller, _) => on.Get<BillChangeActions>().ReactivateAsync(caller, bill.Number)),
        bill => bill.ClosedAt is not null);

    private void Apply() => ToAnotherBill(payment => payment.Excess.IsPositive, (actions, caller, id, alias) =>
        actions.ApplyExcessAsync(caller, id, Read<ExcessApplication>(new { alias })));

    private void Move() => ToAnotherBill(payment => payment.Left.IsPositive, (actions, caller, id, alias) =>
        actions.MoveAsync(caller, id, Read<PaymentMove>(new { alias, Reason = "Wrong child" })));

    private void ToAnotherBill(
        Func<Payment, bool> fits, Func<PaymentCorrectionActions, Caller, ObjectId, string, Task<Result<PaymentReply>>> act) =>
        workload.WithSome<Payment>("pay:", (tenant, mode, payment) =>
        {
            var alias = Chance.Pick(workload.Bills.FindAll(one => one.Mode == mode && one.Payee.Id == payment.EntityId)
                .Select(one => one.Number).DefaultIfEmpty(payment.Number.Value).ToList());
            workload.Clients.Post(tenant, mode, (on, caller, _) => act(on.Get<PaymentCorrectionActions>(), caller, payment.Id, alias));
        }, fits);

    private void Reverse() => workload.WithSome<Payment>("pay:", (tenant, mode, payment) =>
        workload.Clients.Post(tenant, mode, (on, caller, _) =>
            on.Get<PaymentCorrectionActions>().ReverseAsync(caller, payment.Id, "Bounced")),
        payment => payment.IsManual);

    private void Refund() => workload.WithSome<Payment>("pay:", (tenant, mode, payment) =>
    {
        var amount = Chance.Pick<long?>(null, 1000, payment.Amount.Minor / 100 is > 0 and var whole ? whole : 1);
        workload.Clients.Post(tenant, mode, (on, caller, key) =>
            on.Get<RefundActions>()
                .RefundAsync(caller, Read<NewRefund>(new { PaymentId = payment.Id, amount, Reason = key, Reopen = true })));
    }, payment => !payment.IsManual);

    private void ChargeBack() => workload.WithSome<Payment>("pay:", (tenant, mode, payment) =>
    {
        var amount = Chance.Pick(payment.Amount.Major, 500);
        workload.Clients.Post(tenant, mode, (on, caller, key) => on.Get<ChargebackActions>().RecordAsync(
            caller, Read<NewChargeback>(new { payment.EntityId, payment.Remittance.Transid, amount, Reason = key, Reopen = true })));
    }, payment => payment is { IsManual: false, TransferId: null });

    private void UndoChargeback() => workload.WithSome<Chargeback>("cb:", (tenant, mode, chargeback) =>
        workload.Clients.Post(tenant, mode, (on, caller, _) => on.Get<ChargebackActions>().UndoAsync(caller, chargeback.Id, "Won")));

    private void PayOff() => workload.WithSome<Bill>("bill:", (_, mode, bill) => workload.Clients.Notify(
        new Sent(mode, $"T{workload.Clients.Notified.Count}", bill.Number.Value, (bill.AmountDue.Minor + 99) / 100, IsSuccess: true)),
        bill => bill is { AmountDue.IsPositive: true, TransferId: null });

    private void ShiftFee()
    {
        var (tenant, _, payee) = workload.Someone();
        workload.Clients.UntilAnswered(on => on.Get<EntityActions>()
            .UpdateAsync(tenant.Owner(world, Mode.Live), Tenant.App, payee.Id, Read<EntityChanges>(new { FeeBearer = "entity" })));
    }

    /// <summary>Stores a bill that has had no correction as release 0.1 would have.</summary>
    private void MakeOld() => workload.WithSome<Bill>("bill:", (tenant, mode, seen) => workload.Clients.UntilAnswered(async on =>
    {
        var book = seen.Id.BookIn(new Realm(tenant.Account, mode)).Partition;
        await on.Get<Writer>().ChangeAsync(book, async transaction =>
        {
            var bill = await transaction.ReadBillAsync(seen.Id);
            if (bill == seen with { Metadata = bill.Metadata, Pushes = bill.Pushes }
                && world.Rows<BillNote>(book, $"note:{bill.Stamp}:").Count == 0)
            {
                transaction.Put(bill.Id.RowKey, bill with { Totals = null });
            }
        });
        return true;
    }), bill => bill.BorneFee is null);
}
