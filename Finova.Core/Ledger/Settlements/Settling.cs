namespace Finova.Core.Settlements;

[StoredAs("settle_book")]
public sealed record SettleBook(DateTimeOffset LookAt) : Job;

/// <summary>Goes on with what a wallet's cap left over.</summary>
[StoredAs("settle_rest")]
public sealed record SettleRest : Job;

/// <summary>After a new schedule or an approval, has both of the entity's books looked at again.</summary>
[StoredAs("replan_settlement")]
public sealed record ReplanSettlement(MerchantId EntityId, DateTimeOffset ChangedAt, bool IsNewSchedule) : Job;

/// <summary>Decides when a book is settled: when it falls due, or on request.</summary>
public sealed class Settling(
    Writer writer, SharedReads reads, AccountRegistry accounts, EntityRegistry entities, BatchCutter cutter, Settings settings)
    : IJobHandler<SettleBook>, IJobHandler<SettleRest>, IJobHandler<ReplanSettlement>
{
    public async Task<Result<SettlementReply>> SettleNowAsync(Caller caller, NewSettlement request)
    {
        if (!(await entities.FindAsync(caller.Account, request.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        var (partition, rules) = (BookId.Of(caller.Realm, entity.Id).Partition, await RulesAsync(caller.Account, entity));
        var cut = await writer.WriteOnceAsync(partition, caller.Operation, async transaction =>
            entity.GateFor(caller.Realm) ?? await cutter.CutAsync(transaction, caller.Realm, entity, rules, request.Metadata));
        if (cut.Refusal?.Kind == RefusalKind.Invalid && rules.ReservePercent.Value > 0)
            await writer.ChangeAsync(partition, transaction => BatchCutter.HoldWithoutBatchAsync(transaction, rules));
        return cut.Map(SettlementView.ReplyOf);
    }

    /// <summary>The cut and the next plan are one commit, so a period is never settled twice, and a missed one is made up.</summary>
    public async Task RunAsync(SettleBook job, JobRun run)
    {
        var book = BookId.Of(run.Partition);
        var (entity, rules) = await OwnerAsync(book);
        await run.FinishAsync(async transaction =>
        {
            if (transaction.Book().Plan is not { } plan || plan.LookAt != job.LookAt) return;
            var (schedule, now) = (entity.PayoutSchedule, transaction.Now);
            if (schedule.NextAfter(plan.Since) is not { } due)
            {
                transaction.Plan(null);
            }
            else if (due > now)
            {
                transaction.Plan(plan with { LookAt = due });
            }
            else if (entity.GateFor(book.Realm) is not null)
            {
                transaction.Plan(plan with { LookAt = schedule.NextAfter(now)!.Value });
            }
            else
            {
                if ((await cutter.CutAsync(transaction, book.Realm, entity, rules)).Refusal is not null)
                    await BatchCutter.HoldWithoutBatchAsync(transaction, rules);
                transaction.Plan(HasMoney(transaction.Book(), rules.Currency) ? new(schedule.NextAfter(now)!.Value, now) : null);
            }
        });
    }

    public async Task RunAsync(SettleRest job, JobRun run)
    {
        var book = BookId.Of(run.Partition);
        var (entity, rules) = await OwnerAsync(book);
        await run.FinishAsync(async transaction =>
        {
            if (entity.GateFor(book.Realm) is null) await cutter.CutAsync(transaction, book.Realm, entity, rules, isRest: true);
        });
    }

    public async Task RunAsync(ReplanSettlement job, JobRun run)
    {
        var account = new AccountId(run.Partition.Key);
        foreach (var mode in Enum.GetValues<Mode>())
        {
            await writer.ChangeAsync(BookId.Of(new Realm(account, mode), job.EntityId).Partition, transaction =>
            {
                if (transaction.Head.Book is { } book)
                    transaction.Plan(new(transaction.Now, job.IsNewSchedule ? job.ChangedAt : book.Plan?.Since ?? job.ChangedAt));
            });
        }
        await run.FinishAsync();
    }

    private static bool HasMoney(Book book, Currency currency) =>
        (book.Balances.Of(LedgerAccount.Available, currency) + book.Balances.Of(LedgerAccount.Reserved, currency))
            .RoundDownToPayable().IsPositive;

    private async Task<(Entity Entity, BatchRules Rules)> OwnerAsync(BookId book)
    {
        var entity = await reads.ReadAsync<Entity>(book.Realm.Account.Partition, Entity.RowKeyOf(book.Key))
            ?? throw new InvalidOperationException($"{book} has no entity.");
        return (entity, await RulesAsync(book.Realm.Account, entity));
    }

    private async Task<BatchRules> RulesAsync(AccountId account, Entity entity) =>
        BatchRules.Of(entity, await accounts.FloorsAsync(account), settings.Payouts);
}
