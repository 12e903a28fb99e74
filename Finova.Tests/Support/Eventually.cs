using System.Diagnostics;
using Xunit.Sdk;

namespace Finova.Tests.Support;

/// <summary>Repeats assertions until they hold. When patience runs out, the last failure is the test's failure.</summary>
public static class Eventually
{
    public static async Task<T> Passes<T>(Func<Task<T>> check, int seconds = 60)
    {
        var waited = Stopwatch.StartNew();
        for (var pauseMs = 25; ; pauseMs = Math.Min(pauseMs * 2, 500))
        {
            try
            {
                return await check();
            }
            catch (XunitException) when (waited.Elapsed.TotalSeconds < seconds)
            {
                await Task.Delay(pauseMs);
            }
        }
    }

    public static Task Passes(Func<Task> check, int seconds = 60) => Passes(async () =>
    {
        await check();
        return true;
    }, seconds);

    public static Task Passes(Action check, int seconds = 60) => Passes(() =>
    {
        check();
        return Task.CompletedTask;
    }, seconds);
}
