using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

/// <summary>
/// Follows the inbox from its very beginning, and lists each notification under its transid, phone, reference, number and request id.
/// Any number of instances may do so at once, since they write the same pointers.
/// </summary>
[Service]
public sealed class SupportIndex(IStore store, Lists lists, Inbox inbox, AccountActions accounts, EntityActions entities, Clock clock)
{
    private const int NotificationsPerStep = 1000, StepsPerRun = 5, AccountsPerRun = 100;
    private const string RowKey = "indexed";

    private static readonly Partition Home = new(Table.Platform, "support");

    /// <summary>Longer than a write that timed out can take to land.</summary>
    private static readonly TimeSpan Lag = TimeSpan.FromMinutes(1);

    public static IEnumerable<string> TermsOf(Notification notification) =>
        (Remittance.Read(notification.Body).IsOk(out var said, out _) ? said.Terms().Append(said.Number) : [])
            .Append(notification.RequestId);

    public async Task FollowAsync()
    {
        var begun = await ProgressAsync();
        var progress = begun.HasEntities ? begun : await ListEntitiesAsync(begun);
        // A batch that is still pending holds the index back, or it would be passed over for good.
        var before = await inbox.PendingIdsAsync(clock.Now - Lag, 1) is [var oldest] ? oldest.At : clock.Now - Lag;
        for (var step = 0; step < StepsPerRun && await NextAsync(progress, before) is [.., var last] batches; step++)
        {
            await lists.AddAsync(batches.SelectMany(batch => batch.Notifications.SelectMany(TermsOf).Distinct()
                .Select(term => new Listing(SupportLists.Of(term), batch.Id, Inbox.DoneAddress(batch.Id), 0))));
            progress = progress with { Batch = last.Id };
        }
        if (progress != begun) await store.UpsertAsync(Home, RowKey, progress);
    }

    /// <summary>The notifications that have a term, newest first: those of the index, and those too new for it.</summary>
    /// <returns>Also whether the index is so far behind that some were not looked at.</returns>
    public async Task<(List<Notification> Found, bool IsBehind)> NotificationsAsync(Mode mode, string term, IEnumerable<RowAddress> targets)
    {
        var (progress, soon) = (await ProgressAsync(), clock.Now + Lag);
        var recent = await NextAsync(progress, soon);
        var isBehind = recent is [.., var last] && await NextAsync(progress with { Batch = last.Id }, soon) is [var next, ..]
            && next.Id.At < clock.Now - Lag;
        var others = await Task.WhenAll(targets.Where(target => target.Partition.Table == Table.Inbox)
            .Concat((await inbox.PendingIdsAsync(soon, 25)).Select(Inbox.PendingAddress))
            .Select(target => store.ReadAsync<InboxBatch>(target.Partition, target.Key)));
        var found = recent.Concat(others.OfType<InboxBatch>()).SelectMany(batch => batch.Notifications)
            .Where(one => one.Mode == mode && TermsOf(one).Contains(term, StringComparer.OrdinalIgnoreCase))
            .DistinctBy(one => one.Id).OrderByDescending(one => one.Id.Value, StringComparer.Ordinal);
        return ([.. found], isBehind || !progress.HasEntities);
    }

    private async Task<Progress> ProgressAsync() => await store.ReadAsync<Progress>(Home, RowKey) ?? new();

    private Task<List<InboxBatch>> NextAsync(Progress progress, DateTimeOffset before) =>
        inbox.DoneAsync(DateTimeOffset.UnixEpoch, progress.Batch, before, NotificationsPerStep);

    /// <summary>An id names its entity but not its account. Release 0.1 kept no list from the one to the other.</summary>
    private async Task<Progress> ListEntitiesAsync(Progress progress)
    {
        var page = await accounts.ListAsync(new PageQuery { Limit = AccountsPerRun, Cursor = progress.Accounts });
        foreach (var account in page.Data)
        {
            await lists.AddAsync(await entities.AllAsync(account.Id).Select(entity =>
                new Listing(SupportLists.Of(entity.Id.Key), entity.Stamp, new(account.Id.Partition, Entity.RowKeyOf(entity.Id.Key)), 0))
                    .ToListAsync());
        }
        return progress with
        {
            Accounts = page.NextCursor is { } next ? Cursor.Restore(next) : null,
            HasEntities = page.NextCursor is null,
        };
    }

    private sealed record Progress(Stamp? Batch = null, Cursor? Accounts = null, bool HasEntities = false);
}
