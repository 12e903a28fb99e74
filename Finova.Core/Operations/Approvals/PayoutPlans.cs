using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <summary>An action on something in a book.</summary>
public abstract record BookAction(Realm Realm, ObjectId Id) : StaffAction
{
    public override Partition Partition => Id.BookIn(Realm).Partition;

    public override AccountId Concerns => Realm.Account;

    public override string Subject => Id.ToString();

    public Caller CallerFor(Operation operation) => new(Realm, [], operation) { Name = "Finova's staff" };
}

[StoredAs("decide_frozen")]
public sealed record DecideFrozen(Realm Realm, ObjectId Id, bool WasPaid) : BookAction(Realm, Id);

[StoredAs("conclude_payout")]
public sealed record ConcludePayout(Realm Realm, ObjectId Id, bool WasPaid, string Note) : BookAction(Realm, Id);

[StoredAs("direct_refund")]
public sealed record DirectRefund(Realm Realm, ObjectId Id, PhoneNumber Wallet) : BookAction(Realm, Id);

[StoredAs("clear_repeat")]
public sealed record ClearRepeat(Realm Realm, ObjectId Id) : BookAction(Realm, Id);

[StoredAs("reverse_chargeback")]
public sealed record ReverseChargeback(Realm Realm, ObjectId Id, string Reason) : BookAction(Realm, Id);

[StoredAs("release_payouts")]
public sealed record ReleasePayouts : StaffAction
{
    public override Partition Partition => PayoutHold.Payouts;
}

/// <summary>Money that is going out.</summary>
[Service]
public sealed class PayoutPlans(
    StaffPayoutActions payouts, PayoutPurposes purposes, PayoutHold hold, ChargebackActions chargebacks,
    AccountActions accounts, SharedReads reads)
    : IStaffPlanner<DecideFrozen>, IStaffPlanner<ConcludePayout>, IStaffPlanner<DirectRefund>, IStaffPlanner<ReverseChargeback>,
        IStaffPlanner<ReleasePayouts>, IStaffPlanner<ClearRepeat>
{
    public Task<Result<Plan>> PlanAsync(DecideFrozen action, IRows rows) => PlanAsync(action, rows, (payout, owner) =>
    {
        if (!payout.IsFrozen) return StaffPayoutActions.NotFrozen;
        if (!action.WasPaid)
        {
            return Plan.Of("Record that it was not paid",
                ["The report that it was paid is set aside, and its money can be spent or sent again."],
                operation => payouts.UnfreezeAsync(action.CallerFor(operation), action.Id));
        }

        var effect = payout.HeldIn == LedgerAccount.InTransit
            ? "It becomes paid. Nobody is debited, since its money was still set aside."
            : $"Its money has gone back or out again, so {owner} is debited {payout.Cost.Written}.";
        return Plan.Of("Record that it was paid", [effect], operation => payouts.ConfirmPaidAsync(action.CallerFor(operation), action.Id));
    });

    public Task<Result<Plan>> PlanAsync(ConcludePayout action, IRows rows) => PlanAsync(action, rows, (payout, _) =>
        StaffPayoutActions.WhyNotConcluded(payout) is { } refusal ? refusal : Plan.Of(
            action.WasPaid ? "Record that it was paid" : "Record that it will never be paid",
            [
                action.WasPaid ? "It becomes paid, and is never sent again."
                    : "It can then be sent again. If it was paid after all, it is paid twice.",
                $"The provider's word: {action.Note}",
            ], operation => payouts.ConcludeAsync(action.CallerFor(operation), action.Id, action.WasPaid, action.Note)));

    public Task<Result<Plan>> PlanAsync(DirectRefund action, IRows rows) => PlanAsync(action, rows, (payout, _) =>
        StaffPayoutActions.WhyNotDirected(payout, action.Wallet) is { } refusal ? refusal : Plan.Of(
            $"Send a refund to {action.Wallet}",
            [$"{payout.Amount.Written} goes to {action.Wallet}, a wallet that its payment did not name."],
            operation => payouts.DirectAsync(action.CallerFor(operation), action.Id, action.Wallet)));

    public Task<Result<Plan>> PlanAsync(ClearRepeat action, IRows rows) => PlanAsync(action, rows, (_, _) => Plan.Of(
        "Send it all the same", ["One just like it was sent before the restore. If this is that request again, it is paid twice."],
        operation => payouts.ClearAsync(action.CallerFor(operation), action.Id)));

    public async Task<Result<Plan>> PlanAsync(ReverseChargeback action, IRows rows)
    {
        if (action.Id.Kind != Chargeback.Kind || await rows.ReadAsync<Chargeback>(action.Id.RowKey) is not { } chargeback)
            return Refusal.NotFound("chargeback");
        if (chargeback.IsReversed) return Refusal.InvalidState("This chargeback is already reversed.");
        return Plan.Of($"Reverse a chargeback of {chargeback.Amount.Written}",
        [
            $"{await OwnerOfAsync(action)} gets {chargeback.Amount.Written} back, and can have it paid out.",
            $"It was charged back for: {chargeback.Reason}", $"It is reversed for: {action.Reason}",
        ], operation => chargebacks.UndoAsync(action.CallerFor(operation), action.Id, action.Reason)) with
        {
            NeedsSecondPerson = action.Realm.IsLive,
        };
    }

    public async Task<Result<Plan>> PlanAsync(ReleasePayouts action, IRows rows) => await hold.FindAsync() is { } held
        ? new Plan("Release live payouts", [$"{held.By} held them: {held.Note}", "Every live payout that waits is sent."], _ =>
            hold.EndAsync(held))
        {
            Revision = Wire.Instant(held.At),
        }
        : new Plan("Release live payouts", ["They are not held."], _ =>
            Task.FromResult<Refusal?>(null))
        { IsDone = true, NeedsSecondPerson = false };

    private async Task<Result<Plan>> PlanAsync(BookAction action, IRows rows, Func<Payout, string, Result<Plan>> plan)
    {
        if (!purposes.IsPayout(action.Id) || await rows.ReadAsync<Payout>(action.Id.RowKey) is not { } payout)
            return Refusal.NotFound("payout");
        var owner = await OwnerOfAsync(action);
        var to = payout.Current.Destination is { } destination ? $", sent to {destination.Written}" : "";
        return plan(payout, owner).Map(made => made with
        {
            Effects = [$"A {payout.Kind.Name()} of {payout.Amount.Written} from {owner}{to}. It is {payout.Status.Name()}.",
                .. made.Effects],
            NeedsSecondPerson = action.Realm.IsLive,
            Revision = string.Join(' ', payout.Attempts.Select(attempt => $"{attempt.Reference} {attempt.Sends} {attempt.IsDisputed}")),
        });
    }

    private async Task<string> OwnerOfAsync(BookAction action) =>
        await reads.ReadAsync<Entity>(action.Realm.Account.Partition, Entity.RowKeyOf(action.Id.BookKey)) is { } entity
            ? $"{entity.Facts.Name} ({(await accounts.FindAsync(entity.Account))!.Name})"
            : action.Id.Kind == Payout.FeesKind ? "Finova's own fees" : "Finova's suspense book";
}
