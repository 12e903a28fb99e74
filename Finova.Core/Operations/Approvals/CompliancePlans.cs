using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <summary>An action on something that an account's own partition holds.</summary>
public abstract record AccountAction(AccountId Account) : StaffAction
{
    public override Partition Partition => Account.Partition;

    public override AccountId Concerns => Account;
}

[StoredAs("approve_entity")]
public sealed record ApproveEntity(AccountId Account, MerchantId EntityId, int FactsRevision) : AccountAction(Account)
{
    public override string Subject => EntityId.Value;
}

[StoredAs("approve_sender")]
public sealed record ApproveSender(AccountId Account, ObjectId CustomerId, int IdentityRevision) : AccountAction(Account)
{
    public override Partition Partition => BookId.Customers(new Realm(Account, Mode.Live)).Partition;
}

[StoredAs("allow_transfers")]
public sealed record AllowTransfers(AccountId Account, TransferTerms Terms) : AccountAction(Account);

/// <param name="EntityId">Null for the account's own pause.</param>
[StoredAs("lift_pause")]
public sealed record LiftPause(AccountId Account, MerchantId? EntityId) : AccountAction(Account);

/// <summary>Who may take money in, and send it out.</summary>
[Service]
public sealed class CompliancePlans(AccountActions accounts, KycReviewActions review, SenderReviewActions senders, Settings settings,
    Clock clock)
    : IStaffPlanner<ApproveEntity>, IStaffPlanner<ApproveSender>, IStaffPlanner<AllowTransfers>, IStaffPlanner<LiftPause>
{
    private static readonly Refusal NoAccount = Refusal.NotFound("account");

    public async Task<Result<Plan>> PlanAsync(ApproveEntity action, IRows rows)
    {
        if (await rows.ReadAsync<Entity>(Entity.RowKeyOf(action.EntityId.Key)) is not { } entity) return Refusal.NotFound("entity");
        if (entity.FactsRevision != action.FactsRevision)
            return Refusal.InvalidState("The entity's details changed during the review. Look at them again.");
        if (entity.KycStatus == KycStatus.Approved) return Refusal.InvalidState("This entity is already approved.");

        var own = await rows.ReadAsync<KycFile>(KycFile.RowKeyOf(entity.Id)) ?? KycFile.Empty;
        var company = await rows.ReadAsync<KycFile>(KycFile.RowKeyOf(null)) ?? KycFile.Empty;
        var items = Checklist.Entity.Select(item => (own, item)).Concat(Checklist.Company.Select(item => (own: company, item))).ToList();
        var (missing, ticked) = (items.Count(one => !one.own.Has(one.item)),
            items.Count(one => one.own.Has(one.item) && !one.own.HasDocument(one.item)));
        var isChange = entity.HasUnprovenDestinationAt(clock.Now);
        return Plan.Of($"Approve {entity.Facts.Name}",
        [
            $"{entity.Facts.Name} ({entity.Id}), of {(await rows.ReadAsync<Account>(Account.RowKey))!.Name}, can take live money.",
            $"It is paid out to {entity.Facts.Destination.Written}.",
            isChange ? $"That was {entity.ProvenDestination?.Written ?? "not recorded"}. "
                + $"Changed by: {entity.DestinationChangedBy ?? "not recorded"}." : null,
            isChange ? $"Payouts to it wait {settings.Payouts.NewDestinationHours} hours." : null,
            missing == 0 ? "The checklist is complete." : $"Missing from the checklist: {missing} of {items.Count} items.",
            ticked == 0 ? null : $"Ticked off by staff, with no document: {ticked}.",
        ], operation => review.DecideAsync(action.Account, entity.Id, KycStatus.Approved, operation,
            factsRevision: action.FactsRevision)) with
        {
            Revision = $"{entity.KycStatus} {entity.TimesQueued} {entity.KycReason}",
        };
    }

    public async Task<Result<Plan>> PlanAsync(ApproveSender action, IRows rows)
    {
        if (action.CustomerId.Kind != Customer.Kind || await rows.ReadAsync<Customer>(action.CustomerId.RowKey) is not { } sender)
            return CustomerActions.Absent;
        if (sender.IdentityRevision != action.IdentityRevision)
            return Refusal.InvalidState("The sender's details changed during the review. Look at them again.");
        return Plan.Of($"Approve the sender {sender.Contact.Name}",
        [
            $"{sender.Contact.Name}, {sender.Contact.Phone}, can fund live transfers of "
            + $"{(await accounts.FindAsync(action.Account))!.Name}.",
            $"Documents on file: {sender.Documents.Count}.",
        ], operation => senders.DecideAsync(sender.Realm, sender.Id, KycStatus.Approved, null, action.IdentityRevision, operation)) with
        {
            Revision = $"{sender.KycStatus} {sender.TimesQueued} {sender.KycReason}",
        };
    }

    public async Task<Result<Plan>> PlanAsync(AllowTransfers action, IRows rows)
    {
        if (await rows.ReadAsync<Account>(Account.RowKey) is not { } account) return NoAccount;
        if (!action.Terms.DailyLimit.In(Currency.Tzs).IsOk(out var limit, out var bad)) return Refusal.BadField("daily_limit", bad.Message);
        var (old, terms) = (account.Transfers, action.Terms);
        return Plan.Of($"Allow {account.Name} live transfers",
        [
            $"{account.Name} can send up to {limit.Written} a day, to wallets and banks that staff have not reviewed.",
            old is null ? "It cannot send any now." : $"Its limit is now {old.DailyLimit.In(Currency.Tzs).Value.Written}.",
            terms.WaivesSenderKyc ? "Sender KYC is waived." : "Each sender must be approved first.",
        ], operation => accounts.SetTransfersAsync(account.Id, terms, operation)) with
        {
            NeedsSecondPerson = old is null || terms.DailyLimit.Value > old.DailyLimit.Value
                || (terms.WaivesSenderKyc && !old.WaivesSenderKyc),
        };
    }

    public async Task<Result<Plan>> PlanAsync(LiftPause action, IRows rows)
    {
        if (await rows.ReadAsync<Account>(Account.RowKey) is not { } account) return NoAccount;
        if (account.PauseOf(action.EntityId) is not { } pause) return Refusal.InvalidState("Nothing is paused here.");
        var name = action.EntityId is null ? account.Name : $"{action.EntityId}, of {account.Name}";
        return Plan.Of($"Lift the pause on {name}", [$"{pause.Words}, by {pause.By}: {pause.Note}", "Collections and payouts go on again."],
            operation => accounts.ResumeAsync(account.Id, action.EntityId, operation)) with
        {
            Revision = Wire.Instant(pause.At),
        };
    }
}
