using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>What staff decide about an entity. No API key can reach it.</summary>
[Service]
public sealed class KycReviewActions(Writer writer, Lists lists, Settings settings)
{
    public const int MaxListed = 200;

    internal static readonly ListName Queue = AccountId.Platform.List("kyc-queue");

    private static readonly ListName Companies = AccountId.Platform.List("company-queue");

    /// <summary>Those that have waited longest, in that order.</summary>
    public async Task<List<Entity>> WaitingAsync()
    {
        List<Entity> waiting = [];
        await foreach (var entity in lists.OldestFirstAsync<Entity>(Queue).Where(entity => entity.KycStatus == KycStatus.Pending))
        {
            // They come in the order that they were made, and none has waited since before it was made.
            if (waiting.Count(earlier => earlier.PendingSince <= entity.Stamp.At) >= MaxListed) break;
            waiting.Add(entity);
        }

        return [.. waiting.OrderBy(entity => entity.PendingSince).Take(MaxListed)];
    }

    /// <summary>Accounts with a new document on their owners or directors.</summary>
    public async Task<List<Account>> CompaniesWaitingAsync() => await lists.OldestFirstAsync<Account>(Companies)
        .Where(account => account.DocumentsWaitSince is not null).Take(MaxListed).OrderBy(account =>
            account.DocumentsWaitSince).ToListAsync();

    /// <param name="since">As the reviewer was shown it.</param>
    public Task<Result<Account>> NoteCompanyReviewedAsync(AccountId id, DateTimeOffset since) =>
        writer.WriteAsync<Account>(id.Partition, async transaction =>
        {
            if (await transaction.ReadAsync<Account>(Account.RowKey) is not { } account || account.DocumentsWaitSince != since)
                return Refusal.InvalidState("The company's documents changed during the review. Look at them again.");
            transaction.Unlist(Companies, account.Stamp, Account.RowKey, RevisionOf(since));
            transaction.Put(Account.RowKey, account = account with { DocumentsWaitSince = null });
            return account;
        });

    /// <param name="factsRevision">The revision that the reviewer was shown, or null to decide on whatever is current.</param>
    public Task<Result<Entity>> DecideAsync(
        AccountId account, MerchantId id, KycStatus status, Operation operation, string? reason = null, int? factsRevision = null) =>
        writer.WriteOnceAsync<Entity>(account.Partition, operation, async transaction =>
        {
            if (await transaction.ReadAsync<Entity>(Entity.RowKeyOf(id.Key)) is not { } entity) return Refusal.NotFound("entity");
            if (factsRevision is { } shown && shown != entity.FactsRevision)
                return Refusal.InvalidState("The entity's details changed during the review. Look at them again.");
            var isApproval = status == KycStatus.Approved;
            if (isApproval && await transaction.ReadAsync<App>(App.RowKeyOf(entity.AppId)) is { IsLive: false } app)
                transaction.Put(App.RowKeyOf(app.Id), app with { IsLive = true });

            var coolsOff = isApproval && entity.KycStatus != KycStatus.Approved && entity.HasUnprovenDestinationAt(transaction.Now);
            return await transaction.SaveAsync(entity, entity with
            {
                KycStatus = status,
                KycReason = reason,
                WasEverApproved = entity.WasEverApproved || isApproval,
                CoolsOffUntil = coolsOff ? transaction.Now.AddHours(settings.Payouts.NewDestinationHours) : entity.CoolsOffUntil,
            }, operation.By);
        });

    internal static async Task QueueCompanyAsync(Transaction transaction)
    {
        var account = (await transaction.ReadAsync<Account>(Account.RowKey))!;
        if (account.DocumentsWaitSince is { } since) transaction.Unlist(Companies, account.Stamp, Account.RowKey, RevisionOf(since));
        transaction.List(Companies, account.Stamp, Account.RowKey, RevisionOf(transaction.Now));
        transaction.Put(Account.RowKey, account with { DocumentsWaitSince = transaction.Now });
    }

    private static int RevisionOf(DateTimeOffset since) => (int)(since.ToUnixTimeMilliseconds() % int.MaxValue);
}
