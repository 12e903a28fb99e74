using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Finova.Core.Foundation;

/// <summary>Finova's traces and metrics. The alerts in <c>infra/</c> refer to these names.</summary>
public static class Telemetry
{
    public const string Name = "Finova";

    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);

    public static readonly Counter<long> IntakeErrors = Meter.CreateCounter<long>("finova.intake.errors");
    public static readonly Counter<long> PoisonMessages = Meter.CreateCounter<long>("finova.queue.poison");
    public static readonly Counter<long> BrokenBooks = Meter.CreateCounter<long>("finova.books.broken");
    public static readonly Counter<long> TimerRuns = Meter.CreateCounter<long>("finova.timer.runs");
    public static readonly Gauge<double> OldestUnbookedSeconds = Meter.CreateGauge<double>("finova.inbox.oldest_seconds");
    public static readonly Gauge<long> UnknownPayouts = Meter.CreateGauge<long>("finova.payouts.unknown");
    public static readonly Gauge<long> LeftWaiting = Meter.CreateGauge<long>("finova.staff.left_waiting");
    public static readonly Gauge<double> UnprotectedSeconds = Meter.CreateGauge<double>("finova.archive.unprotected_seconds");
    public static readonly Gauge<long> UnexplainedCash = Meter.CreateGauge<long>("finova.cash.unexplained");
    public static readonly Gauge<double> NumbersLeftPercent = Meter.CreateGauge<double>("finova.numbers.left_percent");

    /// <summary>Null if nobody listens.</summary>
    /// <param name="traceParent">Stored with the work, so that one trace follows a payment across queues and restarts.</param>
    public static Activity? Span(string name, string? traceParent = null) => Source.StartActivity(name, ActivityKind.Internal, traceParent);
}
