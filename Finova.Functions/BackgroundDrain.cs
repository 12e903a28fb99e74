using Finova.Core.Foundation;
using Microsoft.Extensions.Hosting;

namespace Finova.Functions;

/// <summary>Uses the few seconds that a stopping worker is given, to store its last audit rows.</summary>
internal sealed class BackgroundDrain(Background background) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StopAsync(CancellationToken cancellationToken) =>
        await background.DrainAsync().WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
