namespace Finova.Core.Jobs;

/// <summary>
/// Starts the orchestration that keeps time for a piece of work. Starting one that exists does nothing. An orchestration only
/// makes the work punctual: if it is lost, the work's job still carries it to the end.
/// </summary>
public interface IOrchestrations
{
    Task StartAsync(WebhookRound round);

    Task StartAsync(PayoutRound round);

    Task StartAsync(FiscalRound round);
}
