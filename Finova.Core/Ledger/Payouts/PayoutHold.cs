using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public sealed record HeldPayouts(string By, DateTimeOffset At, string Note);

/// <summary>One brake for every rail. While it is on no live payout is sent, and those already sent are still asked about.</summary>
[Service]
public sealed class PayoutHold(IStore store, Clock clock)
{
    private const string RowKey = "hold";
    public static readonly Partition Payouts = new(Table.Platform, "payouts");

    public Task<HeldPayouts?> FindAsync() => store.ReadAsync<HeldPayouts>(Payouts, RowKey);

    public Task BeginAsync(string by, string note) => store.UpsertAsync(Payouts, RowKey, new HeldPayouts(by, clock.RealNow, note));

    /// <summary>Leaves alone any hold but the one that staff saw.</summary>
    public async Task<Refusal?> EndAsync(HeldPayouts seen) =>
        await store.ReadAsync(Payouts, RowKey) is not { } row
        || (row.As<HeldPayouts>() == seen
            && await store.CommitAsync(Payouts, [new Write(WriteKind.Delete, RowKey, ETag: row.ETag)]) is not null)
        || await FindAsync() is null
            ? null
            : Refusal.InvalidState("Payouts have been held again since.");
}
