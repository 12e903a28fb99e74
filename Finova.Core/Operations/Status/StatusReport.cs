using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

public enum ServiceState { Ok, Degraded, Down }

public enum ProviderState { Configured, Simulated, NotConfigured }

public sealed record StorageStatus(ServiceState State);

public sealed record QueueStatus(string Name, ServiceState State, int? WaitingCount);

public sealed record TimerStatus(string Name, ServiceState State, DateTimeOffset? LastRunAt);

/// <param name="State">How live mode is served. Test mode is always simulated.</param>
public sealed record ProviderStatus(string Name, ProviderState State, string? Warning = null);

public sealed record StatusView(
    ServiceState State, StorageStatus Storage, IReadOnlyList<QueueStatus> Queues, IReadOnlyList<TimerStatus> Timers,
    IReadOnlyList<ProviderStatus> Providers, DateTimeOffset CheckedAt);

public sealed record StatusReply(StatusView Status);

/// <summary>Anyone may ask for the status, so an answer is reused for a few seconds.</summary>
[Service]
public sealed class StatusReport(
    IQueues queues, Heartbeats heartbeats, NumberSupply numbers, Settings settings, Hosting hosting, Clock clock)
{
    private const int BacklogMessages = 1000;
    private static readonly TimeSpan Reuse = TimeSpan.FromSeconds(2), SweepSilence = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan DailySilence = TimeSpan.FromHours(26);
    private readonly Lock _gate = new();
    private (Task<StatusReply> Reply, DateTimeOffset At)? _last;

    public Task<StatusReply> GetAsync()
    {
        lock (_gate)
        {
            if (_last is not { } last || (last.Reply.IsCompleted && clock.RealNow - last.At > Reuse)) _last = (CheckAsync(), clock.RealNow);
            return _last.Value.Reply;
        }
    }

    private static async Task<(bool Answered, T? Value)> TryAsync<T>(Task<T> check)
    {
        try
        {
            return (true, await check);
        }
        catch (UnavailableException)
        {
            return (false, default);
        }
    }

    private async Task<StatusReply> CheckAsync()
    {
        var stock = TryAsync(numbers.StockAsync(Mode.Live));
        var timerChecks = Task.WhenAll(TimerAsync(Heartbeats.Sweep, SweepSilence), TimerAsync(Heartbeats.Purge, DailySilence),
            TimerAsync(Heartbeats.Backup, DailySilence));
        var queueStates = await Task.WhenAll(QueueNames.All.Select(QueueAsync));
        var timers = await timerChecks;
        var held = (await stock).Value;
        var storage = new StorageStatus(timers.Any(timer => timer.State == ServiceState.Down) ? ServiceState.Down : ServiceState.Ok);
        var hasRanges = held?.Ranges.Any(one => one.Range != NumberRange.Simulated) ?? settings.LipaNumbers.LiveRanges != "";
        var hasSelcom = settings.Selcom.Url is not null;
        ProviderStatus[] providers =
        [
            new("tips", string.IsNullOrEmpty(settings.Tips.LiveToken) ? ProviderState.NotConfigured : ProviderState.Configured),
            new("sms", StateOf(settings.Beem.Url is not null)),
            new("settlement_machine", StateOf(settings.SettlementMachine.Url is not null)),
            new("lipa_numbers", StateOf(hasRanges || hasSelcom), held?.IsLow == true && !hasSelcom
                ? held.Left == 0 ? "No live Lipa Numbers are left." : "Live Lipa Numbers are running low."
                : null),
            new("whatsapp", StateOf(settings.WhatsApp.Url is not null)),
            new("email", StateOf(settings.Smtp.Url is not null)),
            new("tra", StateOf(settings.Tra.Url is not null)),
            new("selcom", StateOf(hasSelcom)),
            new("flutterwave", StateOf(settings.Flutterwave.Url is not null)),
        ];
        var state = queueStates.Select(queue => queue.State).Concat(timers.Select(timer => timer.State)).Max();
        return new StatusReply(new StatusView(state, storage, queueStates, timers, providers, clock.RealNow));
    }

    private ProviderState StateOf(bool isConfigured) =>
        isConfigured ? ProviderState.Configured : hosting.IsLocal ? ProviderState.Simulated : ProviderState.NotConfigured;

    private async Task<TimerStatus> TimerAsync(string name, TimeSpan silence)
    {
        if (await TryAsync(heartbeats.LastAsync(name)) is not (true, var last)) return new(name, ServiceState.Down, null);

        // A new deployment's timers have yet to run, and a runner is often stopped. There, silence counts from the start at the earliest.
        var heardAt = last is null || (hosting.IsLocal && last < clock.StartedAt) ? clock.StartedAt : last.Value;
        return new(name, clock.RealNow - heardAt < silence ? ServiceState.Ok : ServiceState.Degraded, last);
    }

    private async Task<QueueStatus> QueueAsync(string name) => await TryAsync(queues.CountAsync(name)) is (true, var waiting)
        ? new(name, waiting < BacklogMessages ? ServiceState.Ok : ServiceState.Degraded, waiting)
        : new(name, ServiceState.Down, null);
}
