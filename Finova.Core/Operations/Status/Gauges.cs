using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

/// <summary>Takes the readings that alerts watch. Each comes from storage, so any instance may take it.</summary>
[Service]
public sealed class Gauges(PayoutFinder payouts, CaseQueue cases, NumberSupply numbers, CashCounts counts, Heartbeats heartbeats,
    Settings settings, Clock clock)
{
    /// <param name="overdue">The inbox batches that should have been booked by now, oldest first.</param>
    public async Task ReadAsync(IReadOnlyList<Stamp> overdue)
    {
        Telemetry.OldestUnbookedSeconds.Record(overdue is [var oldest, ..] ? (clock.Now - oldest.At).TotalSeconds : 0);
        var unknown = await payouts.StuckAsync(Mode.Live, new PageQuery { Limit = 100 }, payout =>
            payout.Status == PayoutStatus.Unknown || payout.IsFrozen);
        Telemetry.UnknownPayouts.Record(unknown.Data.Count);
        var old = new PageQuery { Limit = 100, To = EastAfrica.DayOf(clock.Now).AddDays(-1) };
        Telemetry.LeftWaiting.Record(
            (await payouts.StuckAsync(Mode.Live, old, payout =>
                payout.WaitingFor is not (PayoutObstacle.KycApproval or PayoutObstacle.CoolingOff))).Data.Count
            + (await cases.ListOpenAsync(Mode.Live, old)).Data.Count);
        Telemetry.UnexplainedCash.Record((await counts.UnexplainedAsync(Mode.Live)).Length);
        // The backup ends in a job, whose instance may be stopped before its metrics leave.
        if (clock.RealNow - await heartbeats.LastAsync(Heartbeats.Backup) < TimeSpan.FromMinutes(5)) Heartbeats.Count(Heartbeats.Backup);
        // Selcom gives numbers once the ranges have run out.
        if (settings.Selcom.Url is null && await numbers.StockAsync(Mode.Live) is { Total: > 0 } stock)
            Telemetry.NumbersLeftPercent.Record(100.0 * stock.Left / stock.Total);
    }
}
