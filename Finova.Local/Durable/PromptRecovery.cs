using System.Reflection;
using DurableTask.Core;
using Finova.Core.Foundation;

namespace Finova.Local.Durable;

/// <summary>
/// After one failure, the provider has its dispatcher pause ten seconds before each work item until five have succeeded. That is
/// longer than the runner hides a message, so each would fail in its turn and the pauses would never end. The provider is sealed.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it.")]
internal class PromptRecovery : DispatchProxy
{
    private IOrchestrationService? _provider;

    public static IOrchestrationService Around(IOrchestrationService provider)
    {
        var proxy = Create<IOrchestrationService, PromptRecovery>();
        ((PromptRecovery)proxy)._provider = provider;
        return proxy;
    }

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => targetMethod!.Name switch
    {
        // The failed item's own message still comes back later each time.
        nameof(IOrchestrationService.GetDelayInSecondsAfterOnProcessException) => 0,
        nameof(IOrchestrationService.GetDelayInSecondsAfterOnFetchException) => 1,
        _ => targetMethod.Invoke(_provider, BindingFlags.DoNotWrapExceptions, binder: null, args, culture: null),
    };
}
