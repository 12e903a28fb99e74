namespace Finova.Tests.Support;

/// <summary>Finova, serving HTTP on loopback: as a <see cref="RunnerProcess"/>, or as a much quicker <see cref="MemoryRunner"/>.</summary>
public abstract class RunningApp : IAsyncDisposable
{
    /// <summary>The keys, tokens and sign-ins of sandbox.json.</summary>
    public abstract JsonData Sandbox { get; }

    public abstract RunnerStorage Storage { get; }

    public Uri BaseUrl { get; protected set; }

    public OpenApiDocument OpenApi { get; protected set; }

    /// <summary>A client with no key. It follows a process to its new port after a restart.</summary>
    public Api Api => new(this);

    public Task AdvanceAsync(TimeSpan by) => Api.Post("/sandbox/clock/", new { advance_seconds = (long)by.TotalSeconds }).Is(200);

    public Task MoveClockAsync(DateTimeOffset to) => Api.Post("/sandbox/clock/", new { to }).Is(200);

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        GC.SuppressFinalize(this);
    }

    protected abstract Task StopAsync();
}
