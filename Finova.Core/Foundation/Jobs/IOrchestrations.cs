namespace Finova.Core.Foundation;

/// <summary>
/// Starts the orchestration that keeps time for a piece of work. Starting one that exists does nothing. An orchestration only
/// makes the work punctual: if it is lost, the work's job still carries it to the end.
/// </summary>
public interface IOrchestrations
{
    Task StartAsync(IRound round);
}

/// <summary>One stretch of work for which an orchestration keeps time. It is stored in Durable's history, so it holds only ids.</summary>
public interface IRound;
