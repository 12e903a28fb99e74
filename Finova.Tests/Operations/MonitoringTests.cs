using System.Diagnostics;
using System.Diagnostics.Metrics;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;
using Finova.Tests.Simulation;

namespace Finova.Tests.Operations;

/// <summary>Listeners see the whole process, so each keeps only what happens on its own test's thread.</summary>
public class MonitoringTests
{
    private readonly World _world = new(seed: 1);
    private readonly Tenant _school;
    private readonly int _thread = Environment.CurrentManagedThreadId;

    public MonitoringTests() => _school = new Tenant(_world, "school", new Payee(new("SCHOOL"), 0, 0, "manual", 0));

    [Fact]
    public void One_trace_follows_a_payment_from_its_notification_through_each_webhook_attempt()
    {
        List<Activity> spans = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Finova",
            Sample = (ref _) =>
                Environment.CurrentManagedThreadId == _thread ? ActivitySamplingResult.AllDataAndRecorded : ActivitySamplingResult.None,
            ActivityStarted = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);
        _world.Receivers.Status = 503;
        Pay();
        _world.Time.Run(60);
        Assert.Equal(["notification.receive", "notification.book", .. Enumerable.Repeat("webhook.attempt", 6)],
            spans.Select(span => span.OperationName));
        Assert.Single(spans.DistinctBy(span => span.TraceId));
    }

    [Fact]
    public void The_sweep_reports_an_unbooked_payment_an_unknown_payout_and_its_own_run()
    {
        Pay();
        _world.Time.Run(5);
        _world.Machine.Intercept = _ => Task.FromResult<RailAnswer>(new RailAnswer.Unclear("No answer."));
        _world.Run(on =>
            on.Get<SettlementActions>().SettleNowAsync(_school.Owner(_world, Mode.Live), new NewSettlement { EntityId = new("SCHOOL") }));
        Pay();
        _world.Host.IsDown = true;
        _world.Time.Run(100);

        var readings = Sweep();
        Assert.InRange(readings["finova.inbox.oldest_seconds"], 100, 101);
        Assert.Equal((1, 1), (readings["finova.payouts.unknown"], readings["finova.timer.runs"]));
        Assert.InRange(readings["finova.numbers.left_percent"], 99.8, 99.99);
    }

    [Fact]
    public void The_sweep_counts_a_case_that_staff_have_left_since_an_earlier_day()
    {
        new Clients(_world).Notify(new Sent(Mode.Live, "STRAY", "11111111", 700, IsSuccess: true));
        _world.Time.Run(60);
        Assert.Equal(0, Sweep()["finova.staff.left_waiting"]);

        _world.Lead = TimeSpan.FromDays(1);

        Assert.Equal(1, Sweep()["finova.staff.left_waiting"]);
    }

    [Fact]
    public void The_purge_removes_idempotency_records_after_30_days_and_no_sooner()
    {
        Remember("old");
        _world.Lead = TimeSpan.FromDays(2);
        Remember("new");
        _world.Lead = TimeSpan.FromDays(31);
        Assert.Equal(1, _world.Run(on => on.Get<IdempotentRequests>().PurgeAsync()));
        Assert.Single(_world.Store.Partitions().Where(partition => partition.Table == Table.Idempotency).SelectMany(_world.Store.Rows));
        Assert.Equal((false, true), (Remember("old").IsReplay, Remember("new").IsReplay));

        StoredReply Remember(string key) => _world.Run(on =>
            on.Get<IdempotentRequests>()
                .RunAsync(new Realm(_school.Account, Mode.Test), key, "same", _ => Task.FromResult(new StoredReply(201, [])))).Value;
    }

    private Dictionary<string, double> Sweep()
    {
        Dictionary<string, double> readings = [];
        using var listener = new MeterListener { InstrumentPublished = (instrument, self) => self.EnableMeasurementEvents(instrument) };
        listener.SetMeasurementEventCallback<double>((instrument, value, _, _) => Note(instrument, value));
        listener.SetMeasurementEventCallback<long>((instrument, value, _, _) => Note(instrument, value));
        listener.Start();
        _world.Run(async on =>
        {
            await on.Get<Sweep>().RunAsync();
            return true;
        });
        return readings;

        void Note(Instrument instrument, double value)
        {
            if (Environment.CurrentManagedThreadId == _thread) readings[instrument.Name] = value;
        }
    }

    private void Pay() => _school.Collect(_world, new("SCHOOL"), shillings: 1000);
}
