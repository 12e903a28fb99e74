using Finova.Core.Foundation;
using Microsoft.Extensions.Logging;

namespace Finova.Tests.Simulation;

/// <summary>All text that left an instance other than through the tables: logs, queue messages and orchestration inputs.</summary>
public sealed class RunLog
{
    public List<string> Lines { get; } = [];

    /// <summary>Exceptions other than an outage. Retrying would hide them, so each one fails the run.</summary>
    public List<Exception> Bugs { get; } = [];

    /// <summary>Every exception and warning, outages too. A run without faults must have none.</summary>
    public List<string> Failures { get; } = [];

    public void Record(string line, Exception error = null)
    {
        Lines.Add($"{line} {error?.Message}");
        if (error is not null) Failures.Add(Lines[^1]);
        if (error is not (null or UnavailableException)) Bugs.Add(error);
    }
}

public sealed class RecordingLogger<T>(RunLog log) : ILogger<T>
{
    public IDisposable BeginScope<TState>(TState state) => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter)
    {
        log.Record(formatter(state, exception), exception);
        if (logLevel >= LogLevel.Warning && exception is null) log.Failures.Add(log.Lines[^1]);
    }
}
