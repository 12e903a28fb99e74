namespace Finova.Core.Status;

/// <summary>Takes the readings that alerts watch. Each comes from storage, so any instance may take it.</summary>
public sealed class Gauges(PayoutFinder payouts, NumberSupply numbers, Clock clock)
{
    /// <param name="overdue">The inbox batches that should have been booked by now, oldest first.</param>
    public async Task ReadAsync(IReadOnlyList<InboxBatch> overdue)
    {
        Telemetry.OldestUnbookedSeconds.Record(overdue is [var oldest, ..] ? (clock.Now - oldest.Id.At).TotalSeconds : 0);
        var stuck = await payouts.StuckAsync(Mode.Live, new PageQuery { Limit = 100 }, payout =>
            payout.Status == PayoutStatus.Unknown || payout.IsFrozen);
        Telemetry.UnknownPayouts.Record(stuck.Data.Count);
        if (await numbers.StockAsync(Mode.Live) is { Total: > 0 } stock)
            Telemetry.NumbersLeftPercent.Record(100.0 * stock.Left / stock.Total);
    }
}
