using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>A payout as it was about to be sent under a reference, or canceled.</summary>
public sealed record PayoutLogRecord(Payout Payout, DateTimeOffset LoggedAt, int Format = Write.CurrentFormat);

/// <summary>
/// Every reference that may have been sent, kept outside the tables. A restored backup knows nothing of later payouts and
/// would cut the same money again, so a restore replays this log first.
/// </summary>
[Service]
public sealed class PayoutLog(IBlobs blobs, IStore store, Claims claims, ChangeLog changes, Clock clock)
{
    public const string Container = ArchiveNames.Payouts;
    private const string ClaimKind = "reference", AwaitingReplay = "awaiting-replay";
    private static readonly Partition Restores = new(Table.Platform, "restore");

    /// <summary>Also notes whose the reference is, since its callback can come before the reply to its submission.</summary>
    public async Task RecordAsync(Payout payout)
    {
        if (await IsAwaitingReplayAsync()) throw new UnavailableException("No payout is sent from a restore that has not finished.");
        // What opened the payout, with its idempotency key, must be in the archive before the money can leave.
        await changes.CatchUpAsync();
        await WriteAsync(payout, payout.Current.Sends > 1 ? FormattableString.Invariant($".r{payout.Current.Sends:D4}.json") : ".json");
        await NoteOwnerAsync(payout, payout.Current.Reference);
    }

    /// <summary>
    /// A canceled payout's money goes into a later batch. Without this record a restore would bring back both, and send the
    /// first again if the rail had never taken it. Its name sorts after the send's, and before that of any later attempt.
    /// </summary>
    public Task RecordCancelAsync(Payout failed) => WriteAsync(failed with { IsCanceled = true }, ".returned.json");

    /// <summary>Holds back every payout until <see cref="EndReplayAsync"/>. Gives false if they are held already.</summary>
    public async Task<bool> AwaitReplayAsync() =>
        await store.CommitAsync(Restores, [new Write(WriteKind.Insert, AwaitingReplay, Stored.Json(clock.RealNow))]) is not null;

    /// <summary>
    /// For a payout that a restore found only in this log. The request that made it is lost, so sending that request again would make
    /// another just like it.
    /// </summary>
    public Task NoteRecoveredAsync(Payout payout) =>
        store.UpsertAsync(Restores, LikenessOf(payout), new Recovered(payout.Id, clock.Now, clock.Now + IdempotentRequests.Lifetime));

    /// <summary>The recovered payout that this one may be a repeat of.</summary>
    public async Task<ObjectId?> FindTwinAsync(Payout payout) =>
        payout is { Kind: PayoutKind.Refund or PayoutKind.Transfer, IsNoRepeat: false, Attempts: [{ Sends: 0 }] }
        && await store.ReadAsync<Recovered>(Restores, LikenessOf(payout)) is { } twin && twin.Id != payout.Id
        && payout.Stamp.At > twin.At - clock.Grace && payout.Stamp.At < twin.Until
            ? twin.Id
            : null;

    public Task EndReplayAsync() => store.DeleteAsync(Restores, AwaitingReplay);

    public async Task<bool> IsAwaitingReplayAsync() => await store.ReadAsync(Restores, AwaitingReplay) is not null;

    public Task NoteOwnerAsync(Payout payout, string reference) =>
        claims.ClaimAsync(ClaimKind, reference, new RowAddress(payout.Book.Partition, payout.Id.RowKey));

    public Task<RowAddress?> FindOwnerAsync(string reference) => claims.FindAsync<RowAddress>(ClaimKind, reference);

    private Task WriteAsync(Payout payout, string ending) => blobs.WriteAsync(
        Container, $"{payout.Book}/{payout.Stamp}-{payout.Attempts.Count:D2}-{payout.Current.Reference}{ending}",
        Encoding.UTF8.GetBytes(Stored.Json(new PayoutLogRecord(payout, clock.Now))));

    private static string LikenessOf(Payout payout)
    {
        var to = payout.OwnDestination;
        return "recovered:"
            + Base32.Hash($"{payout.Book} {payout.Kind} {payout.Amount} {to?.Msisdn} {to?.BankAccountNumber} {payout.Refund?.Origin}");
    }

    private sealed record Recovered(ObjectId Id, DateTimeOffset At, DateTimeOffset Until);
}
