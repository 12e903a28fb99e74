using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

public abstract record OwnMoneyAction(Mode Mode) : StaffAction
{
    public override Partition Partition => BookId.Operator(Mode).Partition;
}

[StoredAs("withdraw_fees")]
public sealed record WithdrawFees(Mode Mode, Amount Amount, Currency Currency) : OwnMoneyAction(Mode);

[StoredAs("record_provider_cost")]
public sealed record RecordProviderCost(Mode Mode, Amount Amount, Currency Currency, string Description) : OwnMoneyAction(Mode);

[StoredAs("reverse_provider_cost")]
public sealed record ReverseProviderCost(Mode Mode, long Sequence) : OwnMoneyAction(Mode);

/// <summary>What staff enter in the operator's own book. A false cost would hide missing cash, so that needs a second person too.</summary>
[Service]
public sealed class OwnMoneyPlans(
    Writer writer, Positions positions, FeePurpose fees, PayoutRecorder recorder, PayoutFinder payouts, ProviderCosts costs, Clock clock)
    : IStaffPlanner<WithdrawFees>, IStaffPlanner<RecordProviderCost>, IStaffPlanner<ReverseProviderCost>
{
    public async Task<Result<Plan>> PlanAsync(WithdrawFees action, IRows rows)
    {
        if (fees.Account is not { } account) return Refusal.InvalidState("Set Finova__Payouts__FeeAccount first. Fees go nowhere else.");
        if (!action.Amount.PayableIn(action.Currency).IsOk(out var amount, out var bad)) return Refusal.BadField("amount", bad.Message);
        var realm = BookId.Operator(action.Mode).Realm;
        var own = (rows is Transaction open ? open.Head : await rows.ReadAsync<Head>(Head.RowKey))?.Book?.Balances ?? [];
        var most = (await positions.AtEndOfAsync(action.Mode, DateOnly.MaxValue)).Withdrawable(action.Currency, own);
        if (amount > most)
            return Refusal.BadField("amount", $"must be at most {most.Written}, which is what has been earned and not spent");
        if ((await CashCounts.UnexplainedAsync(rows)).Any(count => count.Difference.Minor < 0))
            return Refusal.InvalidState("Cash is short, and nobody has explained it. Do that first.");
        if ((await payouts.ListAsync(realm, PayoutKind.Fees, new PayoutQuery { Limit = 100 })).Value.Data.Any(payout => payout.IsFrozen))
            return Refusal.InvalidState("An earlier withdrawal is frozen. Decide it first, on the Stuck payouts page.");

        // This plan is made again inside the transaction, so the checks above hold for the commit.
        return Plan.Of($"Withdraw {amount.Written} of fees", [$"It goes to {account.Written}.", "It comes from Finova's fees alone."],
            operation => writer.WriteOnceAsync(action.Partition, operation, transaction =>
            {
                var id = new ObjectId(Payout.FeesKind, BookId.Operator(action.Mode).Key, transaction.NewStamp());
                var payout = Payout.Open(id, PayoutKind.Fees, realm, null, null, [new(LedgerAccount.Fees, amount)], clock.RealNow);
                recorder.Open(transaction, payout, $"Fees withdrawn to {account.BankName}");
                return Task.FromResult<Result<Payout>>(payout);
            })) with
        { NeedsSecondPerson = action.Mode == Mode.Live };
    }

    public Task<Result<Plan>> PlanAsync(RecordProviderCost action, IRows rows)
    {
        if (!action.Amount.MovingIn(action.Currency).IsOk(out var amount, out var bad))
            return Task.FromResult<Result<Plan>>(Refusal.BadField("amount", bad.Message));
        var plan = Plan.Of($"Record a cost of {amount.Written}",
            [$"It is for “{action.Description}”.", "The cash that should exist falls."],
            operation => costs.RecordAsync(action.Mode, amount, action.Description, operation));
        return Task.FromResult<Result<Plan>>(plan with { NeedsSecondPerson = action.Mode == Mode.Live });
    }

    public async Task<Result<Plan>> PlanAsync(ReverseProviderCost action, IRows rows) =>
        (await ProviderCosts.ReadReversibleAsync(rows, action.Sequence)).Map(cost => Plan.Of(
            $"Reverse a cost of {ProviderCosts.AmountOf(cost).Written}",
            [$"It was for “{cost.Description}”.", "That much more can then be withdrawn."],
            operation => costs.ReverseAsync(action.Mode, action.Sequence,
                operation)) with
        { NeedsSecondPerson = action.Mode == Mode.Live });
}
