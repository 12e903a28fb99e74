using System.Text;

namespace Finova.Core.Payouts;

/// <summary>A payout as it was about to be sent under a reference.</summary>
public sealed record PayoutLogRecord(Payout Payout, DateTimeOffset LoggedAt, int Format = Write.CurrentFormat);

/// <summary>
/// Every reference that may have been sent, kept outside the tables. A restored backup knows nothing of later payouts and
/// would cut the same money again, so a restore replays this log first.
/// </summary>
public sealed class PayoutLog(IBlobs blobs, Claims claims, Clock clock)
{
    public const string Container = "payout-log";
    private const string ClaimKind = "reference";

    /// <summary>Also notes whose the reference is, since its callback can come before the reply to its submission.</summary>
    public async Task RecordAsync(Payout payout)
    {
        var name = $"{payout.Book}/{payout.Stamp}-{payout.Attempts.Count:D2}-{payout.Current.Reference}.json";
        await blobs.WriteAsync(Container, name, Encoding.UTF8.GetBytes(Stored.Json(new PayoutLogRecord(payout, clock.Now))));
        await NoteOwnerAsync(payout, payout.Current.Reference);
    }

    public Task NoteOwnerAsync(Payout payout, string reference) => claims.ClaimAsync(ClaimKind, reference, new RowAddress(payout.Book.Partition, payout.Id.RowKey));

    public Task<RowAddress?> FindOwnerAsync(string reference) => claims.FindAsync<RowAddress>(ClaimKind, reference);
}
