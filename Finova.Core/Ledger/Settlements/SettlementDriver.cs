using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

[StoredAs("settle_book")]
public sealed record SettleBook(DateTimeOffset LookAt) : Job;

/// <summary>Goes on with what a wallet's cap left over.</summary>
[StoredAs("settle_rest")]
public sealed record SettleRest : Job;

/// <summary>Settles a book when its entity's schedule says so.</summary>
[Service]
public sealed class SettlementDriver(Writer writer, SharedReads reads, AccountActions accounts, BatchCutter cutter, Settings settings)
    : IJobHandler<SettleBook>, IJobHandler<SettleRest>, IJobHandler<ReplanSettlement>
{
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
        return (entity, BatchRules.Of(entity, await accounts.FloorsAsync(book.Realm.Account), settings.Payouts));
    }
}
