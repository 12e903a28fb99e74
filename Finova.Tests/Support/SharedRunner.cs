using System.Reflection;
using Xunit.Abstractions;
using Xunit.Sdk;

[assembly: TestFramework("Finova.Tests.Support.SharedRunnerFramework", "Finova.Tests")]

// End-to-end tests wait a lot, so more classes run at once than there are cores. With six, two cores starve Azurite into time-outs.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]

namespace Finova.Tests.Support;

/// <summary>
/// Two runners for the whole test run, each started on first use. Each test takes its own account and leaves the clock alone.
/// </summary>
public static class SharedRunner
{
    private static readonly (string, string)[] NoRateLimit =
        [("Finova__RateLimit__PerSecond", "10000"), ("Finova__RateLimit__UnsignedPerMinute", "10000")];
    private static readonly Lazy<Task<MemoryRunner>> InMemory = new(() => MemoryRunner.StartAsync(NoRateLimit));
    private static readonly Lazy<Task<RunnerProcess>> Real = new(() => Task.Run(() => RunnerProcess.StartAsync(settings: NoRateLimit)));

    public static Task<MemoryRunner> GetAsync() => InMemory.Value;

    public static Task<RunnerProcess> GetProcessAsync() => Real.Value;

    internal static async Task StopAsync()
    {
        if (InMemory.IsValueCreated && InMemory.Value.IsCompletedSuccessfully) await (await InMemory.Value).DisposeAsync();
        if (Real.IsValueCreated && Real.Value.IsCompletedSuccessfully) await (await Real.Value).DisposeAsync();
    }
}

/// <summary>Stops the shared runner after the last test. xunit 2 has no assembly fixture, and exit handlers may not run.</summary>
public sealed class SharedRunnerFramework(IMessageSink diagnostics) : XunitTestFramework(diagnostics)
{
    protected override ITestFrameworkExecutor CreateExecutor(AssemblyName assemblyName) =>
        new Executor(assemblyName, SourceInformationProvider, DiagnosticMessageSink);

    private sealed class Executor(AssemblyName name, ISourceInformationProvider sources, IMessageSink diagnostics)
        : XunitTestFrameworkExecutor(name, sources, diagnostics)
    {
        protected override async void RunTestCases(
            IEnumerable<IXunitTestCase> testCases, IMessageSink executionMessageSink, ITestFrameworkExecutionOptions executionOptions)
        {
            using var run = new Run(TestAssembly, testCases, DiagnosticMessageSink, executionMessageSink, executionOptions);
            await run.RunAsync();
        }
    }

    private sealed class Run(
        ITestAssembly assembly, IEnumerable<IXunitTestCase> cases, IMessageSink diagnostics, IMessageSink results,
        ITestFrameworkExecutionOptions options) : XunitTestAssemblyRunner(assembly, cases, diagnostics, results, options)
    {
        protected override async Task BeforeTestAssemblyFinishedAsync()
        {
            await Aggregator.RunAsync(SharedRunner.StopAsync);
            await base.BeforeTestAssemblyFinishedAsync();
        }
    }
}
