namespace Finova.Core.Foundation;

/// <summary>
/// The name under which this ledger writes to the archive. A restored ledger takes a new one, since its history may part from the old.
/// </summary>
/// <param name="Name">The real time at which it began, in a stamp.</param>
/// <param name="IsLoggedFromBirth">It held nothing then, so its log alone can restore it.</param>
public sealed record LedgerName(Stamp Name, bool IsLoggedFromBirth)
{
    public const string RowKey = "ledger";

    /// <summary>What is in this partition describes one storage account, and so is neither logged nor restored.</summary>
    public static readonly Partition Home = new(Table.Platform, "archive");

    public static async Task<LedgerName> ClaimAsync(IStore plain, Clock clock, Entropy entropy)
    {
        if (await plain.ReadAsync<LedgerName>(Home, RowKey) is { } known) return known;
        // Every account is in a list of the platform's before anything else is stored of it.
        var isEmpty = await plain.ReadRangeAsync(new(Table.Listings, AccountId.Platform.Value), KeyRange.Prefix(""), 1) is []
            && await plain.ReadAsync(Home, RestoredKey) is null;
        var time = Stamp.Prefix(clock.RealNow);
        var mine = new LedgerName(new Stamp(time + entropy.Text(Stamp.Length - time.Length)), isEmpty);
        await plain.CommitAsync(Home, [new Write(WriteKind.Insert, RowKey, Stored.Json(mine))]);
        return await plain.ReadAsync<LedgerName>(Home, RowKey)
            ?? throw new UnavailableException("The ledger's name could not be read back.");
    }

    public static Task NoteRestoredAsync(IStore plain) => plain.UpsertAsync(Home, RestoredKey, default(Done));

    private const string RestoredKey = "restored";
}
