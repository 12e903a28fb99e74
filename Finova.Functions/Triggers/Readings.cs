using OpenTelemetry.Metrics;

namespace Finova.Functions.Triggers;

/// <summary>
/// Metrics leave once a minute, and a timer's instance may be stopped sooner than that after its run. The alert on silent timers
/// would then fire for one that had run.
/// </summary>
/// <param name="metrics">Null where nothing is exported.</param>
public sealed class Readings(MeterProvider? metrics = null)
{
    private const int PatienceMs = 10_000;

    public async Task SendAfterAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        finally
        {
            metrics?.ForceFlush(PatienceMs);
        }
    }
}
